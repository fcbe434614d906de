package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.PuntKind;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.model.RateLimits;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the nodes, but for their SIDs, labels and routes, which refer to later sections. */
final class NodeReader {
  private static final String[] PUNT_KEYS =
      Arrays.stream(PuntKind.values()).map(Words::spelling).toArray(String[]::new);

  private final Scope scope;
  private final SwitchReader switches;
  private final Map<Port, MacAddress> macs = new HashMap<>();
  private final Claims<Ip6Address> addresses = new Claims<>();
  private final Map<String, Reflector> reflectors = new HashMap<>();
  private final Claims<Long> discriminators = new Claims<>();

  NodeReader(Scope scope, Value section) {
    this.scope = scope;
    this.switches = new SwitchReader();
    List<Value.Entry> entries = section.entries();
    if (entries.isEmpty() && section.isPresent() && !section.isList() && !section.isScalar()) {
      section.error("'nodes' needs at least one node");
    }
    entries.forEach(this::read);
    // Last, since a reflector's sources may name any node.
    scope.nodeBodies.forEach(this::readReflector);
  }

  private void read(Value.Entry entry) {
    String name = entry.name();
    scope.declareMachine(scope.nodes, entry, "a node");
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
    scope.nodeBodies.put(name, map);
    Value written = map.require("address");
    Optional<Ip6Address> address =
        Fields.address(written)
            .filter(each -> addresses.claim(each, written, each.toString(), "node " + name));
    Optional<IpPrefix> locator = locator(map.get("locator"));
    Optional<P4RuntimeEndpoint> endpoint = switches.endpoint(name, map.get("p4runtime"));
    Target target = switches.target(name, map.get("target"));
    RateLimits limits = rateLimits(map.get("rate-limits"));
    for (Value.Entry mac : map.get("macs").entries()) {
      Optional<Integer> port = mac.key().integer(1, Fields.MAX_PORT);
      Fields.mac(mac.value())
          .ifPresent(value -> port.ifPresent(number -> macs.put(new Port(name, number), value)));
    }
    if (address.isPresent()) {
      scope.nodeAddresses.put(address.get(), name);
      scope.nodes.define(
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

  private static Optional<IpPrefix> locator(Value value) {
    Optional<IpPrefix> locator =
        Fields.ip6Prefix(value).filter(prefix -> Fields.routable(prefix.address(), value));
    if (locator.isPresent() && locator.get().length() == 128) {
      value.error("a locator needs a prefix length under 128, as in fc00:0:1::/48");
      return Optional.empty();
    }
    return locator;
  }

  private static RateLimits rateLimits(Value value) {
    Mapping map = value.mapping("'rate-limits'", "icmp", "punts");
    Mapping punts = map.get("punts").mapping("'punts'", PUNT_KEYS);
    ImmutableMap.Builder<PuntKind, Rate> rates = ImmutableMap.builder();
    for (PuntKind kind : PuntKind.values()) {
      if (punts.has(Words.spelling(kind))) {
        rates.put(kind, Fields.rate(punts.get(Words.spelling(kind)), kind.defaultRate()));
      }
    }
    return new RateLimits(
        Fields.rate(map.get("icmp"), RateLimits.DEFAULT.icmp()), rates.buildOrThrow());
  }

  private void readReflector(String name, Mapping node) {
    Value written = node.get("sbfd-discriminator");
    if (!written.isPresent()) {
      node.forbid("a node has a reflector only with an 'sbfd-discriminator'", "reflector");
      return;
    }
    long discriminator = written.number(1, Fields.MAX_UINT32).orElse(0L);
    if (discriminator != 0) {
      // RFC 7880, 4.1.
      discriminators.claim(
          discriminator, written, "discriminator " + discriminator, "node " + name);
    }
    Mapping map =
        node.get("reflector")
            .mappingOr("in", "a reflector", "in", "required-min-rx", "sources", "admin-down");
    Reflector.Placement placement =
        map.get("in")
            .keyword(Reflector.Placement.class)
            .orElse(
                scope.profile(name).has(TargetProfile.Feature.SWITCH_REFLECTOR)
                    ? Reflector.Placement.SWITCH
                    : Reflector.Placement.CONTROLLER);
    ImmutableList<IpPrefix> sources =
        Fields.all(map.get("sources").nonEmptyList(), this::source)
            .filter(list -> !list.isEmpty())
            .map(list -> ImmutableSortedSet.copyOf(list).asList())
            .orElse(ImmutableList.of(Ip6Address.UNSPECIFIED.prefix(0)));
    if (placement == Reflector.Placement.SWITCH) {
      scope.needs(name, TargetProfile.Feature.SWITCH_REFLECTOR, map.get("in"));
    }
    reflectors.put(
        name,
        new Reflector(
            discriminator,
            placement,
            map.get("required-min-rx")
                .duration(Duration.ZERO, Duration.ofHours(1))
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
                    ? Fields.ip6Prefix(value)
                    : scope.address(value).map(Ip6Address::hostPrefix));
  }

  Map<Port, MacAddress> macs() {
    return macs;
  }

  List<Node> finish(SidReader sids, LabelReader labels, HostReader hosts) {
    List<Node> nodes = new ArrayList<>();
    for (Node node : scope.nodes.values()) {
      String name = node.name();
      nodes.add(
          new Node(
              name,
              node.address(),
              node.locator(),
              node.p4runtime(),
              node.target(),
              node.rateLimits(),
              Optional.ofNullable(reflectors.get(name)),
              ImmutableList.sortedCopyOf(Comparator.comparing(Sid::name), sids.of(name)),
              ImmutableList.sortedCopyOf(Comparator.comparing(Label::name), labels.of(name)),
              hosts.routesOf(name)));
    }
    return nodes;
  }
}
