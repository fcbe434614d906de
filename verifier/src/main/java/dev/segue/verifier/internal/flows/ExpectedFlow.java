package dev.segue.verifier.internal.flows;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Vrf;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import java.util.Optional;

/**
 * Traffic that should arrive: from one sender to one address, with any ports.
 *
 * @param from a host, or for a rule that no host of its headend can use, that node
 * @param to the host that has the address or routes it, or else the address
 * @param sender empty if the node itself sends
 * @param node where the traffic enters the network
 * @param policy the one that a rule of that node steers it into
 */
public record ExpectedFlow(
    String from,
    String to,
    Optional<Host> sender,
    String node,
    Vrf vrf,
    IpAddress source,
    FlowTarget target,
    Optional<Policy> policy) {

  public IpAddress destination() {
    return target.address();
  }

  /** 4 or 6. */
  public int ip() {
    return source instanceof Ip6Address ? 6 : 4;
  }

  /** What a headend puts in a tunnel for it. */
  public Payload payload() {
    if (sender.filter(Host::bridged).isPresent()) {
      return Payload.ETHERNET;
    }
    return ip() == 6 ? Payload.IPV6 : Payload.IPV4;
  }

  /** As in {@code H1 to H2 (10.0.2.2)}. */
  @Override
  public String toString() {
    String address = destination().toString();
    return from + " to " + (to.equals(address) ? to : to + " (" + address + ")");
  }
}
