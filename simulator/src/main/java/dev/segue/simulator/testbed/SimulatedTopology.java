package dev.segue.simulator.testbed;

import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.Trace;
import dev.segue.refswitch.pipeline.internal.TraceCases;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.testbed.internal.SimulatedService;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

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
                deliverToSwitch(end, host.port(), frame);
              }));
    }
    for (Attachment each :
        network.services().values().stream().flatMap(Service::attachments).toList()) {
      End end = End.of(each);
      services.put(
          each,
          new SimulatedService(each, network, (port, frame) -> deliverToSwitch(end, port, frame)));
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
  void onTrace(String node, Trace trace) {
    observationsOf(node, trace).forEach(wires::publish);
    if (trace.outcome() instanceof Trace.Sent sent) {
      onFrameSent(new Port(node, sent.port()), sent.frame());
    }
  }

  /** Only the traces of data packets are published. */
  private List<Observation> observationsOf(String node, Trace trace) {
    return TraceCases.match(
        trace.outcome(),
        sent -> isData(sent.frame()) ? List.of(traced(node, trace)) : List.of(),
        punted -> isData(trace.frame()) ? List.of(traced(node, trace)) : List.of(),
        drop ->
            isData(trace.frame()) ? List.of(traced(node, trace), dropped(node, drop)) : List.of(),
        consumed -> List.of());
  }

  private static Observation traced(String node, Trace trace) {
    return new Observation.Traced(Instant.now(), node, trace);
  }

  private static Observation dropped(String node, Trace.Dropped drop) {
    String reason = Words.spelling(drop.reason());
    return new Observation.Dropped(Instant.now(), node, reason, drop.error().isPresent());
  }

  private boolean isData(Bytes frame) {
    return classifier.of(frame) == Purpose.DATA;
  }

  /** Delivers a frame that a switch has sent on a port. */
  void onFrameSent(Port port, Bytes frame) {
    network.peer(port).ifPresent(peer -> receiver(port, peer).accept(frame));
  }

  private Consumer<Bytes> receiver(Port port, Peer peer) {
    return Cases.match(
        peer,
        link -> frame -> deliverToSwitch(End.of(port), link.port(), frame),
        host -> frame -> deliverToHost(port, host.host().name(), frame),
        service -> frame -> deliverToService(port, service.attachments(), frame));
  }

  private void deliverToHost(Port from, String name, Bytes frame) {
    Purpose purpose = classifier.of(frame);
    if (wires.carry(End.of(from), End.of(name), frame, purpose)) {
      host(name).receive(frame, purpose);
    }
  }

  private void deliverToService(Port from, List<Attachment> attachments, Bytes frame) {
    Attachment to = SimulatedService.addressed(attachments, frame).orElse(null);
    if (to != null && wires.carry(End.of(from), End.of(to), frame, classifier)) {
      Objects.requireNonNull(services.get(to)).receive(from, frame);
    }
  }

  private void deliverToSwitch(End from, Port to, Bytes frame) {
    SimulatedSwitch device = switches.get(to.node());
    if (device != null && wires.carry(from, End.of(to), frame, classifier)) {
      device.inject(to.number(), frame.toArray());
    }
  }
}
