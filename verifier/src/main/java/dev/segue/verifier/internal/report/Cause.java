package dev.segue.verifier.internal.report;

import dev.segue.mapping.live.LiveState;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.ScenarioResult;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The findings that have one fix, over all scenarios. */
public final class Cause {
  static final Comparator<Cause> WORST_FIRST =
      Comparator.comparing((Cause each) -> each.worst.cause().outcome())
          .thenComparing(each -> !each.faults.isHealthy())
          .thenComparing(each -> -each.total);

  private final Map<FaultSet, Integer> counts = new LinkedHashMap<>();
  private FaultSet faults;
  private LiveState state;
  private Incident worst;
  private long total;

  Cause(ScenarioResult first, Incident incident) {
    faults = first.faults();
    state = first.state();
    worst = incident;
  }

  void add(ScenarioResult result, Incident incident) {
    counts.put(result.faults(), incident.count());
    total += incident.count();
    if (result.faults().faults().size() == faults.faults().size()
        && incident.count() > worst.count()) {
      faults = result.faults();
      state = result.state();
      worst = incident;
    }
  }

  /** Of the scenarios with the fewest faults, the one that harms the most. */
  public FaultSet faults() {
    return faults;
  }

  /** The controller's state in that scenario. */
  public LiveState state() {
    return state;
  }

  /** The findings in that scenario. */
  public Incident worst() {
    return worst;
  }

  /** How many flows or sessions each scenario harms: the fewest faults first, and then the most. */
  public List<Map.Entry<FaultSet, Integer>> scenarios() {
    return counts.entrySet().stream()
        .sorted(
            Comparator.comparing(
                    (Map.Entry<FaultSet, Integer> each) -> each.getKey().faults().size())
                .thenComparing(each -> -each.getValue()))
        .toList();
  }
}
