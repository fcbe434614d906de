package dev.segue.cli.internal.output;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.model.Network;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.scenario.Audience;
import dev.segue.simulator.scenario.Line;
import dev.segue.simulator.scenario.StepKind;
import dev.segue.simulator.scenario.internal.LineCases;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Notation;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Purpose;
import dev.segue.simulator.testbed.internal.ObservationCases;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** Prints a scenario's output as text. */
public final class ScenarioPrinter implements Audience {
  /** Output that is printed only on request. */
  public enum Detail {
    PROBES,
    TABLES
  }

  private static final String INDENT = "  ";
  private static final Set<StepKind> STEPS_THAT_CAUSE_EVENTS =
      EnumSet.of(
          StepKind.FAIL,
          StepKind.RESTORE,
          StepKind.RESTART,
          StepKind.CONTROLLER,
          StepKind.DRAIN,
          StepKind.UNDRAIN,
          StepKind.MARK);

  private final PrintStream out;
  private final AnsiColors colors;
  private final Network network;
  private final SwitchKind kind;
  private final Set<Detail> details;
  private final Notation notation;
  private final Describer describer;
  private final Instant started = Instant.now();
  // An event's time is printed relative to the last step that could have caused it.
  private Instant lastCause = started;
  private int nameWidth = 1;

  public ScenarioPrinter(Terminal terminal, Network network, SwitchKind kind, Set<Detail> details) {
    this.out = terminal.out();
    this.colors = AnsiColors.of(terminal);
    this.network = network;
    this.kind = kind;
    this.details = details;
    notation = new Notation(network);
    describer = notation.describer();
    network.nodes().keySet().forEach(name -> nameWidth = Math.max(nameWidth, name.length() + 2));
    network.hosts().keySet().forEach(name -> nameWidth = Math.max(nameWidth, name.length()));
    network.services().values().stream()
        .flatMap(service -> service.attachments())
        .forEach(each -> nameWidth = Math.max(nameWidth, End.of(each).name().length()));
  }

  public void printTitle(String title) {
    println(colors.bold(title) + "\n");
  }

  public void printSummary(int failures) {
    if (failures > 0) {
      println(
          "\n"
              + colors.red(
                  failures + (failures == 1 ? " expectation" : " expectations") + " failed."));
    }
  }

  @Override
  public void accept(int step, Line line) {
    LineCases.match(
        line,
        this::printReady,
        this::printStep,
        observed -> {
          // Step 0 is start-up, whose frames and events are not printed.
          if (step > 0) {
            printObservation(observed.observation());
          }
        },
        skipped ->
            printIndented(
                colors.dim("(" + skipped.count() + " lines are missing: the output was too slow)")),
        shrunk -> printIndented("It knows the path MTU, so it sends only " + shrunk.size() + "."),
        travelled -> printIndented("The packet was " + travelled.journey().summary() + "."),
        this::printFlow,
        checked -> printIndented(result(checked)));
  }

  private String result(Line.Checked checked) {
    if (checked.failure().isEmpty()) {
      return colors.green("ok") + ": " + checked.expected();
    }
    return colors.red("FAILED on line " + checked.position().line()) + ": " + checked.complaint();
  }

  private void printReady(Line.Ready ready) {
    lastCause = Instant.now();
    int count = network.nodes().size();
    println(
        "Started %s %s %s and the controller, with P4Runtime between them, in %s."
            .formatted(
                count,
                kind == SwitchKind.BMV2 ? "bmv2" : "reference",
                count == 1 ? "switch" : "switches",
                millis(Duration.between(started, lastCause))));
    if (!ready.converged()) {
      println(colors.red("Some probes have had no answer after five seconds."));
    }
  }

  private void printStep(Line.Began began) {
    if (STEPS_THAT_CAUSE_EVENTS.contains(began.kind())) {
      lastCause = began.time();
    }
    if (began.kind() == StepKind.SAY) {
      println("");
      began
          .text()
          .lines()
          .forEach(row -> println(row.startsWith(" ") ? row : WordWrap.wrap(row, 0)));
    } else if (began.kind() != StepKind.EXPECT) {
      println("\n" + colors.bold("* " + began.text()));
    }
  }

  private void printObservation(Observation observation) {
    ObservationCases.dispatch(
        observation,
        crossed -> printHop(crossed.from(), "->", crossed.to(), crossed.frame(), crossed.purpose()),
        lost -> printHop(lost.from(), colors.red("-x"), lost.to(), lost.frame(), lost.purpose()),
        dropped -> printAt(dropped.at(), colors.red(" drops it: " + dropped.reason())),
        received -> {},
        learned ->
            printAt(
                learned.host(),
                " learns that the path MTU to %s is %s"
                    .formatted(notation.name(learned.destination()), learned.mtu())),
        this::printTrace,
        changed -> printEvent(changed.event()));
  }

  private void printHop(End from, String arrow, End to, Bytes frame, Purpose purpose) {
    if (shows(purpose)) {
      String receiver = Strings.padEnd(to.toString(), nameWidth, ' ');
      printAt(
          from.toString(),
          " " + arrow + " " + receiver + "  " + colors.dim(describer.frame(frame)));
    }
  }

  private boolean shows(Purpose purpose) {
    return switch (purpose) {
      case DATA -> true;
      case FLOW -> false;
      case PROBE, NEIGHBOUR -> details.contains(Detail.PROBES);
    };
  }

  private void printTrace(Observation.Traced traced) {
    if (details.contains(Detail.TABLES)) {
      for (String row : Splitter.on('\n').split(traced.trace().describe(describer))) {
        printAt("", colors.dim(" | " + row));
      }
    }
  }

  private void printEvent(Event event) {
    Duration after = Duration.between(lastCause, event.time());
    String time = Strings.padStart((after.isNegative() ? "" : "+") + millis(after), 8, ' ');
    String text = event.describe();
    boolean highlighted = event.kind() == Event.Kind.POLICY || event.kind() == Event.Kind.SERVICE;
    printIndented(colors.dim(time) + "  " + (highlighted ? colors.yellow(text) : text));
  }

  private void printFlow(Line.Measured measured) {
    printIndented(loss(measured));
    measured
        .report()
        .misdelivered()
        .forEach(
            (host, count) ->
                printIndented(
                    colors.red(count + " of them reached the wrong host, " + host + ".")));
  }

  private String loss(Line.Measured measured) {
    Flow.Report report = measured.report();
    String twice = report.duplicated() == 0 ? "" : ", and " + report.duplicated() + " came twice";
    String start = "The flow '" + measured.flow() + "' lost ";
    return report.lost() == 0
        ? start + "none of " + report.sent() + " packets" + twice + "."
        : start
            + "%s of %s packets%s. ".formatted(report.lost(), report.sent(), twice)
            + colors.bold("Longest outage: " + millis(report.longestOutage()) + ".");
  }

  private static String millis(Duration duration) {
    return duration.toMillis() + " ms";
  }

  /** Right-aligns the name of a port, node or host in the first column. */
  private void printAt(String name, String text) {
    printIndented(Strings.padStart(name, nameWidth, ' ') + text);
  }

  private void printIndented(String text) {
    println(INDENT + text);
  }

  private void println(String text) {
    out.println(text);
    out.flush();
  }
}
