package dev.segue.verifier.internal.checks;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.internal.Probe;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.Outcome;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a segment list works, without its probes: it makes the list the policy's only
 * one for a moment, and walks some of the policy's flows.
 */
final class ListChecker {
  /** More flows would differ only after the tail. */
  private static final int WITNESSES = 4;

  private final Fabric fabric;
  private final FlowChecker checker;
  private final List<ExpectedFlow> flows;

  ListChecker(Fabric fabric, FlowChecker checker, List<ExpectedFlow> flows) {
    this.fabric = fabric;
    this.checker = checker;
    this.flows = flows;
  }

  /**
   * Flows that are cut off are walked only if there are no others. Their loss is no finding, but a
   * session that stays Up over it is one.
   *
   * @param users the indexes of the flows that take the policy
   */
  ListEvidence check(ListName name, IntStream users, IntPredicate cutOff) {
    int[] all = users.toArray();
    int[] connected = IntStream.of(all).filter(cutOff.negate()).limit(WITNESSES).toArray();
    Span span = new Span(name);
    holding(
        name,
        () ->
            IntStream.of(connected.length > 0 ? connected : all)
                .limit(WITNESSES)
                .forEach(span::walk));
    return new ListEvidence(
        Optional.ofNullable(span.lost), span.delivered, span.links, span.entered);
  }

  /** Runs a task while the list is its policy's only one. */
  void holding(ListName name, Runnable task) {
    PathChoice only = new PathChoice.Active(name.path(), ImmutableSet.of(name.list()));
    fabric.during(fabric.installed().withChoice(name.policy(), only), task);
  }

  /** The node that a list's probes must reach. */
  static Optional<String> tailOf(Network network, ListName name) {
    return Probe.tailNode(network, network.policy(name.policy()), name.in(network));
  }

  /** Watches the part of each walk that lies between the headend and the tail. */
  private final class Span implements FlowListener {
    private final String policy;
    private final Optional<String> tail;
    final Set<Link> links = new HashSet<>();
    final Set<String> entered = new HashSet<>();
    ListEvidence.@Nullable Loss lost;
    OptionalInt delivered = OptionalInt.empty();
    private int flow;

    Span(ListName name) {
      policy = name.policy();
      tail = tailOf(fabric.network(), name);
    }

    void walk(int index) {
      flow = index;
      FlowResult result =
          checker.check(flows.get(index), FlowChecker.Sending.of(Set.of()).small().watchedBy(this));
      entered.addAll(result.entered());
      boolean arrives =
          !result.unfollowed()
              && result.harms().stream()
                  .allMatch(harm -> harm.outcome() == Outcome.SKIPPED_SERVICE);
      if (arrives && delivered.isEmpty() && result.entered().contains(policy)) {
        delivered = OptionalInt.of(index);
      }
    }

    @Override
    public void crossing(Trail trail) {
      int last = trail.size() - 1;
      if (isInside(trail.passed(last)) && !hasReachedTail(trail, last)) {
        trail.last().link().ifPresent(links::add);
      }
    }

    /** Probes enter no service, so a session says nothing of what is lost in one. */
    @Override
    public void harmed(Harm harm, Trail trail, @Nullable Milestone passed, int size) {
      boolean isLoss =
          harm.outcome() != Outcome.SKIPPED_SERVICE && !harm.reason().equals(Harm.SERVICE_LOST);
      int crossed = trail.size() - (harm.reason().equals(Harm.LINK_DOWN) ? 1 : 0);
      if (lost == null && isLoss && isInside(passed) && !hasReachedTail(trail, crossed)) {
        lost = new ListEvidence.Loss(flow, harm);
      }
    }

    private boolean isInside(@Nullable Milestone passed) {
      return Milestone.names(passed, Milestone.Kind.ENTERED).contains(policy);
    }

    /**
     * Whether one of the first {@code hops} has taken the packet to the tail, inside the policy.
     */
    private boolean hasReachedTail(Trail trail, int hops) {
      return IntStream.range(0, hops)
          .anyMatch(
              hop ->
                  tail.equals(Optional.of(trail.cable(hop).to().name()))
                      && isInside(trail.passed(hop)));
    }
  }
}
