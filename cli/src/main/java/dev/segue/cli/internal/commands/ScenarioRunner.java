package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Logging;
import dev.segue.cli.internal.output.ScenarioJsonPrinter;
import dev.segue.cli.internal.output.ScenarioPrinter;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.status.StatusServer;
import dev.segue.mapping.model.Network;
import dev.segue.packets.capture.CaptureWriter;
import dev.segue.packets.capture.CapturedFrame;
import dev.segue.simulator.scenario.Audience;
import dev.segue.simulator.scenario.Line;
import dev.segue.simulator.scenario.Player;
import dev.segue.simulator.scenario.Scenario;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Runs a scenario for {@code simulate} and {@code demo}, with the options that they share. */
final class ScenarioRunner {
  @Parameter(
      names = "--target",
      description =
          "The switches: Segue's own (the default), or simple_switch_grpc processes from PATH")
  SwitchKind target = SwitchKind.REFERENCE;

  @Parameter(names = "--json", description = "Print a JSON line for each frame and each event")
  boolean json;

  @Parameter(
      names = "--pcap",
      placeholder = "FILE",
      description = "Write every frame to a capture; a .pcapng file also names the links")
  @Nullable String pcap;

  @Parameter(names = "--probes", description = "Show probes and neighbour discovery too")
  boolean probes;

  @Parameter(
      names = "--tables",
      description = "Show the tables and entries that each packet meets in a reference switch")
  boolean tables;

  /**
   * With a {@code page}, the simulation keeps running after the scenario until the user stops it.
   */
  ExitCode run(Network network, Scenario scenario, Terminal terminal, @Nullable StatusServer page)
      throws IOException, InterruptedException {
    if (tables && target != SwitchKind.REFERENCE) {
      throw CommandException.badInput("--tables needs the reference switch; bmv2 gives no trace");
    }
    Logging.onlyErrorsUnlessVerbose();
    ScenarioPrinter text = new ScenarioPrinter(terminal, network, target, details());
    Audience printer = json ? new ScenarioJsonPrinter(terminal.out(), network, tables) : text;
    try (Testbed testbed = Testbed.start(network, target);
        CaptureWriter capture = pcap == null ? null : CaptureWriter.create(Path.of(pcap));
        Player player = new Player(testbed, withErrorsAndCapture(printer, capture, terminal));
        Simulation simulation = Simulation.of(testbed)) {
      if (!json) {
        scenario.title().ifPresent(text::printTitle);
      }
      if (page != null) {
        page.serve(simulation.controller(), null, new SimulatedSandbox(simulation));
      }
      int failures = player.play(scenario, simulation);
      if (!json) {
        text.printSummary(failures);
      }
      if (page != null) {
        player.close();
        serveUntilInterrupted(page, terminal);
      }
      return failures == 0 ? ExitCode.SUCCESS : ExitCode.FAILED;
    }
  }

  private static void serveUntilInterrupted(StatusServer page, Terminal terminal)
      throws InterruptedException {
    CountDownLatch stopped = new CountDownLatch(1);
    Signals.handle("INT", stopped::countDown);
    Signals.handle("TERM", stopped::countDown);
    terminal.out().flush();
    terminal
        .err()
        .println(
            "\nThe network runs on: open " + page.uri() + " and click a link. Ctrl-C ends it.");
    stopped.await();
  }

  private Set<ScenarioPrinter.Detail> details() {
    Set<ScenarioPrinter.Detail> details = EnumSet.noneOf(ScenarioPrinter.Detail.class);
    if (probes) {
      details.add(ScenarioPrinter.Detail.PROBES);
    }
    if (tables) {
      details.add(ScenarioPrinter.Detail.TABLES);
    }
    return details;
  }

  private static Audience withErrorsAndCapture(
      Audience printer, @Nullable CaptureWriter capture, Terminal terminal) {
    return (step, line) -> {
      printer.accept(step, line);
      // On a terminal the printer's own line is enough. Otherwise standard error gets one too.
      if (line instanceof Line.Checked checked
          && checked.failure().isPresent()
          && !terminal.interactive()) {
        terminal.err().println(checked.position().error(checked.complaint()));
      }
      if (capture != null) {
        writeFrame(capture, line);
      }
    };
  }

  private static void writeFrame(CaptureWriter capture, Line line) {
    try {
      if (line instanceof Line.Observed observed
          && observed.observation() instanceof Observation.Crossed hop) {
        capture.write(new CapturedFrame(hop.time(), hop.from() + ">" + hop.to(), hop.frame()));
      } else {
        capture.flush();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Refuses to write the capture over one of the run's own inputs. */
  void refuseToOverwrite(List<Path> inputs) throws IOException {
    if (pcap == null || !Files.exists(Path.of(pcap))) {
      return;
    }
    for (Path input : inputs) {
      if (Files.isSameFile(input, Path.of(pcap))) {
        throw CommandException.badInput("--pcap would overwrite " + input + "; name another file");
      }
    }
  }
}
