package dev.segue.verifier.internal.checks;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.model.Host;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.PacketWalker;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/**
 * Sends a flow's packets through a fabric. It starts with the largest that the sender can send, and
 * shrinks them as the sender would, by the errors that really reach it.
 */
public final class FlowChecker {
  /** The size and source port that a scenario's {@code send} has by default. */
  public static final int SMALL = 100;

  public static final int SOURCE_PORT = 40_000;
  private static final int DISCARD_PORT = 9;

  /** An IPv6 header and a UDP header. What follows them is filler. */
  private static final int HEADERS = Ip6Packet.HEADER_LENGTH + Udp.HEADER_LENGTH;

  private final Fabric fabric;
  private final Expectations expectations;
  private final PacketWalker everyWay;
  private final PacketWalker oneWay;
  private final PacketWalker errors;

  /** An error's way depends on the relay's argument that it is sent to, so every way must work. */
  private final PacketWalker relayedErrors;

  public FlowChecker(Fabric fabric, Expectations expectations) {
    this.fabric = fabric;
    this.expectations = expectations;
    everyWay = new PacketWalker(fabric, PacketWalker.Branching.ALL);
    oneWay = new PacketWalker(fabric, PacketWalker.Branching.NONE);
    errors = new PacketWalker(fabric, PacketWalker.Branching.NONE);
    relayedErrors = new PacketWalker(fabric, PacketWalker.Branching.ALL);
  }

  /** How to send one flow. */
  public record Sending(
      Set<String> steeredWhenHealthy,
      OptionalInt sourcePort,
      boolean onlySmall,
      FlowListener listener) {
    /**
     * Packets of every size, over every way.
     *
     * @param steeredWhenHealthy the policies whose services the flow must pass, wherever it goes
     */
    public static Sending of(Set<String> steeredWhenHealthy) {
      return new Sending(steeredWhenHealthy, OptionalInt.empty(), false, FlowListener.NONE);
    }

    /** Only the way that the flow hash gives this port. */
    public Sending from(int port) {
      return new Sending(steeredWhenHealthy, OptionalInt.of(port), onlySmall, listener);
    }

    public Sending small() {
      return new Sending(steeredWhenHealthy, sourcePort, true, listener);
    }

    public Sending watchedBy(FlowListener other) {
      return new Sending(steeredWhenHealthy, sourcePort, onlySmall, other);
    }
  }

  /**
   * Gives what {@link #check} does, and is quicker once other flows have been checked: it sends
   * only a small packet, if every cable on its way has already carried one as large as the
   * sender's.
   */
  FlowResult recheck(ExpectedFlow flow, Sending how) {
    // A tunnel's headers seldom leave room for the largest packet.
    if (flow.sender().isPresent() && how.steeredWhenHealthy.isEmpty()) {
      RoomCheck room = new RoomCheck(flow.sender().get().mtu() - SMALL);
      FlowResult small = check(flow, how.small().watchedBy(room));
      if (room.isProven()) {
        return small;
      }
    }
    return check(flow, how);
  }

  public FlowResult check(ExpectedFlow flow, Sending how) {
    PacketWalker walker = how.sourcePort.isPresent() ? oneWay : everyWay;
    FlowJudge judge =
        new FlowJudge(
            flow,
            how,
            expectations,
            walker.trail(),
            (node, punt, passed) ->
                followError(
                    flow,
                    node,
                    punt,
                    how.sourcePort.isEmpty() && Milestone.includes(passed, Milestone.Kind.RELAYED)
                        ? relayedErrors
                        : errors));
    int size = how.onlySmall ? SMALL : flow.sender().map(Host::mtu).orElse(SMALL);
    while (size > 0) {
      judge.startWalk(size);
      Bytes packet = datagram(flow, how.sourcePort.orElse(SOURCE_PORT), size);
      if (flow.sender().isPresent()) {
        walker.fromHost(
            flow.from(), fabric.host(flow.from()).frame(packet).toArray(), size - HEADERS, judge);
      } else {
        walker.fromController(List.of(originated(flow, packet)), judge);
      }
      size = judge.nextSize();
    }
    return judge.result();
  }

  /** One of a flow's packets, of this many bytes. */
  public static Bytes datagram(ExpectedFlow flow, int sourcePort, int size) {
    int header = flow.ip() == 6 ? Ip6Packet.HEADER_LENGTH : Ip4Packet.HEADER_LENGTH;
    Udp udp = new Udp(sourcePort, DISCARD_PORT, Bytes.zeros(size - header - Udp.HEADER_LENGTH));
    return IpPacket.of(flow.source(), flow.destination(), udp).bytes();
  }

  private static Fabric.Injected originated(ExpectedFlow flow, Bytes packet) {
    int type = flow.ip() == 6 ? EtherType.IPV6 : EtherType.IPV4;
    Bytes frame = Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, type, packet).bytes();
    PacketOutHeader header = new PacketOutHeader(Injection.ORIGINATE.value(), 0, flow.vrf().id());
    return new Fabric.Injected(flow.node(), header.packet(ByteString.copyFrom(frame.toArray())));
  }

  private ErrorReceipt followError(
      ExpectedFlow flow, String node, PacketIn punt, PacketWalker walker) {
    ErrorReceipt receipt = new ErrorReceipt(flow);
    walker.fromController(fabric.sentDuring(() -> fabric.controller().punted(node, punt)), receipt);
    return receipt;
  }
}
