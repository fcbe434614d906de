package dev.segue.simulator.scenario;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.simulator.testbed.SimulatedHost;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Turns a step's {@code to} and {@code ip} into an address that its sender can use. */
final class DestinationResolver {
  private static final Pattern LITERAL = Pattern.compile("[0-9.]+|.*:.*");

  private final Map<String, List<IpAddress>> named = new TreeMap<>();

  DestinationResolver(Network network) {
    network.nodes().values().stream()
        .flatMap(node -> node.sids().stream())
        .forEach(sid -> named.put(sid.name(), List.of(sid.address())));
    network.nodes().forEach((name, node) -> named.put(name, List.of(node.address())));
    for (Host host : network.hosts().values()) {
      List<IpAddress> addresses = new ArrayList<>();
      host.addresses().forEach(each -> addresses.add(each.address()));
      named.put(host.name(), addresses);
      host.sids().forEach((name, sid) -> named.put(name, List.of(sid)));
    }
  }

  /** The destination's first address whose IP version the sender has and {@code ip} allows. */
  Optional<IpAddress> read(Value to, Value ip, Optional<Host> from) {
    Optional<Integer> version = ip.oneOf(List.of(4, 6), String::valueOf);
    Optional<List<IpAddress>> candidates = to.text().flatMap(name -> resolve(name, to));
    if (candidates.isEmpty() || from.isEmpty()) {
      return Optional.empty();
    }
    Optional<IpAddress> chosen =
        candidates.get().stream()
            .filter(each -> version.isEmpty() || version.get() == versionOf(each))
            .filter(each -> SimulatedHost.address(from.get(), versionOf(each)).isPresent())
            .findFirst();
    if (chosen.isEmpty()) {
      String both = from.get().name() + " and " + to.text().orElseThrow();
      to.error(
          version
              .map(wanted -> both + " do not both have an IPv" + wanted + " address")
              .orElse(both + " have no IP version in common"));
    }
    return chosen;
  }

  private Optional<List<IpAddress>> resolve(String name, Value at) {
    return !named.containsKey(name) && LITERAL.matcher(name).matches()
        ? at.parse(IpAddress::parse).map(List::of)
        : at.lookup("host, node or SID", named);
  }

  private static int versionOf(IpAddress address) {
    return address instanceof Ip6Address ? 6 : 4;
  }
}
