package dev.segue.controller.core;

import com.google.common.collect.Iterables;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Timer;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Keeps one switch's entries right for as long as one connection lasts: a first read and diff, then
 * each change as it comes, and an audit now and then.
 */
final class Reconciler {
  /** Few enough that a failover does not wait long behind a bulk write. */
  private static final int UPDATES_PER_WRITE = 2000;

  /** A refusal may only mean that the switch did not hold what we thought, which a retry mends. */
  private static final int RELOAD_ATTEMPTS = 3;

  private static final int ENTRIES_REPORTED = 20;
  private static final long FIRST_RETRY = Duration.ofMillis(50).toNanos();
  private static final long LONGEST_RETRY = Duration.ofSeconds(5).toNanos();

  /** Audits take at most this part of the time, however large the network. */
  private static final int AUDIT_SHARE = 20;

  private static final List<Entity> EVERYTHING = SwitchSpec.SCHEMA.queriesFor(List.of());
  private static final List<Entity> PLANNED = plannedQueries();

  interface Listener {
    /** The switch has been read. Answer with {@link #program}. */
    void found(List<Entity> entities);

    /** The first writes are over, or the switch has begun or ceased to refuse entries. */
    void settled(SwitchStatus.State state, String reason);

    void failed(Throwable failure);
  }

  private final String node;
  private final Core core;
  private final Device device;
  private final Tally tally;
  private final Listener listener;
  private final Backlog backlog = new Backlog();
  private final Timer auditTimer;
  private boolean pushed;
  private boolean following;
  private boolean writable;
  private boolean announced;
  private boolean closed;
  private long written;
  private List<Edit> inFlight = List.of();

  // The keys that have changed under a running audit, which it must not judge.
  private @Nullable Set<Entity> unsettled;

  // Not empty from a refusal until an audit and its repairs have gone through.
  private final Set<Entity> refused = new HashSet<>();
  private boolean retrying;
  private long retryDelay = FIRST_RETRY;

  // The refusals in a row since one held up a reload, and the latest of them.
  private int reloadRefusals;
  private String lastRefusal = "";

  // A resync is due until the write in flight has ended, and then runs as an audit.
  private boolean resyncDue;
  private boolean resyncing;

  Reconciler(String node, Core core, Device device, Tally tally, Listener listener) {
    this.node = node;
    this.core = core;
    this.device = device;
    this.tally = tally;
    this.listener = listener;
    auditTimer = core.loop.timer(this::audit);
  }

  void start() {
    when(
        device.ensurePipeline(),
        wasPushed -> {
          pushed = wasPushed;
          tally.pipelinePushes += pushed ? 1 : 0;
          when(device.read(EVERYTHING), listener::found);
        });
  }

  void program(List<Entity> found) {
    Intent.Snapshot wanted = core.intent.snapshot();
    following = true;
    when(
        CompletableFuture.supplyAsync(() -> repairs(wanted, found), core.workers),
        edits -> {
          oweRepairs(edits);
          writable = true;
          auditAfter(core.auditInterval.toNanos());
          flush();
        });
  }

  void owe(List<Edit> edits) {
    if (following) {
      for (Edit edit : edits) {
        backlog.add(edit);
        if (unsettled != null) {
          unsettled.add(edit.key());
        }
      }
    }
  }

  void limitReload(Edit.Step step) {
    backlog.limitReload(step);
  }

  /** What the switch refused before is not held against this reload. */
  void beginReload() {
    reloadRefusals = 0;
  }

  /** Whether the switch has acknowledged every edit of the reload that is due so far. */
  boolean hasReloaded() {
    return isIdle() && reloadRefusals == 0;
  }

  /** The update that the switch keeps refusing, and why, if that holds up the reload. */
  Optional<String> reloadRefusal() {
    return reloadRefusals < RELOAD_ATTEMPTS ? Optional.empty() : Optional.of(lastRefusal);
  }

  /** Gives up a reload's edits, and finds by a read what the switch needs in their place. */
  void resync() {
    reloadRefusals = 0;
    resyncDue = true;
    resyncing = true;
    flush();
  }

  /** Sends what is owed, unless a write is under way: its end sends the rest. */
  void flush() {
    if (!writable || closed || !inFlight.isEmpty()) {
      return;
    }
    if (resyncDue) {
      resyncDue = false;
      backlog.retainLive();
      audit();
    }
    List<List<Edit>> stages = backlog.take(UPDATES_PER_WRITE);
    if (stages.isEmpty()) {
      if (!resyncing) {
        caughtUp();
      }
      return;
    }
    inFlight = stages.stream().flatMap(List::stream).toList();
    when(
        device.write(
            stages.stream().map(stage -> stage.stream().map(Edit::update).toList()).toList()),
        this::acknowledged);
  }

  boolean isIdle() {
    return writable && !resyncing && inFlight.isEmpty() && !backlog.hasNext();
  }

  /** Passes on the outcome of a call to the switch, unless the connection has ended by then. */
  <T> void when(CompletableFuture<T> call, Consumer<T> then) {
    core.loop.when(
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

  void close() {
    closed = true;
    auditTimer.cancel();
  }

  private void acknowledged(WriteResult result) {
    List<Edit> sent = inFlight;
    inFlight = List.of();
    written += result.applied();
    tally.updatesWritten += result.applied();
    if (!result.ok()) {
      noteReloadRefusal(sent, result);
      // What comes after a refused entry may refer to it, so it waits for the retry. A failover
      // cannot wait.
      backlog.retainLive();
      sent.subList(sent.size() - result.skipped().size(), sent.size()).stream()
          .filter(edit -> edit.origin() == Edit.Origin.LIVE)
          .forEach(backlog::addFirst);
      noteRefusals(result.failures());
    }
    flush();
  }

  private void noteReloadRefusal(List<Edit> sent, WriteResult result) {
    boolean holdsUp =
        !announced
            || backlog.hasNextOfReload()
            || sent.stream().anyMatch(edit -> edit.origin() == Edit.Origin.RELOAD);
    if (!resyncDue && (holdsUp || reloadRefusals > 0)) {
      retryDelay = reloadRefusals == 0 ? FIRST_RETRY : retryDelay;
      reloadRefusals = Math.min(reloadRefusals + 1, RELOAD_ATTEMPTS);
      lastRefusal = result.failures().get(0).describe(SwitchSpec.SCHEMA);
    }
  }

  private void noteRefusals(List<FailedUpdate> failures) {
    tally.updatesRefused += failures.size();
    List<FailedUpdate> news =
        failures.stream()
            .filter(failure -> refused.add(SwitchSpec.SCHEMA.key(failure.update().getEntity())))
            .toList();
    report(
        "refused",
        news,
        failure -> SwitchSpec.SCHEMA.describe(failure.update()),
        failure -> failure.code() + (failure.message().isEmpty() ? "" : ", " + failure.message()));
    // The switch may not hold what we think, so the retry starts with a fresh read.
    unsettled = null;
    retrying = false;
    auditAfter(retryDelay);
    retryDelay = Math.min(retryDelay * 2, LONGEST_RETRY);
    announced = true;
    listener.settled(
        SwitchStatus.State.DEGRADED,
        "it refused " + Change.count(failures.size(), "update", "updates") + "; retrying");
  }

  private void caughtUp() {
    if (!announced) {
      announced = true;
      String writes =
          written == 0 ? "nothing to write" : "wrote " + Change.count(written, "update", "updates");
      listener.settled(
          SwitchStatus.State.PROGRAMMED, pushed ? "pushed the pipeline, " + writes : writes);
    } else if (retrying) {
      retrying = false;
      refused.clear();
      reloadRefusals = 0;
      retryDelay = FIRST_RETRY;
      listener.settled(SwitchStatus.State.PROGRAMMED, "the retry went through");
    }
    if (refused.isEmpty() && backlog.keys().isEmpty()) {
      core.facts.marks.written(node);
    }
  }

  /** Runs beside ordinary writes, so a failover never waits for a read. */
  @SuppressWarnings("ReferenceEquality") // The set's identity tells whose audit is running.
  private void audit() {
    long start = System.nanoTime();
    Intent.Snapshot wanted = core.intent.snapshot();
    Set<Entity> mine = new HashSet<>(backlog.keys());
    inFlight.forEach(edit -> mine.add(edit.key()));
    unsettled = mine;
    when(
        device.read(PLANNED).thenApplyAsync(found -> repairs(wanted, found), core.workers),
        edits -> {
          if (unsettled == mine) {
            unsettled = null;
            auditAfter(
                Math.max(core.auditInterval.toNanos(), (System.nanoTime() - start) * AUDIT_SHARE));
            repair(edits.stream().filter(edit -> !mine.contains(edit.key())).toList());
          }
        });
  }

  private void repair(List<Edit> edits) {
    if (!refused.isEmpty()) {
      retrying = true;
    } else if (!resyncing) {
      tally.repairs += edits.size();
      report(
          "repaired",
          edits,
          edit -> SwitchSpec.SCHEMA.describe(edit.update().getEntity()),
          edit ->
              switch (edit.update().getType()) {
                case INSERT -> "it was missing";
                case DELETE -> "it was extra";
                default -> "it had been changed";
              });
    }
    resyncing = resyncDue;
    oweRepairs(edits);
    flush();
  }

  /** A read must not let a switch run ahead of the others in a reload. */
  private void oweRepairs(List<Edit> edits) {
    edits.forEach(
        edit -> backlog.addFirst(backlog.isLimited() ? edit.from(Edit.Origin.RELOAD) : edit));
  }

  private <T> void report(
      String state, List<T> entries, Function<T, String> subject, Function<T, String> reason) {
    for (T entry : Iterables.limit(entries, ENTRIES_REPORTED)) {
      core.journal.emit(Event.Kind.ENTRY, node, subject.apply(entry), state, reason.apply(entry));
    }
    if (entries.size() > ENTRIES_REPORTED) {
      String rest = "and " + (entries.size() - ENTRIES_REPORTED) + " more";
      core.journal.emit(Event.Kind.ENTRY, node, rest, state, "segue diff lists what still differs");
    }
  }

  private void auditAfter(long nanos) {
    auditTimer.at(System.nanoTime() + nanos);
  }

  private List<Edit> repairs(Intent.Snapshot wanted, List<Entity> found) {
    return Edit.of(wanted.diff(node, found).stages(Tables::rank), Edit.Origin.REPAIR);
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
