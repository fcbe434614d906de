package dev.segue.controller.bfd;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/** Reference pipelines that hold a healthy plan, with no clock and no controller to reroute. */
final class OfflineWires {
  /**
   * Where a packet went.
   *
   * @param parts each node, link and host that it entered, by name
   * @param answered whether a sound BFD packet came to the controller of the node where it began
   */
  record Trip(List<String> parts, boolean answered) {}

  private record Sent(Port from, Bytes frame) {}

  private final Network network;
  private final Map<String, OfflineSwitch> switches = new HashMap<>();
  private final Deque<Sent> moving = new ArrayDeque<>();
  private final Set<String> answeredAt = new HashSet<>();

  OfflineWires(Network network) {
    this.network = network;
    Planner planner = Planner.of(network);
    for (String node : network.nodes().keySet()) {
      OfflineSwitch device =
          new OfflineSwitch(
              (port, frame, offset, length) ->
                  moving.add(new Sent(new Port(node, port), Bytes.of(frame, offset, length))),
              punt -> punted(node, punt),
              null);
      planner.entries(node, LiveState.HEALTHY).stream()
          .filter(Entity::hasTableEntry)
          .forEach(each -> device.put(each.getTableEntry()));
      switches.put(node, device);
    }
  }

  private void punted(String node, PacketIn punt) {
    PacketInHeader header = PacketInHeader.of(punt);
    Bytes frame = Bytes.of(punt.getPayload().toByteArray());
    if (header.reason() == PuntReason.BFD.value()
        && BfdDatagram.read(frame, header.offset(), why -> {}).isPresent()) {
      answeredAt.add(node);
    }
  }

  /** Has a node send a frame as its own, while the node or link named {@code failed} is dead. */
  Trip originate(String node, Bytes frame, String failed) {
    answeredAt.clear();
    PacketOutHeader header = new PacketOutHeader(Injection.ORIGINATE.value(), 0, 0);
    requireNonNull(switches.get(node))
        .packetOut(header.packet(ByteString.copyFrom(frame.toArray())));
    List<String> parts = new ArrayList<>();
    while (!moving.isEmpty()) {
      Sent sent = moving.remove();
      Peer peer = network.peer(sent.from()).orElseThrow();
      if (peer instanceof Peer.OfLink far) {
        List<String> entered = List.of(far.link().name(), far.port().node());
        parts.addAll(entered);
        if (!entered.contains(failed)) {
          requireNonNull(switches.get(far.port().node()))
              .receive(far.port().number(), sent.frame().toArray());
        }
      } else if (peer instanceof Peer.OfHost at) {
        parts.add(at.host().name());
      } else {
        Attachment service = ((Peer.OfService) peer).attachments().get(0);
        requireNonNull(switches.get(service.node()))
            .receive(service.in().number(), sent.frame().toArray());
      }
    }
    return new Trip(parts, answeredAt.contains(node));
  }
}
