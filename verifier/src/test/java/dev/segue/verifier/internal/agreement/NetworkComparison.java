package dev.segue.verifier.internal.agreement;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.scenario.Player;
import dev.segue.simulator.scenario.Scenario;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.report.Cause;
import dev.segue.verifier.internal.report.ScenarioWriter;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.ScenarioResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Verifies a random network, then plays random ones of its scenarios in one simulation. */
final class NetworkComparison implements AutoCloseable {
  private static final Duration SETTLING = Duration.ofSeconds(15);

  /** A busy machine can disturb a comparison, but only a real disagreement is there every time. */
  private static final int ATTEMPTS = 3;

  /** One run of the verifier. */
  private record Run(VerifyReport report, List<ScenarioResult> results, List<ExpectedFlow> flows) {}

  private final Network network;
  private final Duration interval;
  private final Dice dice;
  private final Multiset<String> tally;
  private final Run live;
  private final Run frozen;
  private final Prediction healthy;
  private final Testbed testbed;
  private final Simulation simulation;
  private final AtomicInteger events = new AtomicInteger();
  private final List<String> disagreements = new ArrayList<>();

  NetworkComparison(
      RandomNetwork random, SwitchKind kind, Duration interval, Multiset<String> tally)
      throws InterruptedException {
    this.interval = interval;
    this.tally = tally;
    network = random.network();
    dice = new Dice(-random.seed());
    List<FaultSet> all =
        new FaultSets(network, Link::name).each(EnumSet.allOf(FaultClass.class), 2);
    List<FaultSet> scenarios =
        new ArrayList<>(all.stream().filter(each -> each.faults().size() < 2).toList());
    scenarios.addAll(
        dice.shuffled(all.subList(scenarios.size(), all.size())).subList(0, scenarios.size() / 2));
    live = verify(scenarios, false);
    frozen = verify(scenarios, true);
    healthy = new Prediction(network, live.results.get(0), false);
    testbed = Testbed.start(network, kind);
    testbed.listen(seen -> events.addAndGet(seen instanceof Observation.Changed ? 1 : 0));
    simulation = Simulation.of(testbed);
  }

  private Run verify(List<FaultSet> scenarios, boolean frozen) throws InterruptedException {
    try (Verifier verifier =
        new Verifier(network, Link::name, new Verifier.Options(frozen, 0, 1))) {
      VerifyReport report = new VerifyReport(verifier.scope(), place -> Optional.empty());
      List<ScenarioResult> results = new ArrayList<>();
      verifier.run(scenarios, report.andThen(results::add));
      return new Run(report, results, verifier.flows());
    }
  }

  /**
   * Compares the healthy network, {@code count} scenarios with the controller, half as many without
   * it, and a saved scenario of each sort. Returns the disagreements.
   */
  List<String> run(int count) throws InterruptedException, InvalidFileException {
    simulation.awaitReady();
    compare(healthy);
    for (ScenarioResult result : pick(live, count)) {
      compare(new Prediction(network, result, false));
      recover();
    }
    if (playSaved(live)) {
      recover();
    }
    if (healthy.leftToChance().isEmpty()) {
      playSaved(frozen);
      simulation.stopController();
      for (ScenarioResult result : pick(frozen, (count + 1) / 2)) {
        compare(new Prediction(network, result, true));
      }
    }
    return disagreements;
  }

  /** Half of them have findings of their own, if there are so many. */
  private List<ScenarioResult> pick(Run run, int count) {
    List<ScenarioResult> all = dice.shuffled(run.results.subList(1, run.results.size()));
    return Stream.concat(
            all.stream().filter(each -> !each.incidents().isEmpty()).limit((count + 1) / 2),
            all.stream())
        .distinct()
        .limit(count)
        .toList();
  }

  private void compare(Prediction prediction) throws InterruptedException {
    FaultSet faults = prediction.result.faults();
    setFaults(faults);
    List<String> found = List.of();
    Multiset<String> counted = HashMultiset.create();
    int port = dice.between(1024, 32_000);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      counted.clear();
      found = disagreementsWith(prediction, port, counted);
      if (found.isEmpty()) {
        break;
      }
      tally.add("comparisons repeated");
    }
    tally.addAll(counted);
    tally.add(
        "scenarios with "
            + faults.faults().size()
            + " faults"
            + (prediction.frozen ? " and no controller" : ""));
    found.forEach(
        each ->
            disagreements.add(faults + (prediction.frozen ? ", no controller: " : ": ") + each));
  }

  private List<String> disagreementsWith(Prediction prediction, int port, Multiset<String> counted)
      throws InterruptedException {
    if (!prediction.frozen) {
      Set<String> chancy = prediction.leftToChance();
      ControllerView wanted = prediction.controller();
      if (!settlesOn(wanted, chancy)) {
        return List.of(
            "verify and simulate differ: " + Maps.difference(wanted.beliefs(), view().beliefs()));
      } else if (!chancy.isEmpty() && !settlesOn(wanted, Set.of())) {
        counted.add("scenarios in which a probe's random port chose another state");
        return List.of();
      }
      prediction.result.findings().stream()
          .filter(each -> each.session().isPresent())
          .forEach(
              each ->
                  counted.add(
                      "findings whose session agrees: " + each.harm().outcome().spelling()));
    }
    int before = events.get();
    List<String> found = new ArrayList<>();
    for (ExpectedFlow flow : live.flows) {
      if (flow.sender().isPresent()) {
        found.addAll(new FlowComparison(simulation, prediction, flow, counted).run(port++));
      }
    }
    if (events.get() != before && !prediction.frozen && !view().equals(prediction.controller())) {
      found.add("the controller did not stay in the state");
    }
    return found;
  }

  /** A state may be passed on the way to another, so it must also last for two detection times. */
  private boolean settlesOn(ControllerView wanted, Set<String> ignored)
      throws InterruptedException {
    Simulation.Condition agrees = () -> view().without(ignored).equals(wanted.without(ignored));
    for (int attempt = 0; attempt < 10 && simulation.await(agrees, SETTLING); attempt++) {
      int before = events.get();
      if (!simulation.await(() -> events.get() != before, interval.multipliedBy(6))
          && agrees.holds()) {
        return true;
      }
    }
    return false;
  }

  private ControllerView view() {
    return ControllerView.of(simulation.controller());
  }

  private void setFaults(FaultSet faults) {
    testbed.faults().forEach(fault -> testbed.setFailed(fault, false));
    faults.faults().forEach(fault -> testbed.setFailed(fault, true));
  }

  private void recover() throws InterruptedException {
    setFaults(FaultSet.HEALTHY);
    if (!settlesOn(healthy.controller(), healthy.leftToChance())) {
      disagreements.add(
          "after a repair: " + Maps.difference(healthy.controller().beliefs(), view().beliefs()));
    }
  }

  /** Plays what {@code --save} writes for one cause, whose last expectation must then fail. */
  private boolean playSaved(Run run) throws InterruptedException, InvalidFileException {
    for (Cause cause : dice.shuffled(run.report.causes())) {
      Optional<String> text = ScenarioWriter.of(run.report, cause);
      if (text.isEmpty()) {
        continue;
      }
      Scenario scenario = Scenario.parse("saved.yaml", text.get(), network);
      if (isCertain(run, cause)) {
        // Hosts must not start with the path MTUs of an earlier scenario.
        testbed.rewire(network);
        try (Player player = new Player(testbed, (step, line) -> {})) {
          if (player.play(scenario, simulation) == 0) {
            disagreements.add("this saved scenario passes:\n" + text.get());
          }
        }
        tally.add("saved scenarios played");
        return true;
      }
    }
    return false;
  }

  /** Whether every play must show the finding, rather than a lucky one. */
  private boolean isCertain(Run run, Cause cause) {
    Harm harm = cause.worst().cause();
    ScenarioResult result =
        run.results.stream()
            .filter(each -> each.faults().equals(cause.faults()))
            .findFirst()
            .orElseThrow();
    return harm.outcome().isAboutTraffic()
        && !harm.reason().equals(Harm.SHARED_CACHE)
        && new Prediction(network, result, run.report.scope().frozen()).leftToChance().isEmpty();
  }

  @Override
  public void close() {
    simulation.close();
  }
}
