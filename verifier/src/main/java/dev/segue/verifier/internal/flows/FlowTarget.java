package dev.segue.verifier.internal.flows;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Host;
import dev.segue.packets.address.IpAddress;
import java.util.Collection;

/**
 * An address that flows are sent to.
 *
 * @param receivers the hosts that it is meant for, any one of which will do; none if the file does
 *     not say
 * @param exits with no receivers, the nodes by which it can leave; none if the file does not say
 */
public record FlowTarget(
    IpAddress address, ImmutableList<Host> receivers, ImmutableSet<String> exits) {
  static FlowTarget of(IpAddress address, Collection<Host> receivers) {
    return new FlowTarget(address, ImmutableList.copyOf(receivers), ImmutableSet.of());
  }

  public boolean isFor(String host) {
    return receivers.stream().anyMatch(each -> each.name().equals(host));
  }

  boolean isAt(String node) {
    return receivers.stream().anyMatch(each -> each.port().node().equals(node));
  }

  String name() {
    return receivers.isEmpty() ? address.toString() : receivers.get(0).name();
  }
}
