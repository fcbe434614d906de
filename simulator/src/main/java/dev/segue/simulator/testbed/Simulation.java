package dev.segue.simulator.testbed;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.core.Controller;
import dev.segue.mapping.model.Network;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.simulator.switches.Bmv2Switch;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.switches.SwitchLaunchException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * A {@link Testbed} with a controller. Its timeouts are reliable on a busy machine, because they do
 * not count time in which the controller or the links could not run.
 */
public final class Simulation implements AutoCloseable {
  private static final Duration PROGRAMMING_TIMEOUT = Duration.ofMinutes(2);
  private static final Duration CONVERGENCE_TIMEOUT = Duration.ofSeconds(5);
  private static final long TICK = TimeUnit.MILLISECONDS.toNanos(10);
  private static final long MAX_COUNTED_TICK = 4 * TICK;
  private static final int QUIET_TICKS = 20;
  // Hop limits end every loop long before this.
  private static final int MAX_OBSERVATIONS = 100_000;

  /** Something to wait for. */
  @FunctionalInterface
  public interface Condition {
    boolean holds() throws InterruptedException;
  }

  private final Testbed testbed;
  private final Network network;
  private volatile Controller controller;
  private volatile boolean stopped;

  /** Clients that read the drop counters while the controller is stopped. */
  private final Map<String, P4RuntimeClient> readers = new ConcurrentHashMap<>();

  /** Closing the simulation closes the testbed and the controller. */
  public Simulation(Testbed testbed, Controller controller) {
    this(testbed, testbed.network(), controller);
  }

  private Simulation(Testbed testbed, Network network, Controller controller) {
    this.testbed = testbed;
    this.network = network;
    this.controller = controller;
  }

  /**
   * Starts a controller, whose events go to the testbed's listeners. Call {@link #awaitReady} next.
   */
  public static Simulation of(Testbed testbed) {
    return of(testbed, testbed.network());
  }

  /** The same, with a controller that runs other programs on the testbed's switches. */
  public static Simulation of(Testbed testbed, Network network) {
    try {
      return new Simulation(testbed, network, newController(testbed, network));
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  private static Controller newController(Testbed testbed, Network network) {
    Wires wires = testbed.wires();
    return Controller.builder(network)
        .endpoints(testbed.endpoints())
        .linksKeepUp(testbed::keepsUp)
        .listener(event -> wires.post(() -> wires.publish(new Observation.Changed(event))))
        .start();
  }

  public Testbed testbed() {
    return testbed;
  }

  /** The latest controller, which is closed after {@link #stopController}. */
  public Controller controller() {
    return controller;
  }

  /** Ends the controller. The switches go on forwarding with the entries that they have. */
  public synchronized void stopController() {
    stopped = true;
    controller.close();
  }

  /**
   * Starts a controller that knows only what the switches hold, and waits as {@link #awaitReady}
   * does.
   */
  public synchronized void startController() throws InterruptedException {
    checkState(stopped, "the controller is running");
    closeReaders();
    controller = newController(testbed, network);
    stopped = false;
    awaitReady();
  }

  /**
   * Waits until the switches are programmed and the monitored lists are Up, or have had five
   * seconds to come Up.
   *
   * @return whether they all came Up
   * @throws SwitchLaunchException if a switch was not programmed
   */
  public boolean awaitReady() throws InterruptedException {
    awaitProgrammed();
    return await(() -> controller.awaitConverged(Duration.ofNanos(TICK)), CONVERGENCE_TIMEOUT);
  }

  /** Restarts a switch, empty, and waits until the controller, if one runs, has programmed it. */
  public void restartSwitch(String node) throws InterruptedException {
    SimulatedSwitch device = testbed.switchOf(node);
    device.stop();
    if (stopped) {
      device.restart();
      return;
    }
    await(() -> !controller.awaitProgrammed(Duration.ofNanos(TICK)), CONVERGENCE_TIMEOUT);
    device.restart();
    awaitProgrammed();
  }

  private void awaitProgrammed() throws InterruptedException {
    long deadline = System.nanoTime() + PROGRAMMING_TIMEOUT.toNanos();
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

  /** Throws {@link SwitchLaunchException} if a bmv2 process has exited unexpectedly. */
  public void checkSwitches() {
    for (String node : testbed.network().nodes().keySet()) {
      if (testbed.switchOf(node) instanceof Bmv2Switch bmv2 && bmv2.crash().isPresent()) {
        throw new SwitchLaunchException("node " + node + ": " + bmv2.crash().get());
      }
    }
  }

  /**
   * Waits until a condition holds, and then until the controller's pending writes have reached the
   * switches.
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
      left -= Math.min(now - last, MAX_COUNTED_TICK);
      last = now;
    }
    sync();
    return true;
  }

  private void tick(long nanos) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(nanos);
    sync();
  }

  /** Returns once the controller and the wires have finished the work that is queued. */
  public void sync() {
    if (!stopped) {
      controller.barrier().join();
    }
    Boolean unused = testbed.wires().call(() -> true);
  }

  /**
   * Runs {@code send}, which makes a host send one packet, and returns when that packet and its
   * answer have been delivered, dropped or consumed.
   *
   * <p>It returns at once for a packet that is delivered, or lost on a link. If a packet enters a
   * switch and is not seen again, it waits for 20 round trips through that switch and the
   * controller with no new observation.
   */
  public synchronized Journey follow(Runnable send) throws InterruptedException {
    DropCounters counters =
        testbed.kind() == SwitchKind.BMV2
            ? new DropCounters(this::read, testbed.network().nodes().keySet())
            : null;
    PacketTracker tracker = new PacketTracker();
    Wires wires = testbed.wires();
    try (Testbed.Subscription unused = wires.listen(tracker)) {
      send.run();
      PacketTracker.Snapshot now = wires.call(tracker::snapshot);
      int quiet = 0;
      while (!now.nodesHoldingPackets().isEmpty()
          && quiet < QUIET_TICKS
          && now.observationCount() < MAX_OBSERVATIONS) {
        if (quiet > 0) {
          now.nodesHoldingPackets().forEach(node -> DropCounters.read(this::read, node).join());
          tick(TICK);
        }
        int observationCount = now.observationCount();
        now = wires.call(tracker::snapshot);
        quiet = now.observationCount() == observationCount ? quiet + 1 : 0;
      }
      List<Observation> seen = wires.call(tracker::seen);
      return new Journey(ImmutableList.copyOf(counters == null ? seen : counters.explain(seen)));
    }
  }

  private CompletableFuture<List<Entity>> read(String node, List<Entity> queries) {
    return stopped
        ? readers.computeIfAbsent(node, this::connect).read(queries)
        : controller.read(node, queries);
  }

  private P4RuntimeClient connect(String node) {
    SimulatedSwitch device = testbed.switchOf(node);
    return P4RuntimeClient.builder(device.target(), device.deviceId()).connect();
  }

  private void closeReaders() {
    readers.values().forEach(P4RuntimeClient::close);
    readers.clear();
  }

  @Override
  public void close() {
    try (testbed) {
      closeReaders();
      controller.close();
    }
  }
}
