package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the policies. */
final class PolicyReader {
  private final Scope scope;
  private final Network topology;
  private final AffinityReader affinities;
  private final Claims<List<Object>> identities = new Claims<>();
  private final Claims<List<Object>> steered = new Claims<>();

  PolicyReader(Scope scope, Network topology) {
    this.scope = scope;
    this.topology = topology;
    this.affinities = new AffinityReader(scope, topology);
  }

  /** Notes what binding SIDs need to know of the policies before those can be read. */
  static Map<String, Mapping> declare(Scope scope, Value section) {
    Map<String, Mapping> written = new LinkedHashMap<>();
    for (Value.Entry entry : section.entries()) {
      scope.policies.declare(entry);
      Mapping map = keys(entry.value());
      written.put(entry.name(), map);
      if (map.get("reduced").bool().orElse(false)) {
        scope.reducedPolicies.add(entry.name());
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

  List<PolicySource> read(Map<String, Mapping> written) {
    List<PolicySource> sources = new ArrayList<>();
    written.forEach((name, map) -> scope.soundly(() -> policy(name, map)).ifPresent(sources::add));
    sources.forEach(source -> scope.policies.define(source.policy().name(), source.policy()));
    return sources;
  }

  private Optional<PolicySource> policy(String name, Mapping map) {
    Optional<Node> headend = scope.node(map.require("headend"));
    Optional<Ip6Address> endpoint = endpoint(map.require("endpoint"));
    Optional<Long> color = map.require("color").number(1, Fields.MAX_UINT32);
    PathReader paths =
        new PathReader(scope, headend.map(Node::name), map.require("candidate-paths"));
    paths.mapSegments(affinities.read(name, map.get("affinity"), paths));
    List<Mapping> steerMaps = new ArrayList<>();
    Optional<ImmutableList<Steering>> steering =
        Fields.all(
            map.get("steer").list(), item -> steering(name, headend, item, paths, steerMaps));
    BfdReader bfd = new BfdReader(scope, topology, map.get("bfd"));
    boolean auto = isAuto(map.get("path-consistency"));
    if (auto && !map.has("bfd")) {
      map.forbid("it concerns probes, and this policy has no 'bfd'", "path-consistency");
    }
    boolean reduced = map.get("reduced").bool().orElse(false);
    boolean compressed = map.get("compressed").bool().orElse(false);
    // RequiredServices has the last word on the default.
    boolean drops = map.get("drop-upon-invalid").bool().orElse(false);
    Duration wait = Fields.waitToRestore(map.get("wait-to-restore"));
    if (headend.isEmpty()
        || endpoint.isEmpty()
        || color.isEmpty()
        || !paths.isSound()
        || steering.isEmpty()) {
      return Optional.empty();
    }
    String from = headend.get().name();
    identities.claim(
        List.of(from, color.get(), endpoint.get()),
        map.get("color"),
        "color " + color.get() + " between this headend and endpoint",
        "policy " + name);
    if (paths.dataPlane() == Policy.DataPlane.MPLS) {
      scope.needs(from, TargetProfile.Feature.MPLS, map.get("headend"));
      if (reduced || compressed) {
        map.forbid(
            "it concerns the SRH, and this policy's segments are labels", "reduced", "compressed");
      }
    }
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
            bfd.finish(headend.get(), end, paths.dataPlane()),
            steering.get(),
            paths.paths());
    return Optional.of(new PolicySource(policy, map, paths.listSources(), steerMaps));
  }

  static boolean isAuto(Value value) {
    return value.oneOf(List.of("auto", "manual"), word -> word).orElse("manual").equals("auto");
  }

  private Optional<Ip6Address> endpoint(Value value) {
    Optional<String> text = value.text();
    if (text.isEmpty() || !text.get().contains(":")) {
      return text.flatMap(name -> scope.address(value));
    }
    // RFC 9256, 8.8.1: the unspecified address is the endpoint of a color-only policy.
    return value
        .parse(Ip6Address::parse)
        .filter(address -> address.isUnspecified() || Fields.routable(address, value));
  }

  private Optional<Steering> steering(
      String policy, Optional<Node> headend, Value item, PathReader paths, List<Mapping> maps) {
    Mapping map =
        item.mappingOr("prefix", "a steering rule", "prefix", "vrf", "port", "service-sid");
    maps.add(map);
    Optional<Segment> serviceSid = paths.segment(map.get("service-sid"));
    Optional<Steering> rule;
    if (map.has("port")) {
      map.forbid("a rule with a port takes every frame from it", "prefix", "vrf");
      rule = headend.flatMap(node -> byPort(node.name(), map.get("port"), paths, serviceSid));
    } else {
      Optional<Vrf> vrf = scope.vrf(map.get("vrf"));
      rule =
          Fields.prefix(map.require("prefix"))
              .flatMap(
                  prefix -> vrf.map(table -> new Steering.ByPrefix(table, prefix, serviceSid)));
    }
    if (rule.isPresent() && headend.isPresent()) {
      String node = headend.get().name();
      if (rule.get() instanceof Steering.ByPrefix by) {
        steered.claim(
            List.of(node, by.vrf(), by.prefix()),
            map.get("prefix"),
            by.prefix() + " on node " + node,
            "policy " + policy);
      } else if (rule.get() instanceof Steering.ByPort by) {
        Port port = new Port(node, by.port());
        steered.claim(List.of(port), map.get("port"), "port " + port, "policy " + policy);
      }
    }
    return rule.filter(each -> serviceSid.isPresent() == map.has("service-sid"));
  }

  private Optional<Steering> byPort(
      String node, Value port, PathReader paths, Optional<Segment> serviceSid) {
    if (paths.dataPlane() == Policy.DataPlane.MPLS) {
      port.error("only an SRv6 policy can carry a port's frames; steer a prefix");
    }
    scope.needs(node, TargetProfile.Feature.ETHERNET_PAYLOAD, port);
    Optional<Port> found = scope.hostOn(node, port).map(Host::port);
    found.ifPresent(scope.bridgedPorts::add);
    return found.map(each -> new Steering.ByPort(each.number(), serviceSid));
  }
}
