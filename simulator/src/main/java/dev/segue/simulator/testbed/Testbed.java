package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Target;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.device.FrameSink;
import dev.segue.refswitch.pipeline.Trace;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * A network's switches, hosts and services, joined by links that can fail. It has no controller:
 * point one at {@link #endpoints}, or use a {@link Simulation}. Thread-safe.
 */
public final class Testbed implements AutoCloseable {
  /** A listener's registration. Close it to remove the listener. */
  public interface Subscription extends AutoCloseable {
    @Override
    void close();
  }

  private final SwitchKind kind;
  private final Wires wires = new Wires();
  private final Map<String, SimulatedSwitch> switches = new ConcurrentHashMap<>();
  private volatile SimulatedTopology topology;

  private Testbed(Network network, SwitchKind kind) {
    this.kind = kind;
    topology = new SimulatedTopology(simulated(network), wires, switches);
  }

  /**
   * Starts the switches, which have no pipeline yet.
   *
   * @throws dev.segue.simulator.switches.SwitchLaunchException if one does not come up
   */
  public static Testbed start(Network network, SwitchKind kind) {
    return start(network, kind, true);
  }

  /** As {@link #start(Network, SwitchKind)}. Without traces, a reference switch is faster. */
  public static Testbed start(Network network, SwitchKind kind, boolean traces) {
    Testbed testbed = new Testbed(network, kind);
    try {
      network.nodes().keySet().forEach(node -> testbed.startSwitch(node, traces));
      return testbed;
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  private void startSwitch(String node, boolean traces) {
    if (traces && kind == SwitchKind.REFERENCE) {
      // Take the output frame from the trace, so that the trace is observed before the frame.
      Consumer<Trace> listener = trace -> wires.post(() -> topology.onTrace(node, trace));
      switches.put(node, kind.start((port, bytes, offset, length) -> {}, listener));
      return;
    }
    FrameSink output =
        (port, bytes, offset, length) -> {
          Bytes frame = Bytes.of(Arrays.copyOfRange(bytes, offset, offset + length));
          wires.post(() -> topology.onFrameSent(new Port(node, port), frame));
        };
    switches.put(node, kind.start(output, null));
  }

  /** The network with bmv2's pipeline on every node, since a testbed has no hardware. */
  public static Network simulated(Network network) {
    if (network.nodes().values().stream().allMatch(node -> node.target().equals(Target.BMV2))) {
      return network;
    }
    return network.withNodes(node -> node.onBmv2(node.p4runtime()));
  }

  /** The {@link #simulated} network, which is the one to give a controller. */
  public Network network() {
    return topology.network();
  }

  /**
   * Changes the links, hosts and services. Hosts forget their path MTUs.
   *
   * @throws IllegalArgumentException if the network has a node that this testbed lacks
   */
  public void rewire(Network network) {
    for (String node : network.nodes().keySet()) {
      if (!switches.containsKey(node)) {
        throw new IllegalArgumentException("node " + node + " is new; restart to add a switch");
      }
    }
    topology = new SimulatedTopology(simulated(network), wires, switches);
  }

  public SwitchKind kind() {
    return kind;
  }

  /** Where each node's switch serves P4Runtime. */
  public ImmutableMap<String, P4RuntimeEndpoint> endpoints() {
    return Maps.toMap(
        network().nodes().keySet(),
        node -> {
          SimulatedSwitch device = switchOf(node);
          String host = device.address().getAddress().getHostAddress();
          return new P4RuntimeEndpoint(
              host, device.address().getPort(), device.deviceId(), Optional.empty());
        });
  }

  /** A node's switch, to stop or restart. */
  public SimulatedSwitch switchOf(String node) {
    SimulatedSwitch found = switches.get(node);
    if (found == null) {
      throw new IllegalArgumentException("there is no node named " + node);
    }
    return found;
  }

  public SimulatedHost host(String name) {
    return topology.host(name);
  }

  /**
   * Drops frames silently, with no loss of carrier. A failed node stays connected to its
   * controller.
   *
   * @param name see {@link Fault#named}
   * @return false if it had failed already
   */
  public boolean fail(String name) {
    return wires.setFailed(Fault.named(network(), name), true);
  }

  /** Undoes {@link #fail}, and returns false if there was nothing to undo. */
  public boolean restore(String name) {
    return wires.setFailed(Fault.named(network(), name), false);
  }

  /** {@link #fail} or {@link #restore}, for a part that is already resolved. */
  public boolean setFailed(Fault fault, boolean failed) {
    return wires.setFailed(fault, failed);
  }

  /** What has failed and is not restored. */
  public ImmutableSet<Fault> faults() {
    return wires.faults();
  }

  /** The listener runs on the thread that moves every frame, so it must not block. */
  public Subscription listen(Consumer<Observation> listener) {
    return wires.listen(listener);
  }

  /**
   * Whether frames cross the links promptly. On a busy machine they may not. The controller uses
   * this so that it does not mistake the delay for a fault.
   */
  public boolean keepsUp() {
    return wires.keepsUp();
  }

  Wires wires() {
    return wires;
  }

  @Override
  public void close() {
    wires.close();
    switches.values().forEach(SimulatedSwitch::close);
  }
}
