package dev.segue.simulator.testbed;

import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.Trace;
import dev.segue.simulator.switches.SimulatedSwitch;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A testbed's hosts and services, and their ports. It delivers each frame to the switch, host or
 * service at the far end of its link.
 */
final class SimulatedTopology {
  private final Network network;
  private final Wires wires;
  private final Map<String, SimulatedSwitch> switches;
  private final FrameClassifier classifier;
  private final Map<String, SimulatedHost> hosts = new HashMap<>();
  private final Map<Attachment, SimulatedService> services = new HashMap<>();

  SimulatedTopology(Network network, Wires wires, Map<String, SimulatedSwitch> switches) {
    this.network = network;
    this.wires = wires;
    this.switches = switches;
    classifier = new FrameClassifier(network);
    for (Host host : network.hosts().values()) {
      End end = End.of(host.name());
      hosts.put(
          host.name(),
          new SimulatedHost(
              host,
              network,
              wires,
              frame -> {
                classifier.sentBy(host, frame);
                enter(end, host.port(), frame);
              }));
    }
    for (Attachment each :
        network.services().values().stream().flatMap(Service::attachments).toList()) {
      End end = End.of(each);
      services.put(
          each, new SimulatedService(each, network, (port, frame) -> enter(end, port, frame)));
    }
  }

  Network network() {
    return network;
  }

  SimulatedHost host(String name) {
    return Objects.requireNonNull(hosts.get(network.host(name).name()));
  }

  /**
   * Publishes a reference switch's trace of a frame, and forwards the frame if the switch sent it.
   */
  void traced(String node, Trace trace) {
    Trace.Outcome outcome = trace.outcome();
    if (!(outcome instanceof Trace.Consumed) && purposeOf(trace) == Purpose.DATA) {
      wires.publish(new Observation.Traced(Instant.now(), node, trace));
      if (outcome instanceof Trace.Dropped drop) {
        String reason = Words.spelling(drop.reason());
        wires.publish(
            new Observation.Dropped(Instant.now(), node, reason, drop.error().isPresent()));
      }
    }
    if (outcome instanceof Trace.Sent sent) {
      leave(new Port(node, sent.port()), sent.frame());
    }
  }

  private Purpose purposeOf(Trace trace) {
    return classifier.of(trace.outcome() instanceof Trace.Sent sent ? sent.frame() : trace.frame());
  }

  /** Delivers a frame that a switch has sent on a port. */
  void leave(Port port, Bytes frame) {
    Peer peer = network.peer(port).orElse(null);
    End from = End.of(port);
    if (peer instanceof Peer.OfLink link) {
      enter(from, link.port(), frame);
    } else if (peer instanceof Peer.OfHost attached) {
      String name = attached.host().name();
      Purpose purpose = classifier.of(frame);
      if (wires.carry(from, End.of(name), frame, purpose)) {
        host(name).receive(frame, purpose);
      }
    } else if (peer instanceof Peer.OfService attached) {
      Attachment to = SimulatedService.addressed(attached.attachments(), frame).orElse(null);
      if (to != null && wires.carry(from, End.of(to), frame, classifier)) {
        Objects.requireNonNull(services.get(to)).receive(port, frame);
      }
    }
  }

  private void enter(End from, Port to, Bytes frame) {
    SimulatedSwitch device = switches.get(to.node());
    if (device != null && wires.carry(from, End.of(to), frame, classifier)) {
      device.inject(to.number(), frame.toArray());
    }
  }
}
