package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.leaving;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.segue.conformance.recording.Step;
import dev.segue.conformance.rig.Output;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import java.util.List;
import java.util.function.Consumer;

/** A packet that a {@link Case} sends. One of its methods then states the expected result. */
@CheckReturnValue
final class CasePacket {
  private final Stimulus stimulus;
  private final int port;
  private final Consumer<Step> script;
  private Reaction besides = Reaction.NONE;
  private Bytes punted;
  private int vrf;
  private int offset = Ethernet.HEADER_LENGTH;

  CasePacket(Stimulus stimulus, int port, Consumer<Step> script) {
    this.stimulus = stimulus;
    this.port = port;
    this.script = script;
    punted = stimulus.frame();
  }

  CasePacket counting(Fallback fallback) {
    besides = besides.counting(fallback);
    return this;
  }

  CasePacket counting(DropReason reason) {
    besides = besides.counting(reason);
    return this;
  }

  /** The VRF in its packet-in header. */
  CasePacket inVrf(int id) {
    vrf = id;
    return this;
  }

  /** Its punt is about what follows this many bytes of other headers. */
  CasePacket behind(int bytes) {
    offset += bytes;
    return this;
  }

  /** It is recirculated, and the punt carries it as it entered its last pass. */
  CasePacket thenAs(IpPacket packet) {
    punted = arriving(port, packet).bytes();
    return this;
  }

  void leaves(int out, IpPacket packet) {
    leaves(out, leaving(out, packet.etherType(), packet.bytes()));
  }

  void leaves(int out, Mpls packet) {
    leaves(out, leaving(out, EtherType.MPLS, packet.bytes()));
  }

  void leaves(int out, Ethernet frame) {
    leaves(out, frame.bytes());
  }

  void leaves(int out, Bytes frame) {
    end(Reaction.of(new Output.Sent(out, frame)));
  }

  /** It is counted, and neither punted nor answered with an ICMP error. */
  void isDropped(DropReason reason) {
    end(Reaction.NONE.counting(reason));
  }

  void isPunted(PuntReason reason) {
    isPunted(reason, 0, Ip6Address.UNSPECIFIED);
  }

  void isPunted(PuntReason reason, int value, Ip6Address address) {
    end(punt(reason, DropReason.NONE, value, address));
  }

  void timesOut() {
    raises(PuntReason.TIME_EXCEEDED, DropReason.HOP_LIMIT, 0);
  }

  void isUnreachable() {
    raises(PuntReason.UNREACHABLE, DropReason.NO_ROUTE, 0);
  }

  void isTooBigFor(int mtu) {
    raises(PuntReason.TOO_BIG, DropReason.TOO_BIG, mtu);
  }

  void hasProblemAt(int pointer, DropReason cause) {
    raises(PuntReason.PARAMETER_PROBLEM, cause, pointer);
  }

  private void raises(PuntReason error, DropReason cause, int value) {
    end(punt(error, cause, value, Ip6Address.UNSPECIFIED).counting(cause));
  }

  private Reaction punt(PuntReason reason, DropReason cause, int value, Ip6Address address) {
    PacketInHeader header =
        new PacketInHeader(reason.value(), cause.value(), port, vrf, offset, value, address);
    return Reaction.of(new Output.Punt(header, punted)).counting(reason);
  }

  private void end(Reaction reaction) {
    script.accept(new Step.Exchange(stimulus, Reaction.sum(List.of(reaction, besides))));
  }
}
