package dev.segue.conformance.rig;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import java.util.Objects;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/** A packet on its way into a switch. */
public sealed interface Stimulus {
  /** Tells the switch that its controller is alive, so that the relay punts new sources again. */
  Stimulus TICK =
      new FromController(Injection.TICK.value(), 0, 0, Bytes.zeros(Ethernet.HEADER_LENGTH));

  Bytes frame();

  Stimulus withFrame(Bytes frame);

  String describe(Describer describer);

  /** A frame on a port. */
  record OnPort(int port, Bytes frame) implements Stimulus {
    @Override
    public Stimulus withFrame(Bytes other) {
      return new OnPort(port, other);
    }

    @Override
    public String describe(Describer describer) {
      return "in on port " + port + ": " + describer.frame(frame);
    }
  }

  /** A packet-out. {@code mode} is a number, since a switch must also survive an unknown one. */
  record FromController(int mode, int port, int vrf, Bytes frame) implements Stimulus {
    @Override
    public Stimulus withFrame(Bytes other) {
      return new FromController(mode, port, vrf, other);
    }

    @Override
    public String describe(Describer describer) {
      return "packet-out %s port=%d vrf=%d: %s"
          .formatted(
              Objects.toString(Injection.of(mode), "mode " + mode),
              port,
              vrf,
              describer.frame(frame));
    }

    PacketOut packet() {
      return new PacketOutHeader(mode, port, vrf).packet(ByteString.copyFrom(frame.toArray()));
    }
  }
}
