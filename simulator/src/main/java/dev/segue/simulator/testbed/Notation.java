package dev.segue.simulator.testbed;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.describe.Describer;
import java.math.BigInteger;
import java.util.Optional;
import java.util.Set;

/** Describes packets with the names that a network file gives to addresses and labels. */
public final class Notation {
  private static final int MAX_ARGUMENT_BITS = 32;

  private final Network network;
  private final SetMultimap<Object, String> names = HashMultimap.create();

  public Notation(Network network) {
    this.network = network;
    for (Node node : network.nodes().values()) {
      names.put(node.address(), node.name());
      node.labels().forEach(label -> names.put(label.value(), label.name()));
    }
    for (Host host : network.hosts().values()) {
      host.addresses().forEach(each -> names.put(each.address(), host.name()));
      host.sids().forEach((name, sid) -> names.put(sid, name));
    }
  }

  public Describer describer() {
    return Describer.PLAIN
        .withAddressNames(this::name)
        .withLabelNames(label -> uniqueName(label).orElse(String.valueOf(label)))
        .withExpansion(
            address -> names.containsKey(address) ? address : Segments.expand(network, address));
  }

  /** A SID's argument shows as {@code +N}. An address with no name, or several, shows as it is. */
  public String name(IpAddress address) {
    return uniqueName(address)
        .or(
            () ->
                address instanceof Ip6Address ip6
                    ? network.sidAt(ip6).flatMap(sid -> withArgument(sid, ip6))
                    : Optional.empty())
        .orElseGet(address::toString);
  }

  private static Optional<String> withArgument(Sid sid, Ip6Address address) {
    BigInteger argument = address.toBigInteger().subtract(sid.address().toBigInteger());
    if (argument.signum() == 0) {
      return Optional.of(sid.name());
    }
    // A longer argument is a container of compressed SIDs, which is clearer as an address.
    return argument.bitLength() <= MAX_ARGUMENT_BITS && !sid.behavior().flavors().nextCsid()
        ? Optional.of(sid.name() + "+" + argument)
        : Optional.empty();
  }

  private Optional<String> uniqueName(Object value) {
    Set<String> found = names.get(value);
    return found.size() == 1 ? Optional.of(found.iterator().next()) : Optional.empty();
  }
}
