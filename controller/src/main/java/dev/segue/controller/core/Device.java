package dev.segue.controller.core;

import com.google.protobuf.UnsafeByteOperations;
import dev.segue.controller.feature.Punt;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SessionStats;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * One P4Runtime client, with one election id. Every entity and packet of a switch passes through
 * here, in the form of the bmv2 program.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals number queues, and never leave this class.
final class Device implements SessionListener {
  private static final int PROBE_QUEUE = PuntReason.BFD.ordinal();
  private static final int OTHER_QUEUE = PuntReason.values().length;

  /** Called on the loop. */
  interface Listener {
    void stateChanged(SessionState state);

    void punted(Punt punt);

    void idleTimeout(List<TableEntry> entries);
  }

  private final SwitchSpec spec;
  private final Listener listener;
  private final Tally tally;
  private final P4RuntimeClient client;
  private long delivered;

  Device(SwitchSpec spec, BigInteger electionId, Loop loop, Tally tally, Listener listener) {
    this.spec = spec;
    this.listener = listener;
    this.tally = tally;
    client =
        spec.client()
            .electionId(electionId.shiftRight(Long.SIZE).longValue(), electionId.longValue())
            .executor(loop)
            .listener(this)
            .packetInQueues(OTHER_QUEUE + 1, Device::queueOf)
            .connect();
  }

  /** Tells whether the pipeline had to be pushed. */
  CompletableFuture<Boolean> ensurePipeline() {
    return client.ensurePipeline(spec.pipeline());
  }

  CompletableFuture<List<Entity>> read(List<Entity> queries) {
    return client.read(queries);
  }

  CompletableFuture<WriteResult> write(List<List<Update>> stages) {
    return client.writeInOrder(stages);
  }

  boolean send(Injection mode, int port, int vrf, Bytes frame) {
    return client.send(
        new PacketOutHeader(mode.value(), port, vrf)
            .packet(UnsafeByteOperations.unsafeWrap(frame.toArray())));
  }

  boolean isPrimary() {
    return client.state().isPrimary();
  }

  SessionStats stats() {
    return client.stats();
  }

  /** Whether every packet-in that has arrived has been passed on. */
  boolean isDrained() {
    SessionStats stats = client.stats();
    return delivered >= stats.packetsIn() - stats.packetsInDropped();
  }

  void close() {
    client.close();
  }

  @Override
  public void stateChanged(SessionState state) {
    listener.stateChanged(state);
  }

  @Override
  public void packetIn(PacketIn packet) {
    delivered++;
    PacketInHeader header;
    try {
      header = PacketInHeader.of(packet);
    } catch (IllegalArgumentException malformed) {
      tally.puntsMalformed++;
      return;
    }
    PuntReason reason = PuntReason.of(header.reason());
    if (reason == null) {
      tally.puntsMalformed++;
    } else {
      listener.punted(new Punt(reason, header, Bytes.of(packet.getPayload().toByteArray())));
    }
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    listener.idleTimeout(entries);
  }

  /** Each reason has a queue, but a witness must not overtake the answers that it vouches for. */
  private static int queueOf(PacketIn packet) {
    PuntReason reason = PuntReason.of(PacketInHeader.of(packet).reason());
    if (reason == null) {
      return OTHER_QUEUE;
    }
    return reason == PuntReason.LINK_PROBE ? PROBE_QUEUE : reason.ordinal();
  }
}
