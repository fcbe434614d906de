package dev.segue.controller.internal.session;

import static java.util.Objects.requireNonNull;

import dev.segue.controller.core.Coordinator;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.connection.SwitchCounters;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.events.EventSink;
import dev.segue.controller.internal.hosting.FeatureHost;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.reconcile.Reconciler;
import dev.segue.controller.internal.shared.SharedState;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SessionStats;
import dev.segue.p4rt.session.SwitchException;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Manages one switch that is assigned to this controller, across all its connections: arbitration,
 * retries, its state, and when its {@link Reconciler} and features run.
 */
public final class SwitchManager implements SwitchConnection.Listener, Reconciler.Listener {
  private static final long FIRST_RETRY = Duration.ofMillis(50).toNanos();
  private static final long LONGEST_RETRY = Duration.ofSeconds(5).toNanos();

  /** What the managers of all switches work with. */
  public record Parts(
      EventLoop loop,
      EventSink events,
      Coordinator coordinator,
      SharedState shared,
      StateAdoption adoption,
      SwitchConnection.Factory connections,
      Reconciler.Factory reconcilers,
      FeatureHost.Factory featureHosts) {}

  /** The decisions that depend on more than this switch. */
  interface Owner {
    /** Closes the manager if its switch is no longer this controller's. */
    void releaseIfUnwanted(SwitchManager manager);

    /** The last step of a reload that may be written now. */
    PendingUpdate.Step reloadLimit();
  }

  private final String node;
  private final SwitchSpec spec;
  private final EventLoop loop;
  private final Parts parts;
  private final Owner owner;
  private final SwitchCounters counters = new SwitchCounters();
  private final Timer retry;
  private long retryDelay = FIRST_RETRY;
  private final ElectionIdTracker election = new ElectionIdTracker();
  private @Nullable SwitchConnection connection;
  private @Nullable Reconciler reconciler;
  private @Nullable Heartbeat heartbeat;
  private SwitchHealth health;
  private FeatureHost features;
  private CompletableFuture<Void> connectionClosed = CompletableFuture.allOf();

  // Whether to take the live state from the switch: at the start, and after another primary.
  private boolean mustAdopt = true;
  private boolean firstAttemptOver;
  private boolean closed;
  private State state = State.CONNECTING;
  private State logged = state;
  private String reason = "";
  private Instant since = Instant.now();

  SwitchManager(String node, SwitchSpec spec, Parts parts, Owner owner) {
    this.node = node;
    this.spec = spec;
    this.parts = parts;
    this.owner = owner;
    loop = parts.loop;
    health = new SwitchHealth(spec);
    retry = loop.timer(this::retry);
    features = parts.featureHosts.create(node, counters);
  }

  void start() {
    features.configure();
    requestElectionId();
  }

  String node() {
    return node;
  }

  SwitchSpec spec() {
    return spec;
  }

  public FeatureHost features() {
    return features;
  }

  public Optional<Reconciler> reconciler() {
    return Optional.ofNullable(reconciler);
  }

  public Optional<SwitchConnection> connection() {
    return Optional.ofNullable(connection);
  }

  public State state() {
    return state;
  }

  /** Whether its first read may still come. */
  public boolean isOpening() {
    return !firstAttemptOver;
  }

  /** Whether the first writes are over, and the features are running. */
  boolean isServing() {
    return heartbeat != null;
  }

  /** Whether the switch has refused entries, and no retry has gone through yet. */
  boolean isRefusing() {
    return health.isRefusing();
  }

  /** Whether it holds its entries, and it is known whether its packets come back. */
  boolean isProgrammed() {
    return isServing() && !isRefusing() && state != State.PROGRAMMING;
  }

  /** Whether packets come back. Otherwise the states of its probes are no evidence. */
  public boolean isProbing() {
    return health.returnsPackets();
  }

  public boolean hasHandledPunts() {
    return (connection == null || connection.isDrained()) && features.hasHandledPunts();
  }

  public boolean hasWritten() {
    return reconciler == null || !isServing() || (reconciler.isIdle() && !features.isWaiting());
  }

  public SessionStats stats() {
    return counters.session(connection);
  }

  public SwitchStatus status() {
    return new SwitchStatus(
        node,
        spec.endpoint().address(),
        state,
        reason,
        since,
        election.id(),
        counters.counts(connection));
  }

  void close() {
    closed = true;
    stopReconciling();
    closeConnection();
    features.close();
  }

  /** Closes, and completes once the switch has had the last packet, or after a second. */
  public CompletableFuture<Void> shutDown() {
    close();
    return connectionClosed;
  }

  @Override
  public void stateChanged(SessionState session) {
    if (!stopAndCheckStillOurs()) {
      return;
    }
    if (session.role() != SessionState.Role.DISCONNECTED) {
      election.accepted();
    }
    switch (session.role()) {
      case PRIMARY -> startReconciling();
      case DISCONNECTED -> disconnected(session);
      case BACKUP -> standBy(session);
    }
  }

  private void disconnected(SessionState session) {
    String why = spec.endpoint().address() + ": " + session.reason();
    Status.Code refusal = session.refusal().orElse(null);
    if (refusal == null) {
      enterUnavailable(State.UNREACHABLE, why);
      return;
    }
    enterUnavailable(State.FAILED, why + FailureHints.ofRefusedStream(refusal, spec));
    if (ElectionIdTracker.meansIdInUse(refusal)) {
      election.idIsInUse();
      closeConnection();
      retryLater();
    }
  }

  private void standBy(SessionState session) {
    boolean ownStream = election.isOwn(session.highestElectionId());
    if (!ownStream) {
      resetFeatures();
    }
    // A switch makes no client primary whose id is below the highest that it has ever seen.
    if (session.vacant() || ownStream) {
      election.mustBeat(session.highestElectionId());
      closeConnection();
      retryLater();
    } else {
      retryDelay = FIRST_RETRY;
      enterUnavailable(State.STANDBY, session.reason());
    }
  }

  @Override
  public void switchRead(List<Entity> entities) {
    firstAttemptOver = true;
    Reconciler current = requireNonNull(reconciler);
    Runnable proceed =
        () -> {
          mustAdopt = false;
          features.connected(requireNonNull(connection), current, entities);
          current.program(entities);
        };
    if (mustAdopt && entities.stream().anyMatch(Entity::hasTableEntry)) {
      parts.adoption.add(node, entities, proceed);
    } else {
      proceed.run();
    }
    parts.adoption.review();
  }

  @Override
  public void entriesChanged(State next, String why) {
    health.entries(next, why);
    if (heartbeat != null) {
      updateState();
      return;
    }
    heartbeat = new Heartbeat(features, this::heartbeatChanged);
    updateState();
    retryDelay = FIRST_RETRY;
    parts.shared.claim(node);
    heartbeat.start();
    features.programmed();
  }

  private void heartbeatChanged(Heartbeat.State packets) {
    boolean wasSilent = health.isSilent();
    health.packets(packets);
    if (wasSilent || health.isSilent()) {
      // Log the state even if it stays DEGRADED, since its cause has changed.
      logged = State.PROGRAMMING;
    }
    updateState();
  }

  private void updateState() {
    enter(health.state(), health.reason());
    parts.shared.links().setProbing(node, isProbing());
  }

  @Override
  public void allAcknowledged() {
    parts.shared.marks().written(node);
  }

  @Override
  public void failed(Throwable failure) {
    if (!(failure instanceof SwitchException)) {
      loop.logDefect(failure);
    }
    if (!stopAndCheckStillOurs()) {
      return;
    }
    boolean silent = failure instanceof SwitchException e && e.unreachable();
    enterUnavailable(
        silent ? State.UNREACHABLE : State.FAILED,
        failure.getMessage() + FailureHints.ofFailedCall(failure, spec));
    retryLater();
  }

  @Override
  public void punted(Punt punt) {
    if (heartbeat != null) {
      heartbeat.punted(punt);
    }
    features.punted(punt);
  }

  @Override
  public void streamError(StreamError error) {
    String text = FailureHints.describe(error);
    // A switch rightly refuses packets that were in flight when we ceased to be primary.
    if (reconciler != null && health.streamError(text)) {
      parts.events.emit(Event.Kind.SWITCH, node, node, "stream error", text);
    }
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    features.idleTimeout(entries);
  }

  private void requestElectionId() {
    loop.when(
        parts.coordinator.electionId(node, election.floor()),
        id -> {
          if (!closed) {
            election.setId(id);
            openConnection();
          }
        },
        failure -> {
          if (!closed) {
            enterUnavailable(State.FAILED, "no election id: " + failure.getMessage());
            retryLater();
          }
        });
  }

  private void openConnection() {
    try {
      connection = parts.connections.open(spec, election.id(), counters, this);
    } catch (IllegalArgumentException tlsFileChanged) {
      enterUnavailable(State.FAILED, String.valueOf(tlsFileChanged.getMessage()));
      retryLater();
    }
  }

  private void closeConnection() {
    if (connection != null) {
      counters.retire(connection);
      connectionClosed = connection.close();
      connection = null;
    }
  }

  private void startReconciling() {
    enter(State.PROGRAMMING, "");
    reconciler = parts.reconcilers.create(node, requireNonNull(connection), counters, this);
    reconciler.limitReload(owner.reloadLimit());
    reconciler.start();
  }

  /** Stops reconciling. Returns false if that completed a handover, and so closed this manager. */
  private boolean stopAndCheckStillOurs() {
    stopReconciling();
    owner.releaseIfUnwanted(this);
    return !closed;
  }

  private void stopReconciling() {
    retry.cancel();
    if (reconciler != null) {
      reconciler.close();
      reconciler = null;
      if (heartbeat != null) {
        heartbeat.stop();
        heartbeat = null;
      }
      health = new SwitchHealth(spec);
      parts.adoption.remove(node);
      features.disconnected();
      parts.shared.release(node);
      enter(State.CONNECTING, "");
    }
  }

  /** What our features knew is out of date once another controller has had the switch. */
  private void resetFeatures() {
    if (!mustAdopt) {
      mustAdopt = true;
      features.close();
      features = parts.featureHosts.create(node, counters);
      features.configure();
    }
  }

  private void retryLater() {
    retry.at(loop.now() + retryDelay);
    retryDelay = Math.min(retryDelay * 2, LONGEST_RETRY);
  }

  private void retry() {
    if (connection == null && election.lowerIdIfInUse()) {
      openConnection();
    } else if (connection == null) {
      requestElectionId();
    } else if (connection.isPrimary()) {
      startReconciling();
    }
  }

  private void enterUnavailable(State next, String why) {
    firstAttemptOver = true;
    enter(next, why);
    parts.adoption.review();
  }

  /** Transient states and repeated attempts are not logged. */
  private void enter(State next, String why) {
    if (next != state) {
      since = Instant.now();
    }
    state = next;
    reason = why;
    if (next != logged && next != State.CONNECTING && next != State.PROGRAMMING) {
      logged = next;
      parts.events.emit(Event.Kind.SWITCH, node, node, next.name().toLowerCase(Locale.ROOT), why);
    }
  }
}
