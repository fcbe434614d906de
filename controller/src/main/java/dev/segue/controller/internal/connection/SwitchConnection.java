package dev.segue.controller.internal.connection;

import dev.segue.controller.feature.Punt;
import dev.segue.mapping.bindings.Injection;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SessionStats;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * One P4Runtime session with a switch, under one election id. Entities and ports are in the
 * controller's terms, whatever the switch's target. A lost stream is opened again by itself.
 */
public interface SwitchConnection {
  /** Opens connections. */
  interface Factory {
    /**
     * Returns before the switch has answered.
     *
     * @throws IllegalArgumentException if a TLS file cannot be used
     */
    SwitchConnection open(
        SwitchSpec spec, BigInteger electionId, SwitchCounters counters, Listener listener);
  }

  /** Called on the loop. */
  interface Listener {
    void stateChanged(SessionState state);

    void punted(Punt punt);

    void idleTimeout(List<TableEntry> entries);

    void streamError(StreamError error);
  }

  /** Tells whether the pipeline had to be pushed. Read every table next, before any write. */
  CompletableFuture<Boolean> ensurePipeline();

  /** From any thread. A large read goes in chunks, and writes may come between them. */
  CompletableFuture<List<Entity>> read(List<Entity> queries);

  /** Writes the stages in order, and stops after one in which an update is refused. */
  CompletableFuture<WriteResult> write(List<List<Update>> stages);

  /** Sends a packet-out. Returns false if it could not be queued. */
  boolean send(Injection mode, int port, int vrf, Bytes frame);

  boolean isPrimary();

  SessionStats stats();

  /** Whether every packet-in that has arrived has been passed to the listener. */
  boolean isDrained();

  /** The listener gets no more calls. Completes within a second. */
  CompletableFuture<Void> close();

  /** Ends the connection at once, and leaves the punt window as it is. */
  void abort();
}
