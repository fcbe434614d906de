package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.internal.BestEffort;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A headend's policies: all their lists, and the ones in use. */
final class PolicyEntries {
  /** Names an {@code active_path} entry that the planner adds. It never equals a policy's name. */
  private record Derived(String name) {
    @Override
    public String toString() {
      return name;
    }
  }

  private record PathKey(Object policy, String name) {
    @Override
    public String toString() {
      return "policy " + policy + ", path " + name;
    }
  }

  private final SharedPlan shared;
  private final Node node;
  private final SegmentListEntries segmentLists;
  private final List<Policy> policies;
  private final CacheOwners owners;

  /**
   * The inflows that must stay off some list of their policy. Each has an entry of its own, so that
   * no order of writes can put it on one.
   */
  private final SetMultimap<String, Inflow> restricted = LinkedHashMultimap.create();

  private final Set<BestEffort> bestEfforts = new LinkedHashSet<>();
  final Ids<Object> ids;
  final Ids<PathKey> paths;

  PolicyEntries(SharedPlan shared, Node node) {
    this.shared = shared;
    this.node = node;
    segmentLists = new SegmentListEntries(shared, node);
    policies = shared.network.policiesOf(node.name());
    owners = CacheOwners.of(shared.network);
    List<Object> names = new ArrayList<>(Lists.transform(policies, Policy::name));
    for (Inflow inflow : owners.barred().rowKeySet()) {
      if (shared.network.policy(inflow.policy()).headend().equals(node.name())) {
        restricted.put(inflow.policy(), inflow);
        names.add(nameOf(inflow));
      }
    }
    List<PathKey> keys = new ArrayList<>();
    for (Policy policy : policies) {
      policy.candidatePaths().forEach(path -> keys.add(new PathKey(policy.name(), path.name())));
      for (Steering rule : policy.steering()) {
        BestEffort.of(shared.network, policy, rule).ifPresent(bestEfforts::add);
      }
    }
    for (BestEffort way : bestEfforts) {
      names.add(nameOf(way));
      keys.add(pathOf(way));
    }
    ids = new Ids<>(names, 1, 0xff_ffff, "policies");
    paths = PathKind.CANDIDATE.number(keys);
  }

  void addAll(LiveState state, List<Entity> out) {
    Set<String> inBothForms = new HashSet<>();
    for (Sid sid : node.sids()) {
      Behaviors.binding(sid.behavior())
          .filter(
              binding -> binding.reduced() != isReduced(shared.network.policy(binding.policy())))
          .ifPresent(binding -> inBothForms.add(binding.policy()));
    }
    for (Policy policy : policies) {
      addActivePaths(policy, state, out);
      addLists(policy, isReduced(policy), out);
      if (inBothForms.contains(policy.name())) {
        addLists(policy, !isReduced(policy), out);
      }
    }
    bestEfforts.forEach(way -> addBestEffort(way, out));
  }

  static boolean isReduced(Policy policy) {
    return policy.reduced() && policy.dataPlane() == Policy.DataPlane.SRV6;
  }

  private void addLists(Policy policy, boolean reduced, List<Entity> out) {
    for (CandidatePath path : policy.candidatePaths()) {
      int id = paths.of(new PathKey(policy.name(), path.name()));
      for (int i = 0; i < path.lists().size(); i++) {
        out.add(
            SegmentListEntries.entry(id, i, reduced, push(policy, path.lists().get(i), reduced)));
      }
    }
  }

  private SegmentListTable.Action push(Policy policy, SegmentList list, boolean reduced) {
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      return segmentLists.labels(Segment.labels(list.segments()));
    }
    List<Ip6Address> path = Segment.addresses(list.segments());
    return segmentLists.segments(
        policy.compressed() ? shared.network.compress(path) : path, reduced);
  }

  /** The id under which an inflow enters its policy. */
  int idOf(Inflow inflow) {
    return ids.of(
        restricted.containsEntry(inflow.policy(), inflow) ? nameOf(inflow) : inflow.policy());
  }

  int idOf(BestEffort way) {
    return ids.of(nameOf(way));
  }

  private static Derived nameOf(Inflow inflow) {
    return new Derived(inflow.policy() + " for " + inflow.describe());
  }

  private static Derived nameOf(BestEffort way) {
    return new Derived("of best effort to " + way.target());
  }

  private static PathKey pathOf(BestEffort way) {
    return new PathKey(nameOf(way), "shortest");
  }

  private void addBestEffort(BestEffort way, List<Entity> out) {
    int path = paths.of(pathOf(way));
    SegmentListTable.Action push =
        Cases.match(
            way.segments().get(0),
            srv6 -> segmentLists.segments(Segment.addresses(way.segments()), true),
            mpls -> segmentLists.labels(Segment.labels(way.segments())));
    out.add(SegmentListEntries.entry(path, 0, false, push));
    out.add(
        entry(
            idOf(way),
            new Actions.UsePath(path, ByteString.copyFrom(new byte[Buckets.COUNT / 2]))));
  }

  static boolean isInvalid(Policy policy, LiveState state) {
    return state.choice(policy.name()).orElse(null) instanceof PathChoice.Invalid;
  }

  /** The entries that the policy's choice decides: its own, and one for each restricted inflow. */
  void addActivePaths(Policy policy, LiveState state, List<Entity> out) {
    out.add(activePath(policy, state));
    for (Inflow inflow : restricted.get(policy.name())) {
      out.add(
          entry(idOf(inflow), action(policy, state, list -> owners.bar(inflow, list).isEmpty())));
    }
  }

  Entity activePath(Policy policy, LiveState state) {
    return entry(ids.of(policy.name()), action(policy, state, list -> true));
  }

  private static Entity entry(int policy, ActivePathTable.Action action) {
    return entity(ActivePathTable.entry(new ActivePathTable.Key(policy), action));
  }

  private ActivePathTable.Action action(
      Policy policy, LiveState state, Predicate<SegmentList> allowed) {
    if (isInvalid(policy, state)) {
      return policy.dropUponInvalid() ? new Actions.DropUponInvalid() : new Actions.Invalid();
    }
    // A choice made before a reload may name what is gone.
    PathChoice.Active choice =
        state
            .choice(policy.name())
            .map(PathChoice.Active.class::cast)
            .filter(
                active ->
                    listsOf(policy, active.candidatePath()).stream()
                        .anyMatch(list -> active.lists().contains(list.name())))
            .orElseGet(() -> PathChoice.best(policy));
    return use(policy, choice, allowed);
  }

  private ActivePathTable.Action use(
      Policy policy, PathChoice.Active choice, Predicate<SegmentList> allowed) {
    List<SegmentList> lists = listsOf(policy, choice.candidatePath());
    int usable = 0;
    for (int i = 0; i < lists.size(); i++) {
      usable |=
          choice.lists().contains(lists.get(i).name()) && allowed.test(lists.get(i)) ? 1 << i : 0;
    }
    if (usable == 0) {
      return new Actions.DropUponInvalid();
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
    return new Actions.UsePath(path, ByteString.copyFrom(digits));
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
    if (!(ids.keyOf(ActivePathTable.key(entry).policy()).orElse(null) instanceof String policy)) {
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
    List<SegmentList> lists = listsOf(shared.network.policy(policy), path.name());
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
