package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.SidRules;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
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

  static Optional<Relay> read(
      ReaderContext context, String node, Mapping map, Optional<IpPrefix> prefix) {
    Bounds mappings = SidRules.relayMappings(prefix, context.site(map.get("sid")));
    Optional<Ip6Address> source =
        map.has("source")
            ? context.address(map.get("source"))
            : context.nodes.get(node).map(Node::address);
    Duration idle =
        CommonValues.duration(map.get("idle-timeout"), TimeBounds.RELAY_IDLE_TIMEOUT)
            .orElse(Duration.ofMinutes(5));
    int room = context.rules.targets.profile(node).maxRelayMappings();
    int most =
        CommonValues.integer(map.get("max-mappings"), mappings)
            .orElse(Math.min(Math.min((int) mappings.max(), room), DEFAULT_MAPPINGS));
    context.rules.sids.checkRelayRoom(node, most, context.site(map.get("max-mappings")));
    Relay.WhenFull whenFull =
        map.get("when-full").keyword(Relay.WhenFull.class).orElse(Relay.WhenFull.REJECT);
    Duration rest =
        CommonValues.duration(map.get("rest"), TimeBounds.RELAY_REST)
            .orElse(Duration.ofSeconds(10));
    Relay.Quote quote = map.get("quote").keyword(Relay.Quote.class).orElse(Relay.Quote.STRIPPED);
    ImmutableSet<Integer> types =
        map.has("icmp-types")
            ? numbers(map.get("icmp-types"), Bounds.ICMP_TYPE)
            : ImmutableSet.of(1, 2, 3, 4);
    ImmutableSet<Integer> ports = numbers(map.get("udp-ports"), Bounds.TRANSPORT_PORT);
    Relay.Others others =
        map.get("other-messages").keyword(Relay.Others.class).orElse(Relay.Others.LOCAL);
    Rate rate = CommonValues.rate(map.get("rate-limit"), new Rate(1_000, 200));
    return source.map(
        address ->
            new Relay(address, idle, most, whenFull, rest, quote, types, ports, others, rate));
  }

  private static ImmutableSet<Integer> numbers(Value value, Bounds bounds) {
    return ImmutableSortedSet.copyOf(
        CommonValues.all(value.list(), item -> CommonValues.integer(item, bounds))
            .orElse(ImmutableList.of()));
  }
}
