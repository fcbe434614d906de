package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.PuntKind;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.model.RateLimits;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.Copies;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.NodeRules;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the nodes, except for their SIDs, labels and routes, which refer to later sections. */
final class NodeReader {
  private static final String[] PUNT_KEYS =
      Arrays.stream(PuntKind.values()).map(Words::spelling).toArray(String[]::new);

  private final ReaderContext context;
  private final NodeRules rules;
  private final TargetReader switches;
  private final Map<Port, MacAddress> macs = new HashMap<>();

  private final Map<String, Reflector> reflectors = new HashMap<>();

  NodeReader(ReaderContext context, Value section) {
    this.context = context;
    this.rules = context.rules.nodes;
    this.switches = new TargetReader(context);
    List<Value.Entry> entries = section.entries();
    if (section.isPresent() && !section.isList() && !section.isScalar()) {
      NodeRules.checkCount(entries.size(), context.site(section));
    }
    entries.forEach(this::read);
    // Last, since a reflector's sources may name any node.
    context.nodeBodies.forEach(this::readReflector);
  }

  private void read(Value.Entry entry) {
    String name = entry.name();
    context.nodes.declare(entry);
    context.rules.names.claimNode(name, context.site(entry.key()));
    Mapping map =
        entry
            .value()
            .mapping(
                "a node",
                "address",
                "locator",
                "sids",
                "labels",
                "routes",
                "sbfd-discriminator",
                "reflector",
                "p4runtime",
                "target",
                "rate-limits",
                "macs");
    context.nodeBodies.put(name, map);
    context.source.add(Place.of(Place.Kind.NODE, name), map);
    Value written = map.require("address");
    Optional<Ip6Address> address =
        written
            .parse(Ip6Address::parse)
            .filter(each -> rules.claimAddress(name, each, context.site(written)));
    Optional<IpPrefix> locator = locator(map.get("locator"));
    Optional<P4RuntimeEndpoint> endpoint = switches.endpoint(name, map.get("p4runtime"));
    Target target = switches.target(name, map.get("target"));
    RateLimits limits = rateLimits(map.get("rate-limits"));
    for (Value.Entry mac : map.get("macs").entries()) {
      Optional<Integer> port = CommonValues.integer(mac.key(), Bounds.PORT);
      context
          .mac(mac.value())
          .ifPresent(value -> port.ifPresent(number -> macs.put(new Port(name, number), value)));
    }
    if (address.isPresent()) {
      context.nodeAddresses.put(address.get(), name);
      context.nodes.define(
          name,
          new Node(
              name,
              address.get(),
              locator,
              endpoint,
              target,
              limits,
              Optional.empty(),
              ImmutableList.of(),
              ImmutableList.of(),
              ImmutableList.of()));
    }
  }

  private Optional<IpPrefix> locator(Value value) {
    return CommonValues.prefix(value)
        .filter(prefix -> FieldRules.locator(prefix, context.site(value)));
  }

  private static RateLimits rateLimits(Value value) {
    Mapping map = value.mapping("'rate-limits'", "icmp", "punts");
    Mapping punts = map.get("punts").mapping("'punts'", PUNT_KEYS);
    ImmutableMap.Builder<PuntKind, Rate> rates = ImmutableMap.builder();
    for (PuntKind kind : PuntKind.values()) {
      if (punts.has(Words.spelling(kind))) {
        rates.put(kind, CommonValues.rate(punts.get(Words.spelling(kind)), kind.defaultRate()));
      }
    }
    return new RateLimits(
        CommonValues.rate(map.get("icmp"), RateLimits.DEFAULT.icmp()), rates.buildOrThrow());
  }

  private void readReflector(String name, Mapping node) {
    Value written = node.get("sbfd-discriminator");
    if (!written.isPresent()) {
      node.forbid("a node has a reflector only with an 'sbfd-discriminator'", "reflector");
      return;
    }
    long discriminator = CommonValues.number(written, Bounds.BFD_DISCRIMINATOR).orElse(0L);
    if (discriminator != 0) {
      rules.claimDiscriminator(name, discriminator, context.site(written));
    }
    Mapping map =
        node.get("reflector")
            .mappingOr("in", "a reflector", "in", "required-min-rx", "sources", "admin-down");
    Reflector.Placement placement =
        map.get("in")
            .keyword(Reflector.Placement.class)
            .orElse(
                context.rules.targets.profile(name).has(TargetProfile.Feature.SWITCH_REFLECTOR)
                    ? Reflector.Placement.SWITCH
                    : Reflector.Placement.CONTROLLER);
    ImmutableList<IpPrefix> sources =
        CommonValues.all(map.get("sources").nonEmptyList(), this::source)
            .filter(list -> !list.isEmpty())
            .orElse(ImmutableList.of(Ip6Address.UNSPECIFIED.prefix(0)));
    rules.checkPlacement(name, placement, context.site(map.get("in")));
    reflectors.put(
        name,
        new Reflector(
            discriminator,
            placement,
            CommonValues.duration(map.get("required-min-rx"), TimeBounds.REQUIRED_MIN_RX)
                .orElse(Duration.ofMillis(10)),
            sources,
            map.get("admin-down").bool().orElse(false)));
  }

  private Optional<IpPrefix> source(Value value) {
    return value
        .text()
        .flatMap(
            text ->
                text.contains(":")
                    ? CommonValues.prefix(value)
                        .filter(prefix -> FieldRules.ip6(prefix, context.site(value)))
                    : context.address(value).map(Ip6Address::hostPrefix));
  }

  Map<Port, MacAddress> macs() {
    return macs;
  }

  /** The nodes with their reflectors, SIDs, labels, and the routes that have been read so far. */
  List<Node> finish(SidReader sids, LabelReader labels) {
    List<Node> nodes = new ArrayList<>();
    for (Node node : context.nodes.values()) {
      String name = node.name();
      nodes.add(
          Copies.withParts(
              node,
              Optional.ofNullable(reflectors.get(name)),
              sids.of(name),
              labels.of(name),
              context.rules.hosts.routesOf(name)));
    }
    return nodes;
  }
}
