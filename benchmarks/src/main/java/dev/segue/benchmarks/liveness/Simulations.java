package dev.segue.benchmarks.liveness;

import dev.segue.benchmarks.harness.MissingToolException;
import dev.segue.controller.core.Controller;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.model.Network;
import dev.segue.simulator.switches.Bmv2Switch;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Starts networks, and waits on them without disturbing the controller. */
final class Simulations {
  static final Duration TIMEOUT = Duration.ofMinutes(3);

  private Simulations() {}

  /**
   * Returns once the switches are programmed and the sessions have had time to come Up. Unlike a
   * simulation's, this controller is not told when the links lag: a real one would not be.
   */
  static Simulation start(Network network, SwitchKind kind, Consumer<Event> listener)
      throws MissingToolException, InterruptedException {
    if (kind == SwitchKind.BMV2 && !Bmv2Switch.isInstalled()) {
      throw new MissingToolException("simple_switch_grpc is not on PATH");
    }
    Testbed testbed = Testbed.start(network, kind, false);
    Controller controller =
        Controller.builder(network)
            .endpoints(testbed.endpoints())
            .listener(listener)
            .log(false)
            .start();
    Simulation simulation = new Simulation(testbed, controller);
    simulation.awaitReady();
    return simulation;
  }

  static void await(String what, BooleanSupplier condition)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException("gave up waiting for " + what);
      }
      Thread.sleep(5);
    }
  }

  static String name(SwitchKind kind) {
    return kind == SwitchKind.BMV2 ? "bmv2" : "reference";
  }
}
