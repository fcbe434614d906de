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
import dev.segue.simulator.testbed.internal.HostStack;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.PacketWalker;
import dev.segue.verifier.internal.fabric.WalkObserver;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

  public FlowChecker(Fabric fabric, Expectations expectations) {
    this.fabric = fabric;
    this.expectations = expectations;
    everyWay = new PacketWalker(fabric, PacketWalker.Branching.ALL);
    oneWay = new PacketWalker(fabric, PacketWalker.Branching.NONE);
    errors = new PacketWalker(fabric, PacketWalker.Branching.NONE);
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

  public FlowResult check(ExpectedFlow flow, Sending how) {
    PacketWalker walker = how.sourcePort.isPresent() ? oneWay : everyWay;
    FlowJudge judge =
        new FlowJudge(
            flow, how, expectations, walker.trail(), (node, punt) -> feedback(flow, node, punt));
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

  /** Gives a punt to the controller, and follows the error that it sends, through any relays. */
  private FlowJudge.Feedback feedback(ExpectedFlow flow, String node, PacketIn punt) {
    List<Integer> told = new ArrayList<>();
    List<HostStack> others = new ArrayList<>();
    errors.fromController(
        fabric.sentDuring(() -> fabric.controller().punted(node, punt)),
        new WalkObserver() {
          @Override
          public void arrived(
              HostStack host,
              Bytes frame,
              HostStack.Reception reception,
              @Nullable Milestone passed) {
            if (!host.host().name().equals(flow.from())) {
              others.add(host);
            } else if (reception.accepted()) {
              HostStack.pathMtuIn(frame)
                  .filter(each -> each.destination().equals(flow.destination()))
                  .ifPresent(each -> told.add(each.mtu()));
            }
          }
        });
    return new FlowJudge.Feedback(
        told.stream().mapToInt(Integer::intValue).min(), !others.isEmpty());
  }
}
