package dev.segue.mapping.plan;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Outages;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.mapping.routing.Reachability;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * The pure function from a network and its live state to each switch's wanted entries. Entries use
 * the ids of {@link Tables#p4info} and are in canonical form. A planner is safe to share.
 */
public final class Planner {
  /** Enough for the states on both sides of a change, and for callers that lag behind it. */
  private static final int TOPOLOGIES_KEPT = 4;

  private final SharedPlan shared;
  private final Map<String, NodePlan> plans = new ConcurrentHashMap<>();
  private final LoadingCache<Outages, Reachability> topologies;

  private Planner(Network network) {
    shared = new SharedPlan(network);
    Prefixes prefixes = shared.prefixes;
    topologies =
        CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumSize(TOPOLOGIES_KEPT)
            .build(CacheLoader.from(outages -> new Reachability(network, prefixes, outages)));
  }

  public static Planner of(Network network) {
    return new Planner(network);
  }

  public Network network() {
    return shared.network;
  }

  /**
   * Why a node's entries do not fit its pipeline, in words for the operator; empty if they do. It
   * holds for every live state. The other methods may fail on a network that has such a problem.
   */
  public ImmutableList<String> problems(String node, P4Info pipeline) {
    try {
      return Capacity.problems(
          node, plan(node).tableUse(reachability(LiveState.HEALTHY)), pipeline);
    } catch (LimitException e) {
      return ImmutableList.of("node " + node + " does not fit its pipeline: " + e.getMessage());
    }
  }

  /** Every table entry and meter of a node, apart from its relay mappings. */
  public ImmutableList<Entity> entries(String node, LiveState state) {
    return plan(node).entries(state, reachability(state));
  }

  /**
   * The entries that many nodes have in common, which are most of a large plan. {@link #entries}
   * returns these very objects, so what a caller derives from one can be kept by identity.
   */
  public ImmutableList<Entity> sharedEntries() {
    return ImmutableList.<Entity>builder()
        .addAll(shared.edge())
        .addAll(Lists.transform(shared.routes(), SharedPlan.Remote::route))
        .build();
  }

  /** The one entry that a policy's choice decides. Its counter counts the policy's traffic. */
  public Entity activePath(Policy policy, LiveState state) {
    return plan(policy.headend()).policies.activePath(policy, state);
  }

  public Reachability reachability(LiveState state) {
    return topologies.getUnchecked(state.outages());
  }

  /**
   * What to write on each node that a change of state affects. Only the entries that depend on what
   * changed are worked out.
   */
  public ImmutableMap<String, Delta> changes(LiveState before, LiveState after) {
    return new DeltaPlanner(this, before, after).find();
  }

  /**
   * The state with what these switches' entries show: each policy's choice, each instance's state,
   * learned addresses, and the links that routes avoid. What they do not show is left as it is.
   *
   * @param installed the entities read from each of some nodes
   */
  public LiveState restore(LiveState state, Map<String, ? extends Iterable<Entity>> installed) {
    return LiveStateDecoder.of(this, shared, state, installed);
  }

  /** What an entry's numeric key stands for in the file, such as {@code policy A-D}. */
  public Optional<String> subject(String node, Entity entry) {
    TableEntry row = entry.getTableEntry();
    return row.getIsDefaultAction() ? Optional.empty() : plan(node).subject(row);
  }

  NodePlan plan(String node) {
    return plans.computeIfAbsent(node, name -> new NodePlan(shared, network().node(name)));
  }
}
