package dev.segue.controller.internal.reconcile;

import com.google.common.collect.Iterables;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.connection.SwitchCounters;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.events.EventSink;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.FailedUpdate;
import dev.segue.p4rt.session.WriteResult;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Keeps one switch's entries correct for as long as one connection lasts: a first read and diff,
 * then each change as it comes, and an audit now and then.
 */
public final class Reconciler {
  /** Few enough that a failover does not wait long behind a bulk write. */
  private static final int UPDATES_PER_WRITE = 2000;

  /**
   * A refusal may only mean that the switch did not hold what we thought, so a reload allows
   * retries.
   */
  private static final int RELOAD_ATTEMPTS = 3;

  private static final int ENTRIES_REPORTED = 20;
  private static final long FIRST_RETRY = Duration.ofMillis(50).toNanos();
  private static final long LONGEST_RETRY = Duration.ofSeconds(5).toNanos();

  /** The pause after an audit is at least this many times its duration, to bound the load. */
  private static final int AUDIT_PAUSE_FACTOR = 20;

  private static final List<Entity> EVERYTHING = DesiredState.SCHEMA.queriesFor(List.of());
  private static final List<Entity> PLANNED = plannedQueries();

  /**
   * What the reconcilers of all switches have in common.
   *
   * @param workers run the diffs, which are too slow for the loop
   */
  public record Factory(
      EventLoop loop,
      Executor workers,
      DesiredState desired,
      EventSink events,
      Duration auditInterval) {
    public Reconciler create(
        String node, SwitchConnection connection, SwitchCounters counters, Listener listener) {
      return new Reconciler(this, node, connection, counters, listener);
    }
  }

  /** Called on the loop. */
  public interface Listener {
    /** The switch has been read. Answer with {@link #program}. */
    void switchRead(List<Entity> entities);

    /** The first writes are over, or the switch has begun or ceased to refuse entries. */
    void entriesChanged(SwitchStatus.State state, String reason);

    /** The switch has acknowledged every update so far, and none is held back or refused. */
    void allAcknowledged();

    /** A call failed as a whole, so what the switch holds is unknown. Close this reconciler. */
    void failed(Throwable failure);
  }

  private final String node;
  private final EventLoop loop;
  private final Executor workers;
  private final DesiredState desired;
  private final EventSink events;
  private final Duration auditInterval;
  private final SwitchConnection connection;
  private final SwitchCounters counters;
  private final Listener listener;
  private final UpdateBacklog backlog = new UpdateBacklog();
  private final Timer auditTimer;
  private boolean pushed;
  private boolean acceptsUpdates;
  private boolean writable;
  private boolean firstWritesReported;
  private boolean closed;
  private long written;
  private List<PendingUpdate> inFlight = List.of();

  // The keys written while an audit runs. It ignores them, since its read may be out of date.
  private @Nullable Set<Entity> changedDuringAudit;

  // Not empty from a refusal until an audit and its repairs have gone through.
  private final Set<Entity> refused = new HashSet<>();
  private boolean retrying;
  private long retryDelay = FIRST_RETRY;

  // The refusals in a row since one delayed a reload, and the text of the latest.
  private int reloadRefusals;
  private String lastRefusal = "";

  // A resync is due until the write in flight has ended, and then runs as an audit.
  private boolean resyncDue;
  private boolean resyncing;

  private Reconciler(
      Factory from,
      String node,
      SwitchConnection connection,
      SwitchCounters counters,
      Listener listener) {
    this.node = node;
    loop = from.loop;
    workers = from.workers;
    desired = from.desired;
    events = from.events;
    auditInterval = from.auditInterval;
    this.connection = connection;
    this.counters = counters;
    this.listener = listener;
    auditTimer = loop.timer(this::audit);
  }

  /** Pushes the pipeline if need be, and reads the switch. */
  public void start() {
    when(
        connection.ensurePipeline(),
        wasPushed -> {
          pushed = wasPushed;
          counters.pipelinePushes += pushed ? 1 : 0;
          when(connection.read(EVERYTHING), listener::switchRead);
        });
  }

  /** Writes the difference from these entries to the desired ones, and starts the audits. */
  public void program(List<Entity> found) {
    DesiredState.Snapshot wanted = desired.snapshot();
    acceptsUpdates = true;
    when(
        CompletableFuture.supplyAsync(() -> repairs(wanted, found), workers),
        updates -> {
          enqueueRepairs(updates);
          writable = true;
          auditAfter(auditInterval.toNanos());
          flush();
        });
  }

  public void enqueue(List<PendingUpdate> updates) {
    if (acceptsUpdates) {
      for (PendingUpdate pending : updates) {
        backlog.add(pending);
        if (changedDuringAudit != null) {
          changedDuringAudit.add(pending.key());
        }
      }
    }
  }

  public void limitReload(PendingUpdate.Step step) {
    backlog.limitReload(step);
  }

  /** Earlier refusals do not count against the reload that begins now. */
  public void beginReload() {
    reloadRefusals = 0;
  }

  /** Whether the switch has acknowledged every update of the reload that is due so far. */
  public boolean hasReloaded() {
    return isIdle() && reloadRefusals == 0;
  }

  /** The update that the switch keeps refusing, and why, if that holds up the reload. */
  public Optional<String> reloadRefusal() {
    return reloadRefusals < RELOAD_ATTEMPTS ? Optional.empty() : Optional.of(lastRefusal);
  }

  /** Drops a reload's updates, and finds by a read what the switch needs in their place. */
  public void resync() {
    reloadRefusals = 0;
    resyncDue = true;
    resyncing = true;
    flush();
  }

  /** Writes the next updates, unless a write is in flight: its end then writes the rest. */
  public void flush() {
    if (!writable || closed || !inFlight.isEmpty()) {
      return;
    }
    if (resyncDue) {
      resyncDue = false;
      backlog.retainLive();
      audit();
    }
    List<List<PendingUpdate>> stages = backlog.take(UPDATES_PER_WRITE);
    if (stages.isEmpty()) {
      if (!resyncing) {
        caughtUp();
      }
      return;
    }
    inFlight = stages.stream().flatMap(List::stream).toList();
    when(
        connection.write(
            stages.stream()
                .map(stage -> stage.stream().map(PendingUpdate::update).toList())
                .toList()),
        this::acknowledged);
  }

  public boolean isIdle() {
    return writable && !resyncing && inFlight.isEmpty() && !backlog.hasNext();
  }

  /** Passes on the outcome of a call to the switch, unless the connection has ended by then. */
  public <T> void when(CompletableFuture<T> call, Consumer<T> then) {
    loop.when(
        call,
        value -> {
          try {
            if (!closed) {
              then.accept(value);
            }
          } catch (RuntimeException defect) {
            // Starting over from a read is safe, and stopping halfway is not.
            listener.failed(defect);
          }
        },
        failure -> {
          if (!closed) {
            listener.failed(failure);
          }
        });
  }

  public void close() {
    closed = true;
    auditTimer.cancel();
  }

  private void acknowledged(WriteResult result) {
    List<PendingUpdate> sent = inFlight;
    inFlight = List.of();
    written += result.applied();
    counters.updatesWritten += result.applied();
    if (!result.ok()) {
      noteReloadRefusal(sent, result);
      // What comes after a refused entry may refer to it, so it waits for the retry. A failover
      // cannot wait.
      backlog.retainLive();
      sent.subList(sent.size() - result.skipped().size(), sent.size()).stream()
          .filter(pending -> pending.origin() == PendingUpdate.Origin.LIVE)
          .forEach(backlog::addFirst);
      noteRefusals(result.failures());
    }
    flush();
  }

  private void noteReloadRefusal(List<PendingUpdate> sent, WriteResult result) {
    boolean delaysReload =
        !firstWritesReported
            || backlog.hasNextOfReload()
            || sent.stream().anyMatch(pending -> pending.origin() == PendingUpdate.Origin.RELOAD);
    if (!resyncDue && (delaysReload || reloadRefusals > 0)) {
      retryDelay = reloadRefusals == 0 ? FIRST_RETRY : retryDelay;
      reloadRefusals = Math.min(reloadRefusals + 1, RELOAD_ATTEMPTS);
      lastRefusal = result.failures().get(0).describe(DesiredState.SCHEMA);
    }
  }

  private void noteRefusals(List<FailedUpdate> failures) {
    counters.updatesRefused += failures.size();
    List<FailedUpdate> firstTime =
        failures.stream()
            .filter(failure -> refused.add(DesiredState.SCHEMA.key(failure.update().getEntity())))
            .toList();
    report(
        "refused",
        firstTime,
        failure -> DesiredState.SCHEMA.describe(failure.update()),
        failure -> failure.code() + (failure.message().isEmpty() ? "" : ", " + failure.message()));
    // The switch may not hold what we think, so the retry starts with a fresh read.
    changedDuringAudit = null;
    retrying = false;
    auditAfter(retryDelay);
    retryDelay = Math.min(retryDelay * 2, LONGEST_RETRY);
    firstWritesReported = true;
    listener.entriesChanged(
        SwitchStatus.State.DEGRADED, "it refused " + updateCount(failures.size()) + "; retrying");
  }

  private void caughtUp() {
    if (!firstWritesReported) {
      firstWritesReported = true;
      String writes = written == 0 ? "nothing to write" : "wrote " + updateCount(written);
      listener.entriesChanged(
          SwitchStatus.State.PROGRAMMED, pushed ? "pushed the pipeline, " + writes : writes);
    } else if (retrying) {
      retrying = false;
      refused.clear();
      reloadRefusals = 0;
      retryDelay = FIRST_RETRY;
      listener.entriesChanged(SwitchStatus.State.PROGRAMMED, "the retry went through");
    }
    if (refused.isEmpty() && backlog.keys().isEmpty()) {
      listener.allAcknowledged();
    }
  }

  /** Runs beside ordinary writes, so a failover never waits for a read. */
  @SuppressWarnings("ReferenceEquality") // Each audit has its own set.
  private void audit() {
    long start = loop.now();
    DesiredState.Snapshot wanted = desired.snapshot();
    Set<Entity> changed = new HashSet<>(backlog.keys());
    inFlight.forEach(pending -> changed.add(pending.key()));
    changedDuringAudit = changed;
    when(
        connection.read(PLANNED).thenApplyAsync(found -> repairs(wanted, found), workers),
        updates -> {
          if (changedDuringAudit == changed) {
            changedDuringAudit = null;
            auditAfter(
                Math.max(auditInterval.toNanos(), (loop.now() - start) * AUDIT_PAUSE_FACTOR));
            repair(updates.stream().filter(pending -> !changed.contains(pending.key())).toList());
          }
        });
  }

  private void repair(List<PendingUpdate> updates) {
    if (!refused.isEmpty()) {
      retrying = true;
    } else if (!resyncing) {
      counters.repairs += updates.size();
      report(
          "repaired",
          updates,
          pending -> DesiredState.SCHEMA.describe(pending.update().getEntity()),
          pending ->
              switch (pending.update().getType()) {
                case INSERT -> "it was missing";
                case DELETE -> "it was extra";
                default -> "it had been changed";
              });
    }
    resyncing = resyncDue;
    enqueueRepairs(updates);
    flush();
  }

  /** During a reload, repairs obey its step limit, so that no switch runs ahead of the others. */
  private void enqueueRepairs(List<PendingUpdate> updates) {
    updates.forEach(
        pending ->
            backlog.addFirst(
                backlog.isLimited() ? pending.withOrigin(PendingUpdate.Origin.RELOAD) : pending));
  }

  private <T> void report(
      String state, List<T> entries, Function<T, String> subject, Function<T, String> reason) {
    for (T entry : Iterables.limit(entries, ENTRIES_REPORTED)) {
      events.emit(Event.Kind.ENTRY, node, subject.apply(entry), state, reason.apply(entry));
    }
    if (entries.size() > ENTRIES_REPORTED) {
      String rest = "and " + (entries.size() - ENTRIES_REPORTED) + " more";
      events.emit(Event.Kind.ENTRY, node, rest, state, "segue diff lists what still differs");
    }
  }

  private static String updateCount(long count) {
    return count + (count == 1 ? " update" : " updates");
  }

  private void auditAfter(long nanos) {
    auditTimer.at(loop.now() + nanos);
  }

  private List<PendingUpdate> repairs(DesiredState.Snapshot wanted, List<Entity> found) {
    return PendingUpdate.of(
        wanted.diff(node, found).stages(Tables::rank), PendingUpdate.Origin.REPAIR);
  }

  /** All but the relay's tables, which can be far larger than the rest. */
  private static List<Entity> plannedQueries() {
    return Stream.concat(
            Tables.p4info().getTablesList().stream()
                .map(table -> TableEntry.newBuilder().setTableId(table.getPreamble().getId()))
                .map(query -> Updates.entity(query.build()))
                .filter(query -> !Tables.isDynamic(query)),
            EVERYTHING.stream().filter(query -> !query.hasTableEntry()))
        .toList();
  }
}
