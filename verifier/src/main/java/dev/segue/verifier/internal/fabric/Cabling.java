package dev.segue.verifier.internal.fabric;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.internal.HostStack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Wires each switch's ports to the other switches, the hosts and the services. */
final class Cabling {
  private final Network network;
  private final Map<String, NodeSwitch> switches;
  private final FootprintRecorder recorder;
  private final Map<Integer, Cable> byId = new HashMap<>();
  private final ListMultimap<End, Cable> byEnd = ArrayListMultimap.create();
  private final Map<String, Outlet.HostEnd> hosts = new HashMap<>();

  Cabling(Network network, Map<String, NodeSwitch> switches, FootprintRecorder recorder) {
    this.network = network;
    this.switches = switches;
    this.recorder = recorder;
    for (String node : network.nodes().keySet()) {
      List<Interface> ports = network.interfacesOf(node);
      Outlet[] outlets =
          new Outlet[1 + ports.stream().mapToInt(each -> each.port().number()).max().orElse(0)];
      ports.forEach(each -> outlets[each.port().number()] = outletOf(each));
      requireNonNull(switches.get(node)).outlets = outlets;
    }
  }

  Outlet.HostEnd host(String name) {
    return requireNonNull(hosts.get(name));
  }

  Cable cable(int id) {
    return requireNonNull(byId.get(id));
  }

  /** The cables that start or end there. */
  List<Cable> at(End end) {
    return byEnd.get(end);
  }

  private Outlet outletOf(Interface at) {
    End near = endOf(at.port());
    return Cases.match(
        at.peer(),
        link -> new Outlet(lay(near, endOf(link.port()), Optional.of(link.link())), null, Map.of()),
        host -> new Outlet(null, hostEnd(near, host.host()), Map.of()),
        service ->
            new Outlet(
                null, null, Maps.toMap(service.attachments(), each -> serviceEnd(near, each))));
  }

  private Outlet.HostEnd hostEnd(End near, Host host) {
    End far = new End(host.name(), 0);
    Outlet.HostEnd end =
        new Outlet.HostEnd(
            new HostStack(host, network),
            lay(near, far, Optional.empty()),
            lay(far, near, Optional.empty()));
    hosts.put(host.name(), end);
    return end;
  }

  private Outlet.ServiceEnd serviceEnd(End near, Attachment attachment) {
    End far = End.of(attachment);
    return new Outlet.ServiceEnd(
        attachment,
        lay(near, far, Optional.empty()),
        Maps.toMap(
            ImmutableSet.of(attachment.out(), attachment.in()),
            port -> lay(far, endOf(port), Optional.empty())));
  }

  private Cable lay(End from, End to, Optional<Link> link) {
    Cable cable = new Cable(recorder.newResource(), from, to, link);
    cable.into = to.isNode() ? switches.get(to.name()) : null;
    byId.put(cable.id, cable);
    byEnd.put(from, cable);
    byEnd.put(to, cable);
    return cable;
  }

  private static End endOf(Port port) {
    return new End(port.node(), port.number());
  }
}
