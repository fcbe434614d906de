package dev.segue.verifier.internal.flows;

import com.google.common.graph.Traverser;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.simulator.testbed.End;
import dev.segue.verifier.internal.faults.FaultSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which flows still have a physical path, whatever the entries make of it. */
public final class Connectivity {
  private final FaultSet faults;
  private final Set<End> failed;
  private final Map<String, Integer> components = new HashMap<>();
  private final Set<String> detachedHosts = new HashSet<>();

  public Connectivity(Network network, FaultSet faults) {
    this.faults = faults;
    failed = faults.ends();
    for (String node : network.nodes().keySet()) {
      if (!components.containsKey(node) && !faults.includes(node)) {
        int number = components.size();
        Traverser.<String>forGraph(at -> neighbours(network, at))
            .breadthFirst(node)
            .forEach(member -> components.put(member, number));
      }
    }
    for (Host host : network.hosts().values()) {
      if (isDown(host.port()) || faults.includes(host.name())) {
        detachedHosts.add(host.name());
      }
    }
  }

  /** Whether no link is left from the flow's sender to any of its receivers. */
  public boolean cutsOff(ExpectedFlow flow) {
    Integer start = components.get(flow.node());
    if (start == null || detachedHosts.contains(flow.from())) {
      return true;
    }
    FlowTarget target = flow.target();
    for (Host receiver : target.receivers()) {
      if (start.equals(components.get(receiver.port().node()))
          && !detachedHosts.contains(receiver.name())) {
        return false;
      }
    }
    return !target.receivers().isEmpty()
        || (!target.exits().isEmpty()
            && target.exits().stream().map(components::get).noneMatch(start::equals));
  }

  /** Whether the flow starts or ends at what has failed, so that no design could have kept it. */
  public boolean hasLostAnEnd(ExpectedFlow flow) {
    FlowTarget target = flow.target();
    return faults.includes(flow.node())
        || detachedHosts.contains(flow.from())
        || (target.receivers().isEmpty()
            ? target.exits().stream().allMatch(faults::includes)
            : target.receivers().stream().map(Host::name).allMatch(detachedHosts::contains));
  }

  private List<String> neighbours(Network network, String node) {
    List<String> found = new ArrayList<>();
    for (Interface each : network.interfacesOf(node)) {
      if (each.peer() instanceof Peer.OfLink far && !isDown(each.port()) && !isDown(far.port())) {
        found.add(far.port().node());
      }
    }
    return found;
  }

  private boolean isDown(Port port) {
    return failed.contains(new End(port.node(), port.number()));
  }
}
