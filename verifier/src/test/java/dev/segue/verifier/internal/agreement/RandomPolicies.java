package dev.segue.verifier.internal.agreement;

import dev.segue.mapping.model.Port;
import dev.segue.verifier.internal.agreement.RandomHosts.Site;
import dev.segue.verifier.internal.agreement.RandomProxies.ProxySid;
import dev.segue.verifier.internal.agreement.RandomTopology.Hop;
import dev.segue.verifier.internal.agreement.SegmentCatalog.Encoding;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Writes random policies between the hosts. Some have backups that protect against nothing. */
final class RandomPolicies {
  /** A service that a list passes, and the node where it is. */
  private record Waypoint(String segment, String node, boolean isStaticProxy) {}

  private final Dice dice;
  private final YamlMap file;
  private final RandomTopology topology;
  private final RandomHosts hosts;
  private final Duration interval;
  private final SegmentCatalog segments;
  private final RandomProxies proxies;
  private final List<ProxySid> proxySids = new ArrayList<>();
  private final Set<List<String>> steered = new HashSet<>();

  RandomPolicies(
      Dice dice, YamlMap file, RandomTopology topology, RandomHosts hosts, Duration interval) {
    this.dice = dice;
    this.file = file;
    this.topology = topology;
    this.hosts = hosts;
    this.interval = interval;
    segments = new SegmentCatalog(topology);
    proxies = new RandomProxies(dice, file, topology, segments);
  }

  void write() {
    for (Site from : hosts.sites) {
      for (Site to : hosts.sites) {
        String headend = from.port().node();
        if (from.vrf().equals(to.vrf())
            && !headend.equals(to.port().node())
            && dice.percent(from.vrf().equals(RandomHosts.GLOBAL) ? 55 : 90)
            && steered.add(List.of(headend, to.port().toString()))) {
          addRouted(headend, to);
        }
      }
    }
    if (dice.percent(25)) {
      List<String> nodes = dice.shuffled(topology.nodes);
      Port one = hosts.addBridged(nodes.get(0), 1);
      Port other = hosts.addBridged(nodes.get(1), 2);
      addCircuit(one, other);
      addCircuit(other, one);
    }
  }

  private void addRouted(String headend, Site to) {
    Encoding encoding =
        dice.oneOf(
            List.of(
                Encoding.SRV6, Encoding.SRV6, Encoding.SRV6, Encoding.NEXT_CSID, Encoding.MPLS));
    String tail = dice.percent(6) ? topology.otherThan(headend) : to.port().node();
    YamlMap policy = newPolicy(encoding, headend, tail);
    // By mistake, the tunnel may end on the wrong node or in the wrong VRF.
    String table =
        segments.table(encoding, tail, dice.percent(4) ? dice.oneOf(hosts.sites).vrf() : to.vrf());
    List<String> prefixes = to.prefixes();
    List<Waypoint> services = new ArrayList<>();
    if (encoding == Encoding.SRV6 && dice.percent(45)) {
      boolean ipv6 = dice.oneOf(prefixes).contains(":");
      for (int count = dice.percent(30) ? 2 : 1; count > 0; count--) {
        services.add(service(policy, ipv6 ? "ipv6" : "ipv4", headend, table));
      }
      if (dice.percent(90)) {
        prefixes = prefixes.stream().filter(prefix -> prefix.contains(":") == ipv6).toList();
      }
    }
    boolean hasServiceSids = dice.percent(65);
    for (String prefix : prefixes) {
      boolean crossConnects = hasServiceSids && encoding == Encoding.SRV6 && dice.percent(15);
      policy.append(
          "steer",
          YamlMap.of("prefix", prefix)
              .putIf(!to.vrf().equals(RandomHosts.GLOBAL), "vrf", to.vrf())
              .putIf(
                  hasServiceSids,
                  "service-sid",
                  crossConnects
                      ? segments.crossConnect(to.port(), prefix.contains(":") ? 6 : 4)
                      : table));
    }
    addPaths(
        policy, encoding, headend, tail, services, hasServiceSids ? List.of() : List.of(table), 2);
  }

  private void addCircuit(Port from, Port to) {
    YamlMap policy = newPolicy(Encoding.SRV6, from.node(), to.node());
    String wire = segments.crossConnect(to, 2);
    policy.append("steer", YamlMap.of("port", from.number()).put("service-sid", wire));
    List<Waypoint> services =
        dice.percent(25) ? List.of(service(policy, "ethernet", from.node(), wire)) : List.of();
    addPaths(policy, Encoding.SRV6, from.node(), to.node(), services, List.of(), 2);
  }

  private Waypoint service(YamlMap policy, String inner, String headend, String lastSid) {
    if (dice.percent(15)) {
      String node = dice.oneOf(topology.nodes);
      return new Waypoint(hosts.addSrAware(node), node, false);
    }
    // A proxy that another policy uses has one cache for both.
    List<ProxySid> usable = proxySids.stream().filter(sid -> sid.inner().equals(inner)).toList();
    ProxySid sid =
        !usable.isEmpty() && dice.percent(25)
            ? dice.oneOf(usable)
            : proxies.add(inner, headend, lastSid);
    proxySids.add(sid);
    if (sid.hasInstances() && dice.percent(50)) {
      policy
          .child("affinity")
          .child(sid.service())
          .put("instance", "i" + dice.between(1, 2))
          .put("use", dice.oneOf(List.of("shared", "exclusive")))
          .put("second-choice", dice.oneOf(List.of("any", "none")));
    }
    return new Waypoint(sid.name(), sid.node(), sid.isStatic());
  }

  private String nextName() {
    return "P" + (file.child("policies").size() + 1);
  }

  private YamlMap newPolicy(Encoding encoding, String headend, String tail) {
    YamlMap policy = file.child("policies").child(nextName());
    return policy
        .put("headend", headend)
        .put("endpoint", tail)
        .put("color", file.child("policies").size())
        .put("wait-to-restore", "0s")
        .putIf(encoding != Encoding.MPLS && dice.percent(35), "reduced", true)
        .putIf(encoding == Encoding.NEXT_CSID, "compressed", true)
        .putIf(dice.percent(35), "drop-upon-invalid", dice.percent(50));
  }

  /**
   * Writes the candidate paths, and perhaps BFD.
   *
   * @param services those that the candidate paths pass in turn
   * @param ending the segments that end every list
   * @param nesting how many binding SIDs deep a list may go
   */
  private void addPaths(
      YamlMap policy,
      Encoding encoding,
      String headend,
      String tail,
      List<Waypoint> services,
      List<String> ending,
      int nesting) {
    Set<Hop> used = new HashSet<>();
    boolean careless = dice.percent(25);
    boolean binds = nesting > 0 && dice.percent(20);
    for (int rank = dice.oneOf(List.of(1, 2, 2, 2, 3)); rank > 0; rank--) {
      YamlMap path = YamlMap.of("preference", 100 * rank);
      // A careless backup may forget the service.
      Optional<Waypoint> service =
          services.isEmpty() || (careless && policy.has("candidate-paths") && dice.percent(30))
              ? Optional.empty()
              : Optional.of(services.get(rank % services.size()));
      int lists = dice.percent(25) ? 2 : 1;
      for (int i = 0; i < lists; i++) {
        List<String> list = new ArrayList<>();
        String at = headend;
        if (service.isPresent()) {
          list.addAll(stretch(encoding, at, service.get().node(), used));
          list.add(service.get().segment());
          at = service.get().node();
        }
        // A static proxy's cache takes the place of whatever follows.
        boolean cached = service.filter(Waypoint::isStaticProxy).isPresent() && dice.percent(90);
        if (!cached && binds && dice.percent(60)) {
          String border = topology.otherThan(tail);
          list.addAll(stretch(encoding, at, border, used));
          list.add(binding(encoding, border, tail, nesting - 1));
        } else if (!cached) {
          list.addAll(stretch(encoding, at, tail, careless ? new HashSet<>() : used));
        }
        list.addAll(ending);
        path.append(
            "segment-lists",
            YamlMap.of("segments", list).putIf(lists > 1, "weight", dice.between(1, 3)));
      }
      policy.append("candidate-paths", path.putIf(lists > 1 && dice.percent(25), "minimum-up", 2));
    }
    if (dice.percent(70)) {
      // No way back can be derived through a binding SID or a service.
      policy.put("bfd", bfd(encoding, !ending.isEmpty(), !binds && services.isEmpty()));
    }
  }

  private YamlMap bfd(Encoding encoding, boolean endsInDecapsulation, boolean canRetrace) {
    boolean echo = dice.percent(45);
    boolean srv6 = encoding != Encoding.MPLS;
    boolean consistent = canRetrace && dice.percent(60);
    return YamlMap.of("type", echo ? "u-bfd" : "s-bfd")
        .put("interval", interval.toMillis() + "ms")
        .putIf(
            srv6 && (dice.percent(40) || (echo && endsInDecapsulation)), "encapsulation", "tunnel")
        .putIf(consistent, "path-consistency", "auto")
        .putIf(consistent && echo && srv6 && dice.percent(40), "reverse-in", "second-srh");
  }

  /** Segments along a path: strict, loose or both. The path's hops are added to {@code used}. */
  private List<String> stretch(Encoding encoding, String from, String to, Set<Hop> used) {
    List<Hop> path = topology.path(from, to, used);
    used.addAll(path);
    int strictness = dice.oneOf(List.of(0, 50, 100));
    List<String> list = new ArrayList<>();
    String at = from;
    for (Hop hop : path) {
      if (dice.percent(strictness)) {
        // Only its own node knows an adjacency label.
        if (encoding == Encoding.MPLS && !at.equals(hop.from().node())) {
          list.add(segments.node(encoding, hop.from().node()));
        }
        list.add(segments.adjacency(encoding, hop.from()));
        // What a derived way back is made of.
        segments.adjacency(encoding, hop.to());
        at = hop.to().node();
      } else if (dice.percent(50)
          || (hop.to().node().equals(to) && (list.isEmpty() || encoding == Encoding.MPLS))) {
        at = hop.to().node();
        list.add(
            encoding == Encoding.SRV6 && dice.percent(10)
                ? segments.flavored(at, "PSP")
                : segments.node(encoding, at));
      }
      segments.node(encoding, hop.from().node());
      segments.node(encoding, hop.to().node());
    }
    return list;
  }

  private String binding(Encoding encoding, String border, String tail, int nesting) {
    String name = nextName();
    YamlMap body = YamlMap.of("policy", name);
    YamlMap policy = newPolicy(encoding, border, tail);
    if (encoding == Encoding.MPLS) {
      addPaths(policy, encoding, border, tail, List.of(), List.of(), nesting);
      return segments.label(border, "Bind-" + name, body);
    }
    addPaths(
        policy,
        encoding,
        border,
        tail,
        List.of(),
        List.of(segments.flavored(tail, "USD")),
        nesting);
    return dice.percent(50)
        ? segments.sidWithArgument(
            border, "Relay-" + name, body.put("behavior", "End.B6.Encaps.Relay"))
        : segments.sid(
            border,
            "Bind-" + name,
            body.put("behavior", dice.oneOf(List.of("End.B6.Encaps", "End.B6.Encaps.Red"))));
  }
}
