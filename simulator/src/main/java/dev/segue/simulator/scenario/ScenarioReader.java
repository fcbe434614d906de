package dev.segue.simulator.scenario;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.mapping.yaml.YamlDocument;
import dev.segue.simulator.testbed.Fault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads a scenario file, and the steps that send nothing and expect nothing. */
final class ScenarioReader {
  private static final int MOST_STEPS = 100_000;
  private static final String[] KEYWORDS =
      Arrays.stream(StepKind.values()).map(Words::spelling).toArray(String[]::new);

  private final Scope scope;
  private final TrafficReader traffic;
  private final ExpectationReader expectations;

  ScenarioReader(Network network, Path file) {
    scope = new Scope(network);
    traffic = new TrafficReader(scope, file);
    expectations = new ExpectationReader(scope);
  }

  Scenario read(YamlDocument document) throws InvalidFileException {
    Mapping file = document.root().mapping("a scenario", "version", "title", "templates", "steps");
    file.get("version").oneOf(List.of(1), String::valueOf);
    Optional<String> title = Scope.prose(file.get("title"));
    List<Value> items = file.require("steps").list();
    ImmutableList.Builder<Step> steps = ImmutableList.builder();
    if (items.size() > MOST_STEPS) {
      file.get("steps").error("a scenario has at most " + MOST_STEPS + " steps");
    } else {
      items.forEach(item -> step(item, document).ifPresent(steps::add));
    }
    document.throwIfErrors();
    return new Scenario(title, steps.build(), traffic.captures());
  }

  private Optional<Step> step(Value item, YamlDocument document) {
    int errors = document.errorCount();
    Mapping step = item.mapping("a step", KEYWORDS);
    List<StepKind> kinds =
        Arrays.stream(StepKind.values()).filter(kind -> step.has(Words.spelling(kind))).toList();
    if (kinds.isEmpty() && document.errorCount() == errors) {
      item.error("a step needs one of " + Words.oneOf(List.of(KEYWORDS)));
    } else if (kinds.size() > 1) {
      item.error("a step does one thing; start each of its keys with its own '- '");
    }
    return kinds.size() == 1
        ? step(kinds.get(0), step.get(Words.spelling(kinds.get(0))))
        : Optional.empty();
  }

  private Optional<Step> step(StepKind kind, Value value) {
    if (kind == StepKind.DRAIN || kind == StepKind.UNDRAIN || kind == StepKind.MARK) {
      scope.needsController(value, "nothing takes this request");
    }
    return switch (kind) {
      case SAY -> value.text().map(text -> new Step(kind, Scope.paragraphs(text), stage -> {}));
      case SEND -> traffic.send(value);
      case PING -> traffic.ping(value);
      case REPLAY -> traffic.replay(value);
      case FLOW -> traffic.flow(value);
      case STOP -> traffic.stop(value);
      case FAIL -> fault(value).map(this::fail);
      case RESTORE -> fault(value).map(fault -> restore(fault, value));
      case RESTART -> value.lookup("node", scope.network.nodes()).map(ScenarioReader::restart);
      case DRAIN, UNDRAIN -> value.lookup("service", scope.services).map(of -> drain(kind, of));
      case MARK -> mark(value.mapping("a mark", "service", "health"));
      case WAIT -> value.duration(Duration.ZERO, Scope.LONGEST_WAIT).map(ScenarioReader::pause);
      case EXPECT -> expectations.read(value);
      case CONTROLLER ->
          value
              .oneOf(List.of("stop", "start"), word -> word)
              .map(word -> controller(word.equals("start"), value));
    };
  }

  private Optional<Fault> fault(Value value) {
    if (!value.isMapping()) {
      return value.lookup("port in use, node, host or service", scope.faults);
    }
    Mapping map = value.mapping("a one-way fault", "from", "to");
    if (map.has("from") == map.has("to")) {
      value.error("a one-way fault has either 'from' or 'to', as in {from: \"B:2\"}");
      return Optional.empty();
    }
    Fault.Direction direction = map.has("from") ? Fault.Direction.FROM : Fault.Direction.TO;
    return map.get(Words.spelling(direction))
        .parse(name -> Fault.oneWay(scope.faults, direction, name));
  }

  private Step controller(boolean starts, Value at) {
    if (scope.controllerRuns == starts) {
      at.error(
          starts
              ? "the controller is running; stop it first"
              : "the controller is stopped already");
    }
    scope.controllerRuns = starts;
    return starts
        ? new Step(StepKind.CONTROLLER, "A new controller starts", Stage::startController)
        : new Step(StepKind.CONTROLLER, "The controller stops", Stage::stopController);
  }

  private Step fail(Fault fault) {
    scope.failed.add(fault);
    return new Step(
        StepKind.FAIL,
        "The " + fault + " fails, silently",
        stage -> stage.testbed().setFailed(fault, true));
  }

  private Step restore(Fault fault, Value at) {
    if (!scope.failed.remove(fault)) {
      at.error("the " + fault + " has not failed; restore what an earlier step fails");
    }
    return new Step(
        StepKind.RESTORE,
        "The " + fault + " is repaired",
        stage -> stage.testbed().setFailed(fault, false));
  }

  private static Step restart(Node node) {
    return new Step(
        StepKind.RESTART,
        "The switch of " + node.name() + " restarts, empty",
        stage -> stage.restart(node.name()));
  }

  private static Step drain(StepKind kind, Scope.Instances of) {
    boolean drained = kind == StepKind.DRAIN;
    return new Step(
        kind,
        "An operator " + (drained ? "drains " : "undrains ") + of,
        stage -> {
          stage.controller().drain(of.service(), of.instance(), drained);
          stage.await(() -> true, Duration.ZERO);
        });
  }

  private Optional<Step> mark(Mapping map) {
    Optional<Scope.Instances> instances = map.require("service").lookup("service", scope.services);
    Optional<Marks.Health> health = map.require("health").keyword(Marks.Health.class);
    return instances.flatMap(of -> health.map(verdict -> mark(of, verdict)));
  }

  private static Step mark(Scope.Instances of, Marks.Health health) {
    return new Step(
        StepKind.MARK,
        "A health check marks " + of + " " + Words.spelling(health),
        stage -> {
          stage.controller().setHealth(of.service(), of.instance(), health);
          stage.await(() -> true, Duration.ZERO);
        });
  }

  private static Step pause(Duration length) {
    return new Step(
        StepKind.WAIT, "Wait " + DurationText.format(length), stage -> stage.pause(length));
  }
}
