package dev.segue.cli.internal.output;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.packets.address.InterfaceAddress;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a network's topology as JSON, with its defaults filled in, for a tool such as the lab. */
final class TopologyJson {
  private interface Writer<T> {
    void write(T item) throws IOException;
  }

  private final Network network;
  private final JsonGenerator out;

  TopologyJson(Network network, JsonGenerator out) {
    this.network = network;
    this.out = out;
  }

  void write() throws IOException {
    out.writeStartObject();
    objects("nodes", network.nodes().values(), this::node);
    objects("links", network.links(), this::link);
    objects("hosts", network.hosts().values(), this::host);
    objects("services", network.services().values(), this::service);
    out.writeEndObject();
  }

  private void node(Node node) throws IOException {
    text("name", node.name());
    text("address", node.address());
    text("locator", node.locator().orElse(null));
    text("pipeline", Words.spelling(node.target().pipeline()));
    out.writeNumberField("cpu_port", node.target().cpuPort());
    out.writeFieldName("p4runtime");
    if (node.p4runtime().isPresent()) {
      P4RuntimeEndpoint endpoint = node.p4runtime().get();
      out.writeStartObject();
      text("address", endpoint.address());
      out.writeNumberField("device_id", endpoint.deviceId());
      out.writeBooleanField("tls", endpoint.tls().isPresent());
      out.writeEndObject();
    } else {
      out.writeNull();
    }
    objects(
        "ports",
        network.interfacesOf(node.name()),
        each -> {
          out.writeNumberField("number", each.port().number());
          text("mac", each.mac());
          out.writeNumberField("mtu", each.mtu());
        });
  }

  private void link(Link link) throws IOException {
    texts("ends", List.of(link.a(), link.b()));
    out.writeNumberField("metric", link.metric());
    out.writeNumberField("mtu", link.mtu());
    texts("srlgs", link.srlgs());
  }

  private void host(Host host) throws IOException {
    text("name", host.name());
    text("port", host.port());
    text("mac", host.mac());
    out.writeNumberField("mtu", host.mtu());
    text("vrf", host.vrf().name());
    out.writeBooleanField("trusted", host.trusted());
    out.writeBooleanField("bridged", host.bridged());
    texts("addresses", host.addresses());
    texts("gateways", Lists.transform(host.gateways(), InterfaceAddress::address));
    texts("sids", host.sids().values());
    List<StaticRoute> routes = network.node(host.port().node()).routes();
    texts(
        "prefixes",
        routes.stream()
            .filter(route -> route.via().equals(host))
            .map(StaticRoute::prefix)
            .toList());
  }

  private void service(Service service) throws IOException {
    text("name", service.name());
    text("probe", Words.spelling(service.probe()));
    objects(
        "instances",
        service.instances(),
        instance -> {
          text("name", instance.name());
          objects("ports", instance.attachments(), this::attachment);
        });
  }

  private void attachment(Attachment attachment) throws IOException {
    text("out", attachment.out());
    text("in", attachment.in());
    out.writeNumberField("vlan", attachment.vlan());
    text("mac", attachment.mac());
    out.writeNumberField("mtu", attachment.mtu());
    texts("addresses", List.of(attachment.ipv4(), attachment.ipv6()));
    texts("gateways", List.of(attachment.forwarderIpv4(), attachment.forwarderIpv6()));
    // All proxy SIDs of one service on a node send it the same type of packet.
    String receives = null;
    for (Sid sid : network.node(attachment.node()).sids()) {
      if (sid.behavior() instanceof Proxy proxy && proxy.service().equals(attachment.service())) {
        receives = proxy.inner().map(Words::spelling).orElse("srv6");
      }
    }
    text("receives", receives);
  }

  private <T> void objects(String name, Collection<T> items, Writer<T> fields) throws IOException {
    out.writeArrayFieldStart(name);
    for (T item : items) {
      out.writeStartObject();
      fields.write(item);
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private void text(String name, @Nullable Object value) throws IOException {
    out.writeStringField(name, value == null ? null : value.toString());
  }

  private void texts(String name, Collection<?> values) throws IOException {
    out.writeArrayFieldStart(name);
    for (Object value : values) {
      out.writeString(value.toString());
    }
    out.writeEndArray();
  }
}
