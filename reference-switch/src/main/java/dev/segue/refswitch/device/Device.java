package dev.segue.refswitch.device;

import java.util.List;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.Replica;

/** The switch's resources that a {@link Pipeline} may use, in its constructor or during a call. */
public interface Device {
  /** The cells of an indirect counter, by P4Info id. The array lasts as long as the pipeline. */
  Counter[] counters(int counterId);

  /** The cells of an indirect meter, by P4Info id. The array lasts as long as the pipeline. */
  Meter[] meters(int meterId);

  /** The replicas of a clone session; none if the controller has not written it. */
  List<Replica> cloneSession(int sessionId);

  /** Sends a frame out of a port. The bytes may be reused once this returns. */
  void transmit(int port, byte[] frame, int offset, int length);

  /** Sends a packet to the primary controller. Never blocks: a full queue drops it. */
  void punt(PacketIn packet);
}
