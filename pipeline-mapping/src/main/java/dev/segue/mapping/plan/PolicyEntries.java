package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A headend's policies: what is steered into each, all its lists, and the ones in use. */
final class PolicyEntries {
  private record PathKey(String policy, String name) {
    @Override
    public String toString() {
      return "policy " + policy + ", path " + name;
    }
  }

  private final Domain domain;
  private final Node node;
  private final Pushes pushes;
  private final List<Policy> policies;
  final Ids<String> ids;
  final Ids<PathKey> paths;

  PolicyEntries(Domain domain, Node node) {
    this.domain = domain;
    this.node = node;
    pushes = new Pushes(domain, node);
    policies = domain.network.policiesOf(node.name());
    ids = new Ids<>(Lists.transform(policies, Policy::name), 1, 0xff_ffff, "policies");
    List<PathKey> keys = new ArrayList<>();
    for (Policy policy : policies) {
      policy.candidatePaths().forEach(path -> keys.add(new PathKey(policy.name(), path.name())));
    }
    paths = PathKind.CANDIDATE.number(keys);
  }

  void addAll(LiveState state, RouteEntries routes, List<Entity> out) {
    Set<String> inBothForms = new HashSet<>();
    for (Sid sid : node.sids()) {
      if (sid.behavior() instanceof Behavior.Binding binding
          && binding.reduced() != isReduced(domain.network.policy(binding.policy()))) {
        inBothForms.add(binding.policy());
      }
    }
    for (Policy policy : policies) {
      out.add(activePath(policy, state));
      addLists(policy, isReduced(policy), out);
      if (inBothForms.contains(policy.name())) {
        addLists(policy, !isReduced(policy), out);
      }
    }
    addSteering(routes, out);
  }

  private static boolean isReduced(Policy policy) {
    return policy.reduced() && policy.dataPlane() == Policy.DataPlane.SRV6;
  }

  private void addLists(Policy policy, boolean reduced, List<Entity> out) {
    for (CandidatePath path : policy.candidatePaths()) {
      int id = paths.of(new PathKey(policy.name(), path.name()));
      for (int i = 0; i < path.lists().size(); i++) {
        out.add(Pushes.entry(id, i, reduced, push(policy, path.lists().get(i), reduced)));
      }
    }
  }

  private SegmentListTable.Action push(Policy policy, SegmentList list, boolean reduced) {
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      return pushes.labels(Segment.labels(list.segments()));
    }
    List<Ip6Address> path = Segment.addresses(list.segments());
    return pushes.segments(policy.compressed() ? domain.network.compress(path) : path, reduced);
  }

  private void addSteering(RouteEntries routes, List<Entity> out) {
    Map<Vrf, PrefixMap<Policy>> steered = new HashMap<>();
    for (Policy policy : policies) {
      for (Steering steering : policy.steering()) {
        if (steering instanceof Steering.ByPrefix by) {
          steered.computeIfAbsent(by.vrf(), unused -> new PrefixMap<>()).put(by.prefix(), policy);
          Actions.Steer steer =
              new Actions.Steer(ids.of(policy.name()), isReduced(policy), serviceSid(steering));
          out.add(steering(by.vrf(), by.prefix(), steer));
        }
      }
    }
    // A wide prefix must catch neither what ends here nor other nodes' tunnels passing through.
    Set<Entity> exempt = new LinkedHashSet<>();
    BiConsumer<Vrf, IpPrefix> spare =
        (vrf, prefix) -> {
          PrefixMap<Policy> table = steered.get(vrf);
          if (table != null && !table.has(prefix) && table.covering(prefix).isPresent()) {
            exempt.add(steering(vrf, prefix, new Actions.RouteInstead()));
          }
        };
    routes.forEachOwn(spare);
    for (IpPrefix wide : steered.getOrDefault(Vrf.GLOBAL, new PrefixMap<>()).sorted().keySet()) {
      // The prefixes inside one follow it in order.
      domain.prefixes.domain().tailSet(wide).stream()
          .takeWhile(wide::contains)
          .forEach(prefix -> spare.accept(Vrf.GLOBAL, prefix));
    }
    out.addAll(exempt);
  }

  private static <A extends SteerIpv4Table.Action & SteerIpv6Table.Action> Entity steering(
      Vrf vrf, IpPrefix prefix, A action) {
    return entity(
        prefix.isIp6()
            ? SteerIpv6Table.entry(new SteerIpv6Table.Key(vrf.id(), prefix), action)
            : SteerIpv4Table.entry(new SteerIpv4Table.Key(vrf.id(), prefix), action));
  }

  private static Ip6Address serviceSid(Steering steering) {
    return steering.serviceSid().map(Pushes::wide).orElse(Ip6Address.UNSPECIFIED);
  }

  /** The ports whose frames go whole into a policy. */
  Map<Integer, Actions.L2Port> layer2Ports() {
    Map<Integer, Actions.L2Port> ports = new HashMap<>();
    for (Policy policy : policies) {
      for (Steering steering : policy.steering()) {
        if (steering instanceof Steering.ByPort by) {
          ports.put(
              by.port(),
              new Actions.L2Port(ids.of(policy.name()), isReduced(policy), serviceSid(by)));
        }
      }
    }
    return ports;
  }

  Entity activePath(Policy policy, LiveState state) {
    ActivePathTable.Action action;
    PathChoice choice = state.choice(policy.name()).orElse(null);
    if (choice instanceof PathChoice.Invalid) {
      action = policy.dropUponInvalid() ? new Actions.DropUponInvalid() : new Actions.Invalid();
    } else {
      // A choice made before a reload may name what is gone.
      action =
          Optional.ofNullable((PathChoice.Active) choice)
              .flatMap(active -> use(policy, active))
              .orElseGet(() -> use(policy, PathChoice.best(policy)).orElseThrow());
    }
    return entity(ActivePathTable.entry(new ActivePathTable.Key(ids.of(policy.name())), action));
  }

  private Optional<Actions.UsePath> use(Policy policy, PathChoice.Active choice) {
    List<SegmentList> lists = listsOf(policy, choice.candidatePath());
    int usable = 0;
    for (int i = 0; i < lists.size(); i++) {
      usable |= choice.lists().contains(lists.get(i).name()) ? 1 << i : 0;
    }
    if (usable == 0) {
      return Optional.empty();
    }
    Buckets buckets = Buckets.of(lists.stream().map(SegmentList::weight).toList());
    byte[] digits = new byte[Buckets.COUNT / 2];
    for (int bucket = 0; bucket < Buckets.COUNT; bucket++) {
      int rank = 0;
      while ((usable & (1 << buckets.member(bucket, rank))) == 0) {
        rank++;
      }
      digits[digits.length - 1 - bucket / 2] |=
          (byte) (buckets.member(bucket, rank) << (bucket % 2 * 4));
    }
    int path = paths.of(new PathKey(policy.name(), choice.candidatePath()));
    return Optional.of(new Actions.UsePath(path, ByteString.copyFrom(digits)));
  }

  private static List<SegmentList> listsOf(Policy policy, String candidatePath) {
    return policy.candidatePaths().stream()
        .filter(path -> path.name().equals(candidatePath))
        .findFirst()
        .map(CandidatePath::lists)
        .orElse(ImmutableList.of());
  }

  /** The inverse of {@link #activePath}. An entry that fits no policy or path changes nothing. */
  LiveState restore(LiveState state, TableEntry entry) {
    String policy = ids.keyOf(ActivePathTable.key(entry).policy()).orElse(null);
    if (policy == null) {
      return state;
    }
    if (!(ActivePathTable.action(entry) instanceof Actions.UsePath use)) {
      return state.withChoice(policy, PathChoice.INVALID);
    }
    PathKey path = paths.keyOf(use.path()).filter(key -> key.policy().equals(policy)).orElse(null);
    if (path == null) {
      return state;
    }
    int used = 0;
    for (byte digits : use.buckets().toByteArray()) {
      used |= (1 << (digits & 0xf)) | (1 << ((digits >> 4) & 0xf));
    }
    List<SegmentList> lists = listsOf(domain.network.policy(policy), path.name());
    List<String> names = new ArrayList<>();
    for (int i = 0; i < lists.size(); i++) {
      if ((used & (1 << i)) != 0) {
        names.add(lists.get(i).name());
      }
    }
    return names.isEmpty()
        ? state
        : state.withChoice(policy, new PathChoice.Active(path.name(), ImmutableSet.copyOf(names)));
  }
}
