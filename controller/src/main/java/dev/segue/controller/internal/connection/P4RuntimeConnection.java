package dev.segue.controller.internal.connection;

import com.google.protobuf.UnsafeByteOperations;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.internal.Ticks;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.model.Target;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SessionStats;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * A connection over gRPC. Every entity and packet of a switch passes through here, where it is
 * translated to or from the switch's {@link Dialect}.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals number queues, and never leave this class.
public final class P4RuntimeConnection implements SwitchConnection, SessionListener {
  private static final int PROBE_QUEUE = PuntReason.BFD.ordinal();
  private static final int OTHER_QUEUE = PuntReason.values().length;

  private static final Duration SHUTDOWN_LIMIT = Duration.ofSeconds(1);

  private final SwitchSpec spec;
  private final Dialect dialect;
  private final Listener listener;
  private final SwitchCounters counters;
  private final EventLoop loop;
  private final P4RuntimeClient client;
  private final ChunkedReader reader;
  private final PuntWindowRenewer window;
  private long delivered;
  private long stateChanges;

  public P4RuntimeConnection(
      SwitchSpec spec,
      BigInteger electionId,
      EventLoop loop,
      SwitchCounters counters,
      Listener listener) {
    this.spec = spec;
    dialect = spec.dialect();
    this.listener = listener;
    this.counters = counters;
    this.loop = loop;
    window = new PuntWindowRenewer(loop::now, this::setWindow);
    client =
        spec.client()
            .electionId(electionId.shiftRight(Long.SIZE).longValue(), electionId.longValue())
            .executor(loop)
            .listener(this)
            .packetInQueues(OTHER_QUEUE + 1, P4RuntimeConnection::queueOf)
            .connect();
    reader = new ChunkedReader(dialect, client::read);
  }

  @Override
  public CompletableFuture<Boolean> ensurePipeline() {
    long changesAtStart = stateChanges;
    return PipelinePush.ensure(client, spec.pipeline())
        .thenCompose(pushed -> ensureFixtures().thenApply(done -> pushed))
        .thenApplyAsync(
            pushed -> {
              if (changesAtStart == stateChanges) {
                reader.learnKeys();
                if (spec.target().pipeline() == Target.Pipeline.BMV2) {
                  window.open();
                }
              }
              return pushed;
            },
            loop);
  }

  private CompletableFuture<?> ensureFixtures() {
    List<Entity> wanted = dialect.fixtures();
    if (wanted.isEmpty()) {
      return CompletableFuture.completedFuture(true);
    }
    List<Entity> queries =
        wanted.stream()
            .map(each -> TableEntry.newBuilder().setTableId(each.getTableEntry().getTableId()))
            .map(query -> Updates.entity(query.build()))
            .distinct()
            .toList();
    return client
        .read(queries)
        .thenCompose(
            found ->
                client.writeInOrder(EntityDiff.between(dialect.schema(), wanted, found).stages()))
        .thenAccept(
            result -> {
              if (!result.ok()) {
                throw new IllegalStateException(
                    "it refused " + result.failures().get(0).describe(dialect.schema()));
              }
            });
  }

  @Override
  public CompletableFuture<List<Entity>> read(List<Entity> queries) {
    return reader.read(dialect.queries(queries)).thenApply(dialect::fromSwitch);
  }

  @Override
  public CompletableFuture<WriteResult> write(List<List<Update>> stages) {
    List<List<Update>> own =
        stages.stream().map(stage -> stage.stream().map(this::toSwitch).toList()).toList();
    return reader.track(own, client.writeInOrder(own));
  }

  private Update toSwitch(Update update) {
    Entity own = dialect.toSwitch(update.getEntity());
    return own.equals(update.getEntity()) ? update : update.toBuilder().setEntity(own).build();
  }

  @Override
  public boolean send(Injection mode, int port, int vrf, Bytes frame) {
    window.charge(frame.length());
    return transmit(mode, dialect.toSwitch(port), vrf, frame);
  }

  private void setWindow(int kib) {
    transmit(Injection.TICK, Ticks.SET_PUNT_WINDOW, kib, Ticks.FRAME);
  }

  private boolean transmit(Injection mode, int port, int vrf, Bytes frame) {
    return client.send(
        new PacketOutHeader(mode.value(), port, vrf)
            .packet(UnsafeByteOperations.unsafeWrap(frame.toArray())));
  }

  @Override
  public boolean isPrimary() {
    return client.state().isPrimary();
  }

  @Override
  public SessionStats stats() {
    return client.stats();
  }

  @Override
  public boolean isDrained() {
    SessionStats stats = client.stats();
    return delivered >= stats.packetsIn() - stats.packetsInDropped();
  }

  @Override
  public CompletableFuture<Void> close() {
    if (window.lift()) {
      return client.shutdown(SHUTDOWN_LIMIT);
    }
    abort();
    return CompletableFuture.allOf();
  }

  @Override
  public void abort() {
    client.close();
  }

  @Override
  public void stateChanged(SessionState state) {
    stateChanges++;
    reader.forgetKeys();
    window.abandon();
    listener.stateChanged(state);
  }

  @Override
  public void packetIn(PacketIn packet) {
    delivered++;
    window.charge(packet.getPayload().size());
    PacketInHeader header;
    try {
      header = PacketInHeader.of(packet);
    } catch (IllegalArgumentException malformed) {
      counters.puntsMalformed++;
      return;
    }
    PuntReason reason = PuntReason.of(header.reason());
    if (reason == null) {
      counters.puntsMalformed++;
    } else {
      Bytes frame = Bytes.of(packet.getPayload().toByteArray());
      listener.punted(new Punt(reason, dialect.fromSwitch(header, frame), frame));
    }
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    listener.idleTimeout(entries);
  }

  @Override
  public void streamError(StreamError error) {
    listener.streamError(error);
  }

  /**
   * Each reason has its own queue, but link probes share BFD's. A witness packet is punted as BFD,
   * and must not overtake the answers that arrived before it.
   */
  private static int queueOf(PacketIn packet) {
    PuntReason reason = PuntReason.of(PacketInHeader.of(packet).reason());
    if (reason == null) {
      return OTHER_QUEUE;
    }
    return reason == PuntReason.LINK_PROBE ? PROBE_QUEUE : reason.ordinal();
  }
}
