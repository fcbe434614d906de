package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.time.Duration;
import java.util.Optional;

/** Reads the options of an End.B6.Encaps.Relay SID. */
final class RelayReader {
  static final ImmutableList<String> KEYS =
      ImmutableList.of(
          "source",
          "idle-timeout",
          "max-mappings",
          "when-full",
          "rest",
          "quote",
          "icmp-types",
          "udp-ports",
          "other-messages",
          "rate-limit");

  private static final int DEFAULT_MAPPINGS = 65_535;

  private RelayReader() {}

  static Optional<Relay> read(Scope scope, String node, Mapping map, Optional<IpPrefix> prefix) {
    int bits = prefix.map(each -> 128 - each.length()).orElse(16);
    if (bits < 1 || bits > 64) {
      map.get("sid")
          .error(
              "a relay SID needs an argument of 1 to 64 bits; give it a length, as in fc00:0:1::b6:0/112");
      bits = 16;
    }
    int arguments = (int) ((1L << Math.min(bits, 31)) - 1);
    Optional<Ip6Address> source =
        map.has("source")
            ? scope.address(map.get("source"))
            : scope.nodes.get(node).map(Node::address);
    Duration idle =
        map.get("idle-timeout")
            .duration(Duration.ofSeconds(1), Fields.DAY)
            .orElse(Duration.ofMinutes(5));
    int room = scope.profile(node).maxRelayMappings();
    int most =
        map.get("max-mappings")
            .integer(1, arguments)
            .orElse(Math.min(Math.min(arguments, room), DEFAULT_MAPPINGS));
    scope.within(node, most, room, "relay mappings", map.get("max-mappings"));
    Relay.WhenFull whenFull =
        map.get("when-full").keyword(Relay.WhenFull.class).orElse(Relay.WhenFull.REJECT);
    Duration rest =
        map.get("rest").duration(Duration.ZERO, Fields.DAY).orElse(Duration.ofSeconds(10));
    Relay.Quote quote = map.get("quote").keyword(Relay.Quote.class).orElse(Relay.Quote.STRIPPED);
    ImmutableSet<Integer> types =
        map.has("icmp-types") ? numbers(map.get("icmp-types"), 255) : ImmutableSet.of(1, 2, 3, 4);
    ImmutableSet<Integer> ports = numbers(map.get("udp-ports"), 0xffff);
    Relay.Others others =
        map.get("other-messages").keyword(Relay.Others.class).orElse(Relay.Others.LOCAL);
    Rate rate = Fields.rate(map.get("rate-limit"), new Rate(1_000, 200));
    return source.map(
        address ->
            new Relay(address, idle, most, whenFull, rest, quote, types, ports, others, rate));
  }

  private static ImmutableSet<Integer> numbers(Value value, int most) {
    return ImmutableSortedSet.copyOf(
        Fields.all(value.list(), item -> item.integer(1, most)).orElse(ImmutableList.of()));
  }
}
