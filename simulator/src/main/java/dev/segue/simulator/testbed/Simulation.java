package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.core.Controller;
import dev.segue.mapping.model.Network;
import dev.segue.simulator.switches.Bmv2Switch;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.switches.SwitchLaunchException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A {@link Testbed} with a controller, and ways to wait for both that hold on a busy machine: time
 * in which they could not run does not count.
 */
public final class Simulation implements AutoCloseable {
  private static final Duration PROGRAMMING_LIMIT = Duration.ofMinutes(2);
  private static final Duration CONVERGENCE_LIMIT = Duration.ofSeconds(5);
  private static final long TICK = TimeUnit.MILLISECONDS.toNanos(10);
  private static final long LONGEST_TICK = 4 * TICK;
  private static final int QUIET_TICKS = 20;
  // Hop limits end every loop long before this.
  private static final int MOST_MOVES = 100_000;

  /** Something to wait for. */
  @FunctionalInterface
  public interface Condition {
    boolean holds() throws InterruptedException;
  }

  private final Testbed testbed;
  private final Controller controller;

  /** Closing the simulation closes both. */
  public Simulation(Testbed testbed, Controller controller) {
    this.testbed = testbed;
    this.controller = controller;
  }

  /** Starts a controller, whose events the testbed's listeners get. Call {@link #awaitReady}. */
  public static Simulation of(Testbed testbed) {
    return of(testbed, testbed.network());
  }

  /** The same, with a controller that runs other programs on the testbed's switches. */
  public static Simulation of(Testbed testbed, Network network) {
    Wires wires = testbed.wires();
    try {
      return new Simulation(
          testbed,
          Controller.builder(network)
              .endpoints(testbed.endpoints())
              .linksKeepUp(testbed::keepsUp)
              .listener(event -> wires.post(() -> wires.tell(new Observation.Changed(event))))
              .start());
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  public Testbed testbed() {
    return testbed;
  }

  public Controller controller() {
    return controller;
  }

  /**
   * Waits until the switches are programmed and the monitored lists are Up, or have had five
   * seconds to come Up.
   *
   * @return whether they all did
   * @throws SwitchLaunchException if a switch was not programmed
   */
  public boolean awaitReady() throws InterruptedException {
    awaitProgrammed();
    return await(() -> controller.awaitConverged(Duration.ofNanos(TICK)), CONVERGENCE_LIMIT);
  }

  /** Restarts a switch, empty, and waits until the controller has programmed it again. */
  public void restartSwitch(String node) throws InterruptedException {
    SimulatedSwitch device = testbed.switchOf(node);
    device.stop();
    await(() -> !controller.awaitProgrammed(Duration.ofNanos(TICK)), CONVERGENCE_LIMIT);
    device.restart();
    awaitProgrammed();
  }

  private void awaitProgrammed() throws InterruptedException {
    long deadline = System.nanoTime() + PROGRAMMING_LIMIT.toNanos();
    while (!controller.awaitProgrammed(Duration.ofMillis(100)) || !portsAreOpen()) {
      checkSwitches();
      if (System.nanoTime() > deadline) {
        throw new SwitchLaunchException(
            "the switches were not programmed in time; --verbose shows why");
      }
    }
  }

  private boolean portsAreOpen() {
    return testbed.network().nodes().keySet().stream()
        .map(testbed::switchOf)
        .allMatch(s -> !(s instanceof Bmv2Switch bmv2) || bmv2.awaitPorts(Duration.ofMillis(100)));
  }

  /** Throws {@link SwitchLaunchException} if a bmv2 process has ended by itself. */
  public void checkSwitches() {
    for (String node : testbed.network().nodes().keySet()) {
      if (testbed.switchOf(node) instanceof Bmv2Switch bmv2 && bmv2.crash().isPresent()) {
        throw new SwitchLaunchException("node " + node + ": " + bmv2.crash().get());
      }
    }
  }

  /**
   * Waits until a condition holds, and then until the switches have what the controller decided.
   *
   * @return false if the time ran out
   */
  public boolean await(Condition condition, Duration limit) throws InterruptedException {
    long left = limit.toNanos();
    long last = System.nanoTime();
    while (!condition.holds()) {
      if (left <= 0) {
        return false;
      }
      tick(Math.min(TICK, left));
      long now = System.nanoTime();
      left -= Math.min(now - last, LONGEST_TICK);
      last = now;
    }
    sync();
    return true;
  }

  private void tick(long nanos) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(nanos);
    sync();
  }

  /** Returns once the controller and the wires have dealt with all that they had. */
  public void sync() {
    controller.barrier().join();
    Boolean unused = testbed.wires().call(() -> true);
  }

  /**
   * Runs {@code send}, which makes a host send one packet, and returns when that packet and its
   * answer have stopped moving.
   *
   * <p>A packet that arrives, or is lost on a link, is known to have stopped at once. Only when a
   * switch or the controller keeps one does this wait, for a run of round trips through both in
   * which nothing moves.
   */
  public synchronized Journey follow(Runnable send) throws InterruptedException {
    DropCounters counters =
        testbed.kind() == SwitchKind.BMV2
            ? new DropCounters(controller, testbed.network().nodes().keySet())
            : null;
    Motion motion = new Motion();
    Wires wires = testbed.wires();
    try (Testbed.Subscription unused = wires.listen(motion)) {
      send.run();
      Motion.Snapshot now = wires.call(motion::snapshot);
      int quiet = 0;
      while (!now.holders().isEmpty() && quiet < QUIET_TICKS && now.moves() < MOST_MOVES) {
        if (quiet > 0) {
          now.holders().forEach(node -> DropCounters.read(controller, node).join());
          tick(TICK);
        }
        int moves = now.moves();
        now = wires.call(motion::snapshot);
        quiet = now.moves() == moves ? quiet + 1 : 0;
      }
      List<Observation> seen = wires.call(motion::seen);
      return new Journey(ImmutableList.copyOf(counters == null ? seen : counters.explain(seen)));
    }
  }

  @Override
  public void close() {
    try (testbed) {
      controller.close();
    }
  }
}
