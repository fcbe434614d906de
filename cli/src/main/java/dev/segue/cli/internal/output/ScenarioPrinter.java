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
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Notation;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Purpose;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;

/** Tells a scenario for a person to read. */
public final class ScenarioPrinter implements Audience {
  /** What a story leaves out unless it is asked for. */
  public enum Detail {
    PROBES,
    TABLES
  }

  private static final String INDENT = "  ";
  private static final Set<StepKind> CAUSES =
      EnumSet.of(
          StepKind.FAIL,
          StepKind.RESTORE,
          StepKind.RESTART,
          StepKind.CONTROLLER,
          StepKind.DRAIN,
          StepKind.UNDRAIN,
          StepKind.MARK);

  private final PrintStream out;
  private final AnsiColors ink;
  private final Network network;
  private final SwitchKind kind;
  private final Set<Detail> details;
  private final Notation notation;
  private final Describer describer;
  private final Instant started = Instant.now();
  // An event's time is told from the last step that could have caused it.
  private Instant cause = started;
  private int width = 1;

  public ScenarioPrinter(Terminal terminal, Network network, SwitchKind kind, Set<Detail> details) {
    this.out = terminal.out();
    this.ink = AnsiColors.of(terminal);
    this.network = network;
    this.kind = kind;
    this.details = details;
    notation = new Notation(network);
    describer = notation.describer();
    network.nodes().keySet().forEach(name -> width = Math.max(width, name.length() + 2));
    network.hosts().keySet().forEach(name -> width = Math.max(width, name.length()));
    network.services().values().stream()
        .flatMap(service -> service.attachments())
        .forEach(each -> width = Math.max(width, End.of(each).name().length()));
  }

  public void title(String title) {
    say(ink.bold(title) + "\n");
  }

  public void ending(int failures) {
    if (failures > 0) {
      say(
          "\n"
              + ink.red(
                  failures + (failures == 1 ? " expectation" : " expectations") + " failed."));
    }
  }

  @Override
  public void accept(int step, Line line) {
    if (line instanceof Line.Ready ready) {
      ready(ready);
    } else if (line instanceof Line.Began began) {
      begin(began);
    } else if (line instanceof Line.Observed observed && step > 0) {
      observe(observed.observation());
    } else if (line instanceof Line.Shrunk shrunk) {
      detail("It knows the path MTU, so it sends only " + shrunk.size() + ".");
    } else if (line instanceof Line.Skipped skipped) {
      detail(ink.dim("(" + skipped.count() + " lines are missing: the output was too slow)"));
    } else if (line instanceof Line.Travelled travelled) {
      detail("The packet was " + travelled.journey().summary() + ".");
    } else if (line instanceof Line.Measured measured) {
      detail(measured(measured));
      measured
          .report()
          .misdelivered()
          .forEach(
              (host, count) ->
                  detail(ink.red(count + " of them reached the wrong host, " + host + ".")));
    } else if (line instanceof Line.Checked checked) {
      detail(verdict(checked));
    }
  }

  private String verdict(Line.Checked checked) {
    if (checked.failure().isEmpty()) {
      return ink.green("ok") + ": " + checked.expected();
    }
    return ink.red("FAILED on line " + checked.position().line()) + ": " + checked.complaint();
  }

  private void ready(Line.Ready ready) {
    cause = Instant.now();
    int count = network.nodes().size();
    say(
        "Started %s %s %s and the controller, with P4Runtime between them, in %s."
            .formatted(
                count,
                kind == SwitchKind.BMV2 ? "bmv2" : "reference",
                count == 1 ? "switch" : "switches",
                millis(Duration.between(started, cause))));
    if (!ready.converged()) {
      say(ink.red("Some probes have had no answer after five seconds."));
    }
  }

  private void begin(Line.Began began) {
    if (CAUSES.contains(began.kind())) {
      cause = began.time();
    }
    if (began.kind() == StepKind.SAY) {
      say("");
      began.text().lines().forEach(row -> say(row.startsWith(" ") ? row : WordWrap.wrap(row, 0)));
    } else if (began.kind() != StepKind.EXPECT) {
      say("\n" + ink.bold("* " + began.text()));
    }
  }

  private void observe(Observation observation) {
    if (observation instanceof Observation.Crossed hop && shows(hop.purpose())) {
      detail(hop(hop.from(), "->", hop.to(), hop.frame()));
    } else if (observation instanceof Observation.Lost lost && shows(lost.purpose())) {
      detail(hop(lost.from(), ink.red("-x"), lost.to(), lost.frame()));
    } else if (observation instanceof Observation.Dropped drop) {
      detail(Strings.padStart(drop.at(), width, ' ') + ink.red(" drops it: " + drop.reason()));
    } else if (observation instanceof Observation.LearnedMtu learned) {
      detail(
          Strings.padStart(learned.host(), width, ' ')
              + " learns that the path MTU to %s is %s"
                  .formatted(notation.name(learned.destination()), learned.mtu()));
    } else if (observation instanceof Observation.Traced traced
        && details.contains(Detail.TABLES)) {
      for (String row : Splitter.on('\n').split(traced.trace().describe(describer))) {
        detail(" ".repeat(width) + ink.dim(" | " + row));
      }
    } else if (observation instanceof Observation.Changed changed) {
      Event event = changed.event();
      Duration after = Duration.between(cause, event.time());
      String time = Strings.padStart((after.isNegative() ? "" : "+") + millis(after), 8, ' ');
      String text = event.describe();
      boolean decision = event.kind() == Event.Kind.POLICY || event.kind() == Event.Kind.SERVICE;
      detail(ink.dim(time) + "  " + (decision ? ink.yellow(text) : text));
    }
  }

  private boolean shows(Purpose purpose) {
    return purpose == Purpose.DATA || (purpose != Purpose.FLOW && details.contains(Detail.PROBES));
  }

  private String hop(End from, String arrow, End to, Bytes frame) {
    return Strings.padStart(from.toString(), width, ' ')
        + " "
        + arrow
        + " "
        + Strings.padEnd(to.toString(), width, ' ')
        + "  "
        + ink.dim(describer.frame(frame));
  }

  private String measured(Line.Measured measured) {
    Flow.Report report = measured.report();
    String twice = report.duplicated() == 0 ? "" : ", and " + report.duplicated() + " came twice";
    String start = "The flow '" + measured.flow() + "' lost ";
    return report.lost() == 0
        ? start + "none of " + report.sent() + " packets" + twice + "."
        : start
            + "%s of %s packets%s. ".formatted(report.lost(), report.sent(), twice)
            + ink.bold("Longest outage: " + millis(report.longestOutage()) + ".");
  }

  private static String millis(Duration duration) {
    return duration.toMillis() + " ms";
  }

  private void detail(String text) {
    say(INDENT + text);
  }

  private void say(String text) {
    out.println(text);
    out.flush();
  }
}
