package dev.segue.verifier.internal.checks;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.primitives.ImmutableIntArray;
import dev.segue.controller.bfd.BfdSession;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.ExamplePacket;
import dev.segue.verifier.internal.result.FlowCounts;
import dev.segue.verifier.internal.result.FlowDetour;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.ScenarioResult;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks one set of faults on a worker, walking again only what the faults have changed. */
final class ScenarioCheck {
  private final Worker worker;
  private final Baseline baseline;
  private final FaultSet faults;
  private final Verifier.Options options;
  private final Connectivity connectivity;
  private final FindingLog log;

  /** The worst harm of each flow that has any. */
  private final Map<Integer, Harm> harmed = new LinkedHashMap<>();

  private final List<Integer> detoured = new ArrayList<>();

  /** Of the flows that need a look, those that are not cut off. */
  private final Map<Integer, FlowResult> results = new LinkedHashMap<>();

  private int newlyHarmed;
  private int cutOff;
  private int stranded;
  private int unfollowed;

  ScenarioCheck(
      Worker worker, Baseline baseline, FaultSet faults, Verifier.Options options, FindingLog log) {
    this.worker = worker;
    this.baseline = baseline;
    this.faults = faults;
    this.options = options;
    this.log = log;
    connectivity = new Connectivity(worker.fabric.network(), faults);
  }

  /** Leaves the faults in place. */
  ScenarioResult run() {
    worker.fabric.fail(faults.ends());
    Set<String> restless =
        faults.isHealthy() ? worker.restless : worker.convergence.settle(!options.frozen());
    walkFlows();
    CacheRaces races = new CacheRaces();
    results.forEach(races::add);
    worker.convergence.cacheWrites().forEach(races::addProbe);
    results.forEach((index, result) -> judge(index, result, races));
    new SessionCheck(worker, baseline, connectivity, log).run(restless);
    return new ScenarioResult(
        faults,
        worker.fabric.controller().state(),
        ImmutableSet.copyOf(
            Maps.filterValues(
                    worker.convergence.sessions(), each -> each.verdict() != BfdSession.Verdict.UP)
                .keySet()),
        new FlowCounts(harmed.size(), newlyHarmed, detoured.size(), cutOff, stranded, unfollowed),
        log.findings(),
        log.incidents(),
        Stream.concat(sample(List.copyOf(harmed.keySet())), sample(detoured))
            .collect(toImmutableList()));
  }

  private void walkFlows() {
    BitSet affected = baseline.affectedBy(worker.changes);
    BitSet judged = baseline.alwaysJudged();
    judged.or(affected);
    for (int i = judged.nextSetBit(0); i >= 0; i = judged.nextSetBit(i + 1)) {
      ExpectedFlow flow = worker.flows.get(i);
      if (connectivity.cutsOff(flow)) {
        cutOff++;
        stranded += connectivity.hasLostAnEnd(flow) || baseline.isCutOff(i) ? 0 : 1;
      } else {
        results.put(
            i,
            affected.get(i) ? worker.flowChecker.recheck(flow, sending(i)) : baseline.resultOf(i));
      }
    }
  }

  private FlowChecker.Sending sending(int flow) {
    return FlowChecker.Sending.of(baseline.resultOf(flow).steeredInto());
  }

  private void judge(int index, FlowResult result, CacheRaces races) {
    ExpectedFlow flow = worker.flows.get(index);
    Collection<CacheRaces.Race> lost =
        races.of(
            result,
            rival -> worker.flowChecker.check(flow, sending(index).small().watchedBy(rival)));
    unfollowed += result.unfollowed() ? 1 : 0;
    if (result.harms().isEmpty() && lost.isEmpty()) {
      if (!isSameRoute(result.route(), baseline.resultOf(index).route())) {
        detoured.add(index);
      }
      return;
    }
    boolean isNew = false;
    for (Harm harm : result.harms()) {
      isNew |=
          log.addFlow(
              index,
              flow,
              harm,
              count ->
                  incident(
                      harm,
                      count,
                      worker.examples.find(
                          flow,
                          sending(index),
                          harm,
                          Optional.of(harm::isShownBy),
                          Optional.empty())));
    }
    for (CacheRaces.Race race : lost) {
      isNew |=
          log.addFlow(
              index,
              flow,
              race.harm(),
              count -> incident(race.harm(), count, exampleOf(index, race)));
    }
    newlyHarmed += isNew ? 1 : 0;
    harmed.put(
        index, result.harms().stream().findFirst().orElseGet(() -> lost.iterator().next().harm()));
  }

  private static boolean isSameRoute(ImmutableIntArray now, ImmutableIntArray before) {
    return now.equals(before)
        || (now.length() == before.length() && now.stream().allMatch(before::contains));
  }

  private ExamplePacket exampleOf(int flow, CacheRaces.Race race) {
    return worker.examples.find(
        worker.flows.get(flow),
        sending(flow).watchedBy(CacheRaces.intruding(race.rival().write())),
        race.harm(),
        Optional.of(harm -> harm.outcome() == race.harm().outcome()),
        race.rival().flow().stream().mapToObj(worker.flows::get).findFirst());
  }

  private Incident incident(Harm harm, int count, ExamplePacket example) {
    String view =
        harm.policy()
            .filter(policy -> !options.frozen() || faults.isHealthy())
            .map(policy -> worker.statusOf(policy).reason())
            .orElse("");
    return new Incident(harm.cause(), count, example, Optional.empty(), view);
  }

  /** Spread evenly, since flows to one address come together. */
  private Stream<FlowDetour> sample(List<Integer> indexes) {
    int count = Math.min(options.detours(), indexes.size());
    return IntStream.range(0, count)
        .map(i -> indexes.get((int) ((long) i * indexes.size() / count)))
        .mapToObj(
            i ->
                new FlowDetour(
                    worker.flows.get(i),
                    Optional.ofNullable(harmed.get(i)),
                    stepsOf(baseline.resultOf(i)),
                    stepsOf(requireNonNull(results.get(i)))));
  }

  private ImmutableList<FlowDetour.Step> stepsOf(FlowResult result) {
    return result.route().stream()
        .mapToObj(worker.fabric::cable)
        .map(cable -> new FlowDetour.Step(cable.from(), cable.to()))
        .collect(toImmutableList());
  }
}
