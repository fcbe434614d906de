package dev.segue.benchmarks.verify;

import static com.google.common.base.Preconditions.checkState;

import dev.segue.mapping.model.Network;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Message;
import dev.segue.simulator.testbed.SimulatedHost;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A simulation in this JVM, with no traces or printing, in which one link has failed and the routes
 * have moved.
 */
final class SimulatedFault implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  private record HostPair(String from, String to) {}

  private final Simulation simulation;
  private final List<HostPair> pairs = new ArrayList<>();

  /**
   * Starts the network, and fails the link.
   *
   * @param port an end of the link, which must leave every pair of hosts a path
   */
  SimulatedFault(Network network, String port) throws InterruptedException {
    for (String from : network.hosts().keySet()) {
      network.hosts().keySet().stream()
          .filter(to -> !to.equals(from))
          .forEach(to -> pairs.add(new HostPair(from, to)));
    }

    simulation = Simulation.of(Testbed.start(network, SwitchKind.REFERENCE, false));
    simulation.awaitReady();
    simulation.testbed().fail(port);
    checkState(
        simulation.await(
            () -> !simulation.controller().status().state().outages().links().isEmpty(), TIMEOUT),
        "the controller did not notice that %s failed",
        port);
  }

  /**
   * Sends one packet for each flow and follows it, as a scenario's {@code send} does.
   *
   * @return the seconds that this took
   */
  double play() throws InterruptedException {
    long start = System.nanoTime();
    for (HostPair pair : pairs) {
      SimulatedHost sender = simulation.testbed().host(pair.from);
      Message message = Message.to(simulation.testbed().host(pair.to).address(4));
      Journey journey = simulation.follow(() -> sender.send(message));
      if (!journey.receiver().equals(Optional.of(pair.to))) {
        throw new IllegalStateException(pair + " was " + journey.summary());
      }
    }
    return (System.nanoTime() - start) / 1e9;
  }

  @Override
  public void close() {
    simulation.close();
  }
}
