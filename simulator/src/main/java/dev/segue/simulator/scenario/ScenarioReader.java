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

/**
 * Reads a scenario file. {@link TrafficReader} reads the steps that send packets, and {@link
 * ExpectationReader} the {@code expect} steps.
 */
final class ScenarioReader {
  private static final int MAX_STEPS = 100_000;
  private static final String[] KEYWORDS =
      Arrays.stream(StepKind.values()).map(Words::spelling).toArray(String[]::new);

  private final ParseState parseState;
  private final TrafficReader traffic;
  private final ExpectationReader expectations;

  ScenarioReader(Network network, Path file) {
    parseState = new ParseState(network);
    traffic = new TrafficReader(parseState, file);
    expectations = new ExpectationReader(parseState);
  }

  Scenario read(YamlDocument document) throws InvalidFileException {
    Mapping file = document.root().mapping("a scenario", "version", "title", "templates", "steps");
    file.get("version").oneOf(List.of(1), String::valueOf);
    Optional<String> title = PrintableText.oneLine(file.get("title"));
    List<Value> items = file.require("steps").list();
    ImmutableList.Builder<ScenarioStep> steps = ImmutableList.builder();
    if (items.size() > MAX_STEPS) {
      file.get("steps").error("a scenario has at most " + MAX_STEPS + " steps");
    } else {
      items.forEach(item -> step(item, document).ifPresent(steps::add));
    }
    document.throwIfErrors();
    return new Scenario(title, steps.build(), traffic.captures());
  }

  private Optional<ScenarioStep> step(Value item, YamlDocument document) {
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

  private Optional<ScenarioStep> step(StepKind kind, Value value) {
    if (kind == StepKind.DRAIN || kind == StepKind.UNDRAIN || kind == StepKind.MARK) {
      parseState.requireController(value, "nothing takes this request");
    }
    return switch (kind) {
      case SAY ->
          value
              .text()
              .map(text -> new ScenarioStep(kind, PrintableText.multiline(text), context -> {}));
      case SEND -> traffic.send(value);
      case PING -> traffic.ping(value);
      case REPLAY -> traffic.replay(value);
      case FLOW -> traffic.flow(value);
      case STOP -> traffic.stop(value);
      case FAIL -> fault(value).map(this::fail);
      case RESTORE -> fault(value).map(fault -> restore(fault, value));
      case RESTART -> value.lookup("node", parseState.network.nodes()).map(ScenarioReader::restart);
      case DRAIN, UNDRAIN ->
          value.lookup("service", parseState.services).map(of -> drain(kind, of));
      case MARK -> mark(value.mapping("a mark", "service", "health"));
      case WAIT -> value.duration(Duration.ZERO, ParseState.MAX_WAIT).map(ScenarioReader::pause);
      case EXPECT -> expectations.read(value);
      case CONTROLLER ->
          value
              .oneOf(List.of("stop", "start"), word -> word)
              .map(word -> controller(word.equals("start"), value));
    };
  }

  private Optional<Fault> fault(Value value) {
    if (!value.isMapping()) {
      return value.lookup("port in use, risk group, node, host or service", parseState.faults);
    }
    Mapping map = value.mapping("a one-way fault", "from", "to");
    if (map.has("from") == map.has("to")) {
      value.error("a one-way fault has either 'from' or 'to', as in {from: \"B:2\"}");
      return Optional.empty();
    }
    Fault.Direction direction = map.has("from") ? Fault.Direction.FROM : Fault.Direction.TO;
    return map.get(Words.spelling(direction))
        .parse(name -> Fault.oneWay(parseState.faults, direction, name));
  }

  private ScenarioStep controller(boolean starts, Value at) {
    if (parseState.controllerRunning == starts) {
      at.error(
          starts
              ? "the controller is running; stop it first"
              : "the controller is stopped already");
    }
    parseState.controllerRunning = starts;
    return starts
        ? new ScenarioStep(
            StepKind.CONTROLLER, "A new controller starts", ScenarioContext::startController)
        : new ScenarioStep(
            StepKind.CONTROLLER, "The controller stops", ScenarioContext::stopController);
  }

  private ScenarioStep fail(Fault fault) {
    parseState.failed.add(fault);
    return new ScenarioStep(
        StepKind.FAIL,
        "The " + fault + " fails, silently",
        context -> context.testbed().setFailed(fault, true));
  }

  private ScenarioStep restore(Fault fault, Value at) {
    if (!parseState.failed.remove(fault)) {
      at.error("the " + fault + " has not failed; restore what an earlier step fails");
    }
    return new ScenarioStep(
        StepKind.RESTORE,
        "The " + fault + " is repaired",
        context -> context.testbed().setFailed(fault, false));
  }

  private static ScenarioStep restart(Node node) {
    return new ScenarioStep(
        StepKind.RESTART,
        "The switch of " + node.name() + " restarts, empty",
        context -> context.restart(node.name()));
  }

  private static ScenarioStep drain(StepKind kind, ParseState.Instances of) {
    boolean drained = kind == StepKind.DRAIN;
    return new ScenarioStep(
        kind,
        "An operator " + (drained ? "drains " : "undrains ") + of,
        context -> {
          context.controller().drain(of.service(), of.instance(), drained);
          context.sync();
        });
  }

  private Optional<ScenarioStep> mark(Mapping map) {
    Optional<ParseState.Instances> instances =
        map.require("service").lookup("service", parseState.services);
    Optional<Marks.Health> health = map.require("health").keyword(Marks.Health.class);
    return instances.flatMap(of -> health.map(verdict -> mark(of, verdict)));
  }

  private static ScenarioStep mark(ParseState.Instances of, Marks.Health health) {
    return new ScenarioStep(
        StepKind.MARK,
        "A health check marks " + of + " " + Words.spelling(health),
        context -> {
          context.controller().setHealth(of.service(), of.instance(), health);
          context.sync();
        });
  }

  private static ScenarioStep pause(Duration length) {
    return new ScenarioStep(
        StepKind.WAIT, "Wait " + DurationText.format(length), context -> context.pause(length));
  }
}
