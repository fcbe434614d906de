package dev.segue.controller.internal.connection;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.session.FailedUpdate;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SessionState.Role;
import dev.segue.p4rt.session.SessionStats;
import dev.segue.p4rt.session.SwitchExceptions;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import io.grpc.Status;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * A switch on the fake clock: tables, P4Runtime's arbitration, and the return of witness packets.
 * It keeps one connection, the latest. A test changes its fields to make it misbehave.
 */
public final class FakeSwitch implements SwitchConnection.Factory {
  /** An update that the switch has applied. */
  public record Applied(Duration time, Update update) {}

  public final List<Applied> applied = new ArrayList<>();
  public final List<Long> electionIds = new ArrayList<>();
  public final List<Duration> pipelineChecks = new ArrayList<>();
  public final List<Duration> reads = new ArrayList<>();

  /** A write takes effect, and is acknowledged, this long after it was sent. */
  public Duration writeTime = Duration.ofMillis(1);

  /** A read sees the tables when it is sent, and is answered this long after. */
  public Duration readTime = Duration.ofMillis(1);

  public Predicate<Update> refuses = update -> false;
  public boolean returnsPackets = true;

  /** What every call fails with, if not null. */
  public Status failure;

  private final FakeClockLoop clock;
  private final Map<Entity, Entity> entries = new LinkedHashMap<>();
  private final Set<Long> idsInUse = new HashSet<>();
  private boolean hasPipeline;
  private boolean reachable = true;
  private boolean otherPrimary;
  private long highestId;
  private Connection connection;

  public FakeSwitch(FakeClockLoop clock) {
    this.clock = clock;
  }

  /** Sets the tables as an earlier controller, or an operator, would. */
  public void install(List<Entity> entities) {
    hasPipeline = true;
    entries.clear();
    entities.forEach(entity -> entries.put(DesiredState.SCHEMA.key(entity), entity));
  }

  public List<Entity> entries() {
    return List.copyOf(entries.values());
  }

  /** The updates that would bring the tables to this plan. */
  public List<String> diff(Planner planner, String node, LiveState state) {
    return EntityDiff.between(DesiredState.SCHEMA, planner.entries(node, state), entries()).lines();
  }

  public boolean isConnected() {
    return connection != null;
  }

  public void setReachable(boolean reachable) {
    this.reachable = reachable;
    arbitrate();
  }

  public void otherClientBecomesPrimary(long electionId) {
    otherPrimary = true;
    highestId = electionId;
    arbitrate();
  }

  public void otherClientLeaves() {
    otherPrimary = false;
    arbitrate();
  }

  /** The client reconnects, but the switch has not noticed that the old stream ended. */
  public void keepStaleStream() {
    idsInUse.add(connection.id);
    otherClientBecomesPrimary(connection.id);
  }

  @Override
  public SwitchConnection open(
      SwitchSpec spec,
      BigInteger electionId,
      SwitchCounters counters,
      SwitchConnection.Listener listener) {
    electionIds.add(electionId.longValueExact());
    connection = new Connection(electionId.longValueExact(), listener);
    arbitrate();
    return connection;
  }

  /** A connection with no listener, for reads and writes alone. */
  public SwitchConnection openAsPrimary() {
    Connection calls = new Connection(0, null);
    calls.primary = true;
    return calls;
  }

  private void arbitrate() {
    Connection current = connection;
    if (current != null) {
      SessionState state = stateOf(current.id);
      current.primary = state.isPrimary();
      current.tell(listener -> listener.stateChanged(state));
    }
  }

  private SessionState stateOf(long id) {
    if (!reachable) {
      return new SessionState(Role.DISCONNECTED, "no route", BigInteger.ZERO, false);
    }
    if (idsInUse.contains(id)) {
      return new SessionState(
          Role.DISCONNECTED,
          "id in use",
          BigInteger.ZERO,
          false,
          Optional.of(Status.Code.INVALID_ARGUMENT));
    }
    if (id < highestId) {
      return new SessionState(
          Role.BACKUP, "outranked", BigInteger.valueOf(highestId), !otherPrimary);
    }
    highestId = id;
    otherPrimary = false;
    return new SessionState(Role.PRIMARY, "", BigInteger.valueOf(id), false);
  }

  private WriteResult apply(List<List<Update>> stages) {
    int before = applied.size();
    List<FailedUpdate> failures = new ArrayList<>();
    List<Update> skipped = new ArrayList<>();
    for (List<Update> stage : stages) {
      if (failures.isEmpty()) {
        stage.forEach(update -> apply(update, failures));
      } else {
        skipped.addAll(stage);
      }
    }
    return new WriteResult(
        applied.size() - before, ImmutableList.copyOf(failures), ImmutableList.copyOf(skipped));
  }

  private void apply(Update update, List<FailedUpdate> failures) {
    Entity key = DesiredState.SCHEMA.key(update.getEntity());
    boolean insert = update.getType() == Update.Type.INSERT;
    // Meter cells and default actions always exist.
    boolean exists =
        entries.containsKey(key) || key.hasMeterEntry() || key.getTableEntry().getIsDefaultAction();
    if (refuses.test(update)) {
      failures.add(new FailedUpdate(update, Status.Code.RESOURCE_EXHAUSTED, "full"));
    } else if (exists == insert) {
      failures.add(
          new FailedUpdate(
              update, insert ? Status.Code.ALREADY_EXISTS : Status.Code.NOT_FOUND, ""));
    } else {
      entries.compute(
          key, (same, old) -> update.getType() == Update.Type.DELETE ? null : update.getEntity());
      applied.add(new Applied(clock.elapsed(), update));
    }
  }

  private final class Connection implements SwitchConnection {
    private final long id;
    private final Listener listener;
    private boolean primary;
    private boolean closed;

    Connection(long id, Listener listener) {
      this.id = id;
      this.listener = listener;
    }

    @Override
    public CompletableFuture<Boolean> ensurePipeline() {
      pipelineChecks.add(clock.elapsed());
      return answer(
          Duration.ZERO,
          () -> {
            boolean pushed = !hasPipeline;
            hasPipeline = true;
            return pushed;
          });
    }

    @Override
    public CompletableFuture<List<Entity>> read(List<Entity> queries) {
      reads.add(clock.elapsed());
      List<Entity> found = entries();
      return answer(readTime, () -> found);
    }

    @Override
    public CompletableFuture<WriteResult> write(List<List<Update>> stages) {
      return answer(writeTime, () -> apply(stages));
    }

    @Override
    public boolean send(Injection mode, int port, int vrf, Bytes frame) {
      if (returnsPackets && primary && mode == Injection.ORIGINATE) {
        PacketInHeader header =
            new PacketInHeader(PuntReason.BFD.value(), 0, 0, 0, 14, 0, Ip6Address.UNSPECIFIED);
        tell(each -> each.punted(new Punt(PuntReason.BFD, header, frame)));
      }
      return true;
    }

    @Override
    public boolean isPrimary() {
      return primary;
    }

    @Override
    public SessionStats stats() {
      return new SessionStats(0, 0, 0, 0, 1);
    }

    @Override
    public boolean isDrained() {
      return true;
    }

    @Override
    public CompletableFuture<Void> close() {
      abort();
      return CompletableFuture.allOf();
    }

    @Override
    public void abort() {
      closed = true;
      connection = null;
    }

    private void tell(Consumer<Listener> call) {
      clock.loop.execute(
          () -> {
            if (!closed) {
              call.accept(listener);
            }
          });
    }

    private <T> CompletableFuture<T> answer(Duration delay, Supplier<T> result) {
      CompletableFuture<T> answer = new CompletableFuture<>();
      clock.after(
          delay,
          () -> {
            if (failure == null && primary) {
              answer.complete(result.get());
            } else {
              answer.completeExceptionally(
                  SwitchExceptions.of(failure == null ? Status.PERMISSION_DENIED : failure));
            }
          });
      return answer;
    }
  }
}
