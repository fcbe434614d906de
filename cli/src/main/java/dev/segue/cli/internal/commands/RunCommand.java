package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.google.common.collect.Sets;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.StatusOptions;
import dev.segue.cli.internal.options.SwitchOption;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.cluster.ZooKeeperCoordinator;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.RefusedException;
import dev.segue.controller.core.Reloader;
import dev.segue.controller.status.StatusServer;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

@Help(
    name = "run",
    arguments = {"NETWORK"},
    summary = "Program the switches, and keep them right until stopped",
    details =
        "It logs one line for each change of state, and keeps trying a switch that is out of"
            + " reach. SIGHUP reads the file again. When it stops, the switches keep their entries"
            + " and go on forwarding.",
    examples = {
      "segue run examples/two-paths.yaml",
      "segue run examples/two-paths.yaml --embedded",
      "segue run network.yaml --zookeeper zk1:2181,zk2:2181,zk3:2181"
    })
final class RunCommand implements Command {
  private static final Duration MIN_DURATION = Duration.ofMillis(100);
  private static final Duration MAX_DURATION = Duration.ofDays(1);

  @Parameter(
      names = "--embedded",
      description = "Run on reference switches in this process, in place of the file's own")
  private boolean embedded;

  @Parameter(
      names = "--audit-interval",
      placeholder = "TIME",
      description = "How often to look for entries that others have changed (10s)")
  private String auditInterval = "10s";

  @Parameter(
      names = "--zookeeper",
      placeholder = "HOSTS",
      description = "Share the switches with other controllers: HOST:PORT,...[/FOLDER]")
  private @Nullable String zookeeper;

  @Parameter(
      names = "--zookeeper-timeout",
      placeholder = "TIME",
      description = "How long a silent controller keeps its switches (5s)")
  private String zookeeperTimeout = "5s";

  @ParametersDelegate private SwitchOption switches = new SwitchOption();

  @ParametersDelegate private StatusOptions status = new StatusOptions();

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException {
    if (embedded && zookeeper != null) {
      throw CommandException.badInput(
          "--embedded switches belong to one process; leave out --zookeeper");
    }
    if (embedded && switches.isGiven()) {
      throw CommandException.badInput("--embedded runs its own switches; leave out --switch");
    }
    Path path = Path.of(arguments.get(0));
    NetworkFile file = NetworkFile.read(path);
    file.warnings().forEach(terminal.err()::println);
    try (StatusServer page = status.bind(terminal).orElse(null);
        Testbed testbed = embedded ? Testbed.start(file.network(), SwitchKind.REFERENCE) : null;
        Controller controller = start(file, testbed)) {
      Reloader reloader =
          testbed == null
              ? new Reloader(controller, path, switches::apply, next -> {})
              : new Reloader(
                  controller, path, next -> forEmbeddedSwitches(next, testbed), testbed::rewire);
      if (page != null) {
        page.serve(
            controller,
            reloader::reload,
            testbed == null ? null : new SimulatedSandbox(new Simulation(testbed, controller)));
      }
      runUntilStopped(controller, reloader, terminal);
    }
    return ExitCode.SUCCESS;
  }

  private Controller start(NetworkFile file, @Nullable Testbed testbed)
      throws InvalidFileException {
    Controller.Builder builder =
        testbed == null
            ? Controller.builder(switches.checked(file.network()))
            : Controller.builder(testbed.network())
                .endpoints(testbed.endpoints())
                .linksKeepUp(testbed::keepsUp);
    builder.auditInterval(duration("--audit-interval", auditInterval));
    Duration timeout = duration("--zookeeper-timeout", zookeeperTimeout);
    if (zookeeper != null) {
      try {
        builder.coordinator(new ZooKeeperCoordinator(zookeeper, timeout));
      } catch (IllegalArgumentException e) {
        throw CommandException.badInput(
            "--zookeeper takes HOST:PORT,...[/FOLDER], such as zk1:2181,zk2:2181/segue, not '"
                + zookeeper
                + "'");
      }
    }
    try {
      return builder.start();
    } catch (RefusedException e) {
      throw e.in(file);
    }
  }

  /**
   * Refuses a new node: it has no embedded switch, and its real switch must not be contacted
   * instead.
   */
  private static Network forEmbeddedSwitches(Network network, Testbed testbed) {
    List<RefusedException.Problem> problems =
        Sets.difference(network.nodes().keySet(), testbed.endpoints().keySet()).stream()
            .map(
                node ->
                    new RefusedException.Problem(
                        node, "node " + node + " is new; restart to add an embedded switch"))
            .toList();
    if (!problems.isEmpty()) {
      throw new RefusedException(problems);
    }
    return Testbed.simulated(network);
  }

  /**
   * Runs until SIGINT or SIGTERM, and reloads at SIGHUP. Any number of SIGHUPs during a reload
   * cause one more reload.
   */
  private static void runUntilStopped(Controller controller, Reloader reloader, Terminal terminal)
      throws InterruptedException {
    Semaphore signals = new Semaphore(0);
    AtomicBoolean stop = new AtomicBoolean();
    for (String name : List.of("INT", "TERM")) {
      Signals.handle(
          name,
          () -> {
            stop.set(true);
            signals.release();
          });
    }
    if (!Signals.handle("HUP", signals::release)) {
      terminal.err().println("segue: warning: SIGHUP is ignored here; use 'segue reload'");
    }
    CompletableFuture<Throwable> failure = controller.failure();
    var unused = failure.thenRun(signals::release);
    Logger log = LoggerFactory.getLogger(RunCommand.class);
    while (true) {
      signals.acquire();
      signals.drainPermits();
      if (failure.isDone()) {
        throw new IllegalStateException("the controller has stopped", failure.join());
      }
      if (stop.get()) {
        return;
      }
      try {
        reloader.reload(false);
      } catch (InvalidFileException e) {
        log.debug("The controller has reported the refusal", e);
      } catch (RuntimeException e) {
        log.error("Internal error in a reload; the controller carries on", e);
      }
    }
  }

  private static Duration duration(String flag, String text) {
    Duration value;
    try {
      value = DurationText.parse(text);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(flag + ": " + e.getMessage());
    }
    if (value.compareTo(MIN_DURATION) < 0 || value.compareTo(MAX_DURATION) > 0) {
      throw CommandException.badInput(flag + " must be from 100ms to 24h, not " + text);
    }
    return value;
  }
}
