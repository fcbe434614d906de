package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.NetworkDraft;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.BfdRules;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.PolicyRules;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the policies. */
final class PolicyReader {
  private final ReaderContext context;
  private final PolicyRules rules;
  private final BfdRules bfdRules;
  private final AffinityReader affinities;

  PolicyReader(ReaderContext context, Network topology) {
    this.context = context;
    this.rules = context.rules.policies;
    this.bfdRules = new BfdRules(topology);
    this.affinities = new AffinityReader(context, topology);
  }

  /** Notes what binding SIDs need to know of the policies before those can be read. */
  static Map<String, Mapping> declare(ReaderContext context, Value section) {
    Map<String, Mapping> written = new LinkedHashMap<>();
    for (Value.Entry entry : section.entries()) {
      context.policies.declare(entry);
      context.rules.names.claimPolicy(entry.name(), context.site(entry.key()));
      Mapping map = keys(entry.value());
      written.put(entry.name(), map);
      if (map.get("reduced").bool().orElse(false)) {
        context.reducedPolicies.add(entry.name());
      }
    }
    return written;
  }

  private static Mapping keys(Value policy) {
    return policy.mapping(
        "a policy",
        "headend",
        "endpoint",
        "color",
        "steer",
        "candidate-paths",
        "bfd",
        "path-consistency",
        "wait-to-restore",
        "drop-upon-invalid",
        "reduced",
        "compressed",
        "affinity");
  }

  /** Adds each policy that has no error to the draft. */
  void read(Map<String, Mapping> written, NetworkDraft draft) {
    written.forEach(
        (name, map) ->
            context
                .unlessErrors(() -> policy(name, map))
                .ifPresent(
                    policy -> {
                      context.policies.define(name, policy);
                      draft.add(policy);
                      if (map.has("drop-upon-invalid")) {
                        draft.keepDropUponInvalid(name);
                      }
                    }));
  }

  private Optional<Policy> policy(String name, Mapping map) {
    Place place = Place.of(Place.Kind.POLICY, name);
    context.source.add(place, map);
    Optional<Node> headend = context.node(map.require("headend"));
    Optional<Ip6Address> endpoint = endpoint(map.require("endpoint"));
    Optional<Long> color = CommonValues.number(map.require("color"), Bounds.COLOR);
    PathReader paths =
        new PathReader(context, place, headend.map(Node::name), map.require("candidate-paths"));
    paths.mapSegments(affinities.read(name, map.get("affinity"), paths));
    List<Value> steerItems = map.get("steer").list();
    ImmutableList.Builder<Steering> readRules = ImmutableList.builder();
    for (int i = 0; i < steerItems.size(); i++) {
      steering(name, headend, steerItems.get(i), place.item(Place.Kind.STEERING_RULE, i), paths)
          .ifPresent(readRules::add);
    }
    ImmutableList<Steering> steering = readRules.build();
    BfdReader bfd = new BfdReader(context, bfdRules, place, map.get("bfd"));
    boolean auto = isAuto(map.get("path-consistency"));
    PolicyRules.checkPathConsistency(auto, map.has("bfd"), context.site(map));
    boolean reduced = map.get("reduced").bool().orElse(false);
    boolean compressed = map.get("compressed").bool().orElse(false);
    // Without the key, the rules decide.
    boolean drops = map.get("drop-upon-invalid").bool().orElse(false);
    Duration wait = CommonValues.waitToRestore(map.get("wait-to-restore"));
    if (headend.isEmpty()
        || endpoint.isEmpty()
        || color.isEmpty()
        || !paths.isComplete()
        || steering.size() < steerItems.size()) {
      return Optional.empty();
    }
    String from = headend.get().name();

    Policy.Endpoint end = bfd.endpoint(from, endpoint.get(), paths);
    Policy policy =
        new Policy(
            name,
            from,
            end,
            color.get(),
            paths.dataPlane(),
            reduced,
            compressed,
            drops,
            auto || bfd.isAuto(),
            wait,
            bfd.finish(end, paths.dataPlane()),
            steering,
            paths.paths());
    rules.claimIdentity(policy, context.site(map));
    rules.checkDataPlane(policy, context.site(map));
    return Optional.of(policy);
  }

  static boolean isAuto(Value value) {
    return value.oneOf(List.of("auto", "manual"), word -> word).orElse("manual").equals("auto");
  }

  private Optional<Ip6Address> endpoint(Value value) {
    Optional<String> text = value.text();
    if (text.isEmpty() || !text.get().contains(":")) {
      return text.flatMap(name -> context.address(value));
    }
    return value
        .parse(Ip6Address::parse)
        .filter(address -> FieldRules.endpoint(address, context.site(value)));
  }

  private Optional<Steering> steering(
      String policy, Optional<Node> headend, Value item, Place place, PathReader paths) {
    Mapping map =
        item.mappingOr("prefix", "a steering rule", "prefix", "vrf", "port", "service-sid");
    context.source.add(place, map);
    Optional<Segment> serviceSid = paths.segment(map.get("service-sid"));
    Optional<Steering> rule;
    if (map.has("port")) {
      map.forbid("a rule with a port takes every frame from it", "prefix", "vrf");
      rule = headend.flatMap(node -> byPort(node.name(), map.get("port"), paths, serviceSid));
    } else {
      Optional<Vrf> vrf = context.vrf(map.get("vrf"));
      rule =
          CommonValues.prefix(map.require("prefix"))
              .flatMap(
                  prefix -> vrf.map(table -> new Steering.ByPrefix(table, prefix, serviceSid)));
    }
    if (rule.isPresent() && headend.isPresent()) {
      rules.claimSteering(policy, headend.get().name(), rule.get(), context.site(map));
    }
    return rule.filter(each -> serviceSid.isPresent() == map.has("service-sid"));
  }

  private Optional<Steering> byPort(
      String node, Value port, PathReader paths, Optional<Segment> serviceSid) {
    rules.checkCarriesFrames(node, paths.dataPlane(), context.site(port));
    Optional<Port> found = context.hostOn(node, port).map(Host::port);
    found.ifPresent(context.rules.ports::bridge);
    return found.map(each -> new Steering.ByPort(each.number(), serviceSid));
  }
}
