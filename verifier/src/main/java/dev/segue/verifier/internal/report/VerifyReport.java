package dev.segue.verifier.internal.report;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.yaml.Position;
import dev.segue.simulator.testbed.End;
import dev.segue.verifier.internal.result.FlowDetour;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.Phrases;
import dev.segue.verifier.internal.result.RunScope;
import dev.segue.verifier.internal.result.ScenarioResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;

/** Sums up a run as its results come. It keeps no finding, so that a long run fits in memory. */
public final class VerifyReport implements Consumer<ScenarioResult> {
  private static final int INCIDENTS_KEPT = 5;
  private static final int MOVES_KEPT = 10;
  private static final int SCENARIOS_WITH_ALL_DETOURS = 1_000;
  private static final int DETOURS_OF_LATER_PAIRS = 4;

  private final RunScope scope;
  private final Function<Place, Optional<Position>> positions;
  private final List<ScenarioSummary> scenarios = new ArrayList<>();
  private final Map<Harm, Cause> causes = new LinkedHashMap<>();
  private LiveState healthy = LiveState.HEALTHY;

  /**
   * @param positions where the network file declares each named part
   */
  public VerifyReport(RunScope scope, Function<Place, Optional<Position>> positions) {
    this.scope = scope;
    this.positions = positions;
  }

  @Override
  public void accept(ScenarioResult result) {
    healthy = result.faults().isHealthy() ? result.state() : healthy;
    for (Incident incident : result.incidents()) {
      causes
          .computeIfAbsent(incident.cause(), key -> new Cause(result, incident))
          .add(result, incident);
    }
    List<String> moves = scope.frozen() ? List.of() : movesTo(result.state());
    // There may be 50,000 pairs, and one that adds nothing to its single faults has no tale to
    // tell.
    boolean detailed =
        result.faults().faults().size() < 2
            || !result.incidents().isEmpty()
            || scenarios.size() == 1;
    scenarios.add(
        new ScenarioSummary(
            result.faults(),
            result.counts(),
            result.findings().size(),
            result.incidents().stream().mapToInt(Incident::count).sum(),
            result.incidents().size(),
            ImmutableList.copyOf(Iterables.limit(result.incidents(), INCIDENTS_KEPT)),
            ImmutableList.copyOf(Iterables.limit(moves, detailed ? MOVES_KEPT : 0)),
            moves.size(),
            detailed ? detoursToKeep(result) : ImmutableList.of()));
  }

  /** The detours of 50,000 pairs would not fit the heap. */
  private ImmutableList<FlowDetour> detoursToKeep(ScenarioResult result) {
    return result.faults().faults().size() < 2 || scenarios.size() < SCENARIOS_WITH_ALL_DETOURS
        ? result.detours()
        : ImmutableList.copyOf(Iterables.limit(result.detours(), DETOURS_OF_LATER_PAIRS));
  }

  public RunScope scope() {
    return scope;
  }

  /** In the order of the run, so the healthy network is first. */
  public List<ScenarioSummary> scenarios() {
    return scenarios;
  }

  public List<Cause> causes() {
    return ImmutableList.sortedCopyOf(Cause.WORST_FIRST, causes.values());
  }

  public long findings() {
    return scenarios.stream().mapToLong(ScenarioSummary::findings).sum();
  }

  /** Pairs of a flow and a scenario in which it has no physical path. */
  public long cutOff() {
    return scenarios.stream().mapToLong(each -> each.counts().cutOff()).sum();
  }

  /** The single faults that harm or cut off flows which do not end at them, worst first. */
  public List<ScenarioSummary> singlePointsOfFailure() {
    return scenarios.stream()
        .filter(each -> each.faults().faults().size() == 1)
        .filter(each -> each.counts().stranded() + each.counts().newlyHarmed() > 0)
        .sorted(
            Comparator.comparing(each -> -each.counts().stranded() - each.counts().newlyHarmed()))
        .toList();
  }

  public Optional<Position> positionOf(String policy) {
    return positions.apply(Place.of(Place.Kind.POLICY, policy));
  }

  /** As in {@code policy A-D (network.yaml:45)}. */
  public String cite(String policy) {
    return "policy "
        + policy
        + positionOf(policy).map(at -> " (" + at.file() + ":" + at.line() + ")").orElse("");
  }

  private List<String> movesTo(LiveState state) {
    List<String> moves = new ArrayList<>();
    for (String policy : new TreeSet<>(state.policiesChangedSince(healthy))) {
      moves.add(
          "policy "
              + policy
              + (state.choice(policy).orElseThrow() instanceof PathChoice.Active active
                  ? " is on path "
                      + active.candidatePath()
                      + ", "
                      + Phrases.some("list", "lists", active.lists())
                  : " is invalid"));
    }
    for (String service : new TreeSet<>(state.servicesChangedSince(healthy))) {
      scope
          .network()
          .service(service)
          .attachments()
          .filter(each -> state.instance(each) != healthy.instance(each))
          .forEach(
              each ->
                  moves.add(
                      "service "
                          + End.of(each)
                          + " is "
                          + Words.spelling(state.instance(each))
                          + " at "
                          + each.node()));
    }
    return moves;
  }
}
