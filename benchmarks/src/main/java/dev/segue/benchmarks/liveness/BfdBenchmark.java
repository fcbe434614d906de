package dev.segue.benchmarks.liveness;

import com.google.common.math.Quantiles;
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

/** How many S-BFD sessions at 100 ms x 3 one controller holds with no false Down. */
public final class BfdBenchmark implements Benchmark {
  private static final long INTERVAL_MILLIS = 100;

  /** Jitter makes the mean interval 87.5 ms. */
  private static final double REPLIES_A_SECOND = 1000 / (0.875 * INTERVAL_MILLIS);

  /** SONiC's design figures. */
  private static final double SOFTWARE_SESSIONS = 64;

  private static final double HARDWARE_SESSIONS = 4000;

  /** The shares of bmv2's ceiling to try, until one holds. */
  private static final List<Double> SHARES = List.of(0.8, 0.75, 0.72, 0.6, 0.4);

  /** How many of the sessions were held, and the replies that all of them had in a second. */
  private record Outcome(int tried, int held, double replyRate) {}

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    if (effort == Effort.FULL) {
      warmUp();
    }
    List<Double> held =
        List.of((double) hold(SwitchKind.REFERENCE, effort.pick(20, 4000), effort).held());
    String what = "held on reference switches";
    report.accept(
        Figure.of(what, "sessions", held, "SONiC in software", List.of(SOFTWARE_SESSIONS)));
    report.accept(
        Figure.of(what, "sessions", held, "SONiC in hardware", List.of(HARDWARE_SESSIONS))
            .atLeast(1));

    for (double share : effort.pick(SHARES.subList(0, 1), SHARES)) {
      // Measured again for each try, since a shared machine's speed drifts.
      PacketInCeiling ceiling = PacketInCeiling.measure(effort);
      double most = Quantiles.median().compute(ceiling.reflected());
      int sessions = effort.pick(5, (int) Math.ceil(share * most / REPLIES_A_SECOND));
      Outcome outcome = hold(SwitchKind.BMV2, sessions, effort);
      if (outcome.held() == outcome.tried()) {
        compareWithCeiling(outcome, ceiling, report);
        return;
      }
      what = "held on bmv2 at " + Math.round(100 * share) + "% of its ceiling";
      held = List.of((double) outcome.held());
      report.accept(Figure.of(what, "sessions", held, "tried", List.of((double) sessions)));
    }
    compareWithCeiling(new Outcome(0, 0, 0), PacketInCeiling.measure(effort), report);
  }

  private static void compareWithCeiling(
      Outcome outcome, PacketInCeiling ceiling, Consumer<Figure> report) {
    String what = outcome.held() + " sessions held on bmv2";
    List<Double> rate = List.of(outcome.replyRate());
    report.accept(
        Figure.of(what, "replies/s", rate, "its ceiling for these probes", ceiling.reflected())
            .atLeast(0.7));
    report.accept(
        Figure.of(what, "replies/s", rate, "its ceiling with no link crossed", ceiling.looped()));
  }

  /** At the full load a cold JVM has no core left to compile on. */
  private static void warmUp() throws Exception {
    try (Simulation unused =
        Simulations.start(LivenessNetworks.pair(1000), SwitchKind.REFERENCE, event -> {})) {
      Thread.sleep(20_000);
    }
  }

  /**
   * A session is held if it never went Down and kept its rate: one that the controller is too busy
   * to probe raises no alarm, but is not held. On bmv2 one failure ends the run, so that a lower
   * number can be tried.
   */
  private static Outcome hold(SwitchKind kind, int sessions, Effort effort) throws Exception {
    Duration slice = effort.pick(Duration.ofMillis(300), Duration.ofSeconds(10));
    try (Simulation simulation =
        Simulations.start(LivenessNetworks.pair(sessions), kind, event -> {})) {
      Thread.sleep(effort.pick(0, kind == SwitchKind.BMV2 ? 5_000 : 15_000));
      List<SessionStatus> before = rows(simulation);
      long start = System.nanoTime();
      Outcome outcome = new Outcome(sessions, sessions, 0);
      for (int i = 0; i < effort.pick(1, 6); i++) {
        Thread.sleep(slice.toMillis());
        outcome = compare(before, Duration.ofNanos(System.nanoTime() - start), rows(simulation));
        if (kind == SwitchKind.BMV2 && outcome.held() < sessions) {
          break;
        }
      }
      return outcome;
    }
  }

  private static Outcome compare(
      List<SessionStatus> before, Duration elapsed, List<SessionStatus> now) {
    int held = 0;
    long replies = 0;
    for (int i = 0; i < now.size(); i++) {
      held += isHeld(before.get(i), now.get(i), elapsed.toMillis() / INTERVAL_MILLIS) ? 1 : 0;
      replies += now.get(i).received() - before.get(i).received();
    }
    return new Outcome(now.size(), held, replies * 1e9 / (double) elapsed.toNanos());
  }

  private static boolean isHeld(SessionStatus before, SessionStatus now, long expectedReplies) {
    return now.state() == BfdControl.State.UP
        && now.failures() == before.failures()
        && now.received() - before.received() >= expectedReplies;
  }

  private static List<SessionStatus> rows(Simulation simulation) {
    return simulation.controller().status(SessionStatus.class).all(SessionStatus.class);
  }
}
