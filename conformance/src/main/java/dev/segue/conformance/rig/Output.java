package dev.segue.conformance.rig;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/** A packet on its way out of a switch. */
public sealed interface Output {
  Bytes frame();

  String describe(Describer describer);

  /** A frame on a port. */
  record Sent(int port, Bytes frame) implements Output {
    @Override
    public String describe(Describer describer) {
      return "out on port " + port + ": " + describer.frame(frame);
    }
  }

  /** A packet-in. */
  record Punt(PacketInHeader header, Bytes frame) implements Output {
    static Punt of(PacketIn packet) {
      return new Punt(PacketInHeader.of(packet), Bytes.of(packet.getPayload().toByteArray()));
    }

    @Override
    public String describe(Describer describer) {
      return "packet-in %s cause=%s port=%d vrf=%d offset=%d value=%d address=%s: %s"
          .formatted(
              PuntReason.of(header.reason()),
              DropReason.of(header.cause()),
              header.port(),
              header.vrf(),
              header.offset(),
              header.value(),
              header.address(),
              describer.frame(frame));
    }
  }
}
