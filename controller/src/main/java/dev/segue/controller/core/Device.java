package dev.segue.controller.core;

import com.google.protobuf.UnsafeByteOperations;
import dev.segue.controller.feature.Punt;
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
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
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
 * One P4Runtime client, with one election id. Every entity and packet of a switch passes through
 * here, where it is put into or taken out of the switch's {@link Dialect}.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals number queues, and never leave this class.
final class Device implements SessionListener {
  private static final int PROBE_QUEUE = PuntReason.BFD.ordinal();
  private static final int OTHER_QUEUE = PuntReason.values().length;

  /** What the port field of a TICK says to set the punt window. The relay's tick has 0. */
  private static final int WINDOW_TICK = 1;

  private static final Bytes WINDOW_FRAME =
      Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, EtherType.ARP, Bytes.zeros(46)).bytes();
  private static final Duration LAST_WORDS = Duration.ofSeconds(1);

  /** Called on the loop. */
  interface Listener {
    void stateChanged(SessionState state);

    void punted(Punt punt);

    void idleTimeout(List<TableEntry> entries);

    void streamError(StreamError error);
  }

  private final SwitchSpec spec;
  private final Dialect dialect;
  private final Listener listener;
  private final Tally tally;
  private final Loop loop;
  private final P4RuntimeClient client;
  private final SwitchReader reader;
  private final PuntWindow window = new PuntWindow(System::nanoTime, this::setWindow);
  private long delivered;
  private long stateChanges;

  Device(SwitchSpec spec, BigInteger electionId, Loop loop, Tally tally, Listener listener) {
    this.spec = spec;
    dialect = spec.dialect();
    this.listener = listener;
    this.tally = tally;
    this.loop = loop;
    client =
        spec.client()
            .electionId(electionId.shiftRight(Long.SIZE).longValue(), electionId.longValue())
            .executor(loop)
            .listener(this)
            .packetInQueues(OTHER_QUEUE + 1, Device::queueOf)
            .connect();
    reader = new SwitchReader(dialect, client::read);
  }

  /** Tells whether the pipeline had to be pushed. Read every table next, before any write. */
  CompletableFuture<Boolean> ensurePipeline() {
    long term = stateChanges;
    return PipelinePush.ensure(client, spec.pipeline())
        .thenCompose(pushed -> ensureFixtures().thenApply(done -> pushed))
        .thenApplyAsync(
            pushed -> {
              if (term == stateChanges) {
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

  /** From any thread. The pieces are read at different moments, with writes in between. */
  CompletableFuture<List<Entity>> read(List<Entity> queries) {
    return reader.read(dialect.queries(queries)).thenApply(dialect::fromSwitch);
  }

  CompletableFuture<WriteResult> write(List<List<Update>> stages) {
    List<List<Update>> own =
        stages.stream().map(stage -> stage.stream().map(this::toSwitch).toList()).toList();
    return reader.track(own, client.writeInOrder(own));
  }

  private Update toSwitch(Update update) {
    Entity own = dialect.toSwitch(update.getEntity());
    return own.equals(update.getEntity()) ? update : update.toBuilder().setEntity(own).build();
  }

  boolean send(Injection mode, int port, int vrf, Bytes frame) {
    window.charge(frame.length());
    return transmit(mode, dialect.toSwitch(port), vrf, frame);
  }

  private void setWindow(int kib) {
    transmit(Injection.TICK, WINDOW_TICK, kib, WINDOW_FRAME);
  }

  private boolean transmit(Injection mode, int port, int vrf, Bytes frame) {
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

  /** The listener hears nothing more. Completes within a second. */
  CompletableFuture<Void> close() {
    if (window.lift()) {
      return client.shutdown(LAST_WORDS);
    }
    abort();
    return CompletableFuture.allOf();
  }

  /** Ends the connection at once, and leaves the punt window as it is. */
  void abort() {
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
      tally.puntsMalformed++;
      return;
    }
    PuntReason reason = PuntReason.of(header.reason());
    if (reason == null) {
      tally.puntsMalformed++;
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

  /** Each reason has a queue, but a witness must not overtake the answers that it vouches for. */
  private static int queueOf(PacketIn packet) {
    PuntReason reason = PuntReason.of(PacketInHeader.of(packet).reason());
    if (reason == null) {
      return OTHER_QUEUE;
    }
    return reason == PuntReason.LINK_PROBE ? PROBE_QUEUE : reason.ordinal();
  }
}
