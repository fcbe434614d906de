package dev.segue.controller.status.internal;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A network as a graph to draw. Its names are those that a scenario's {@code fail} takes. */
public record Topology(List<Vertex> vertices, List<Edge> edges) {
  public enum Kind {
    NODE,
    HOST,
    SERVICE
  }

  public record Vertex(String name, Kind kind, List<String> addresses) {}

  /** {@code a} is a node. {@code bPort} is 0 unless {@code b} is one too. */
  public record Edge(String name, String a, int aPort, String b, int bPort, int mtu) {}

  public static Topology of(Network network) {
    List<Vertex> vertices = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    network
        .nodes()
        .forEach(
            (name, node) ->
                vertices.add(new Vertex(name, Kind.NODE, List.of("" + node.address()))));
    for (Link link : network.links()) {
      Port a = link.a();
      Port b = link.b();
      edges.add(new Edge(link.name(), a.node(), a.number(), b.node(), b.number(), link.mtu()));
    }
    for (Host host : network.hosts().values()) {
      List<String> addresses = host.addresses().stream().map(each -> "" + each.address()).toList();
      vertices.add(new Vertex(host.name(), Kind.HOST, addresses));
      edges.add(stub(host.port(), host.name(), host.mtu()));
    }
    for (Service service : network.services().values()) {
      for (Service.Instance instance : service.instances()) {
        String name = nameOf(service.name(), instance.name());
        vertices.add(new Vertex(name, Kind.SERVICE, List.of()));
        for (Attachment each : instance.attachments()) {
          Stream.of(each.out(), each.in())
              .distinct()
              .forEach(port -> edges.add(stub(port, name, each.mtu())));
        }
      }
    }
    return new Topology(vertices, edges);
  }

  public static String nameOf(String service, String instance) {
    return instance.equals(service) ? service : service + "/" + instance;
  }

  private static Edge stub(Port port, String machine, int mtu) {
    return new Edge(port.toString(), port.node(), port.number(), machine, 0, mtu);
  }
}
