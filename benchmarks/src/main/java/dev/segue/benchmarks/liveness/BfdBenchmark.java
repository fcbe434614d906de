package dev.segue.benchmarks.liveness;

import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.packets.wire.BfdControl;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Simulation;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** How many S-BFD sessions at 100 ms x 3 one controller holds with no false Down. */
public final class BfdBenchmark implements Benchmark {
  private static final long INTERVAL_MILLIS = 100;

  /** Jitter makes the mean interval 87.5 ms. */
  private static final double REPLIES_A_SECOND = 1000 / (0.875 * INTERVAL_MILLIS);

  /** SONiC's design figures. */
  private static final double SOFTWARE_SESSIONS = 64;

  private static final double HARDWARE_SESSIONS = 4000;

  /** The shares of bmv2's ceiling to try, until one holds. */
  private static final List<Double> SHARES = List.of(0.72, 0.5, 0.25);

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    List<Double> held =
        List.of((double) hold(SwitchKind.REFERENCE, effort.pick(200, 4000), effort));
    String what = "held on reference switches";
    report.accept(
        Figure.of(what, "sessions", held, "SONiC in software", List.of(SOFTWARE_SESSIONS)));
    report.accept(
        Figure.of(what, "sessions", held, "SONiC in hardware", List.of(HARDWARE_SESSIONS))
            .atLeast(1));

    PacketInCeiling ceiling = PacketInCeiling.measure(effort);
    double most = ceiling.reflected().stream().mapToDouble(each -> each).average().orElseThrow();
    int sessions = 0;
    for (int i = 0; sessions == 0 && i < effort.pick(1, SHARES.size()); i++) {
      int tried = effort.pick(20, (int) Math.ceil(SHARES.get(i) * most / REPLIES_A_SECOND));
      sessions = hold(SwitchKind.BMV2, tried, effort) == tried ? tried : 0;
    }
    what = sessions + " sessions held on bmv2";
    List<Double> rate = List.of(sessions * REPLIES_A_SECOND);
    report.accept(
        Figure.of(what, "replies/s", rate, "its ceiling for these probes", ceiling.reflected())
            .atLeast(0.7));
    report.accept(
        Figure.of(what, "replies/s", rate, "its ceiling with no link crossed", ceiling.looped()));
  }

  /**
   * The sessions that never went Down and kept their rate: one that the controller is too busy to
   * probe raises no alarm, but is not held. On bmv2 one failure ends the run, so that a lower
   * number can be tried.
   */
  private static int hold(SwitchKind kind, int sessions, Effort effort) throws Exception {
    Duration slice = effort.pick(Duration.ofMillis(500), Duration.ofSeconds(5));
    try (Simulation simulation = Stage.start(Networks.pair(sessions), kind, event -> {})) {
      Thread.sleep(effort.pick(0, 10_000));
      List<SessionStatus> before = rows(simulation);
      long start = System.nanoTime();
      int held = sessions;
      boolean allOrNothing = kind == SwitchKind.BMV2;
      for (int i = 0; i < effort.pick(1, 12) && (held == sessions || !allOrNothing); i++) {
        Thread.sleep(slice.toMillis());
        long owed = Duration.ofNanos(System.nanoTime() - start).toMillis() / INTERVAL_MILLIS;
        List<SessionStatus> now = rows(simulation);
        held =
            (int)
                IntStream.range(0, sessions)
                    .filter(each -> isHeld(before.get(each), now.get(each), owed))
                    .count();
      }
      return held;
    }
  }

  private static boolean isHeld(SessionStatus before, SessionStatus now, long owed) {
    return now.state() == BfdControl.State.UP
        && now.failures() == before.failures()
        && now.received() - before.received() >= owed;
  }

  private static List<SessionStatus> rows(Simulation simulation) {
    return simulation.controller().status(SessionStatus.class).all(SessionStatus.class);
  }
}
