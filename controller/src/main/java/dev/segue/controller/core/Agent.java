package dev.segue.controller.core;

import static java.util.Objects.requireNonNull;

import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Timer;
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

/** Looks after one switch that is assigned to this controller, through all its connections. */
final class Agent implements Device.Listener, Reconciler.Listener {
  private static final long FIRST_RETRY = Duration.ofMillis(50).toNanos();
  private static final long LONGEST_RETRY = Duration.ofSeconds(5).toNanos();

  private final String node;
  private final SwitchSpec spec;
  private final Core core;
  private final Tally tally = new Tally();
  private final Timer retry;
  private long retryDelay = FIRST_RETRY;
  private final Election election = new Election();
  private @Nullable Device device;
  private @Nullable Reconciler reconciler;
  private @Nullable Heartbeat heartbeat;
  private SwitchHealth health;
  private FeatureHost features;
  private CompletableFuture<Void> hungUp = CompletableFuture.allOf();

  // Whether the switch knows more than we do: at the start, and once another client has had it.
  private boolean mustAdopt = true;
  private boolean tried;
  private boolean closed;
  private State state = State.CONNECTING;
  private State announced = state;
  private String reason = "";
  private Instant since = Instant.now();

  Agent(String node, SwitchSpec spec, Core core) {
    this.node = node;
    this.spec = spec;
    this.core = core;
    health = new SwitchHealth(spec);
    retry = core.loop.timer(this::retry);
    features = new FeatureHost(node, core, tally);
  }

  void start() {
    features.configure();
    bid();
  }

  String node() {
    return node;
  }

  SwitchSpec spec() {
    return spec;
  }

  FeatureHost features() {
    return features;
  }

  Optional<Reconciler> reconciler() {
    return Optional.ofNullable(reconciler);
  }

  Optional<Device> device() {
    return Optional.ofNullable(device);
  }

  State state() {
    return state;
  }

  /** Whether its first read may still come. */
  boolean isOpening() {
    return !tried;
  }

  /** Whether the first writes are over, and the features at work. */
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
  boolean isProbing() {
    return health.returnsPackets();
  }

  boolean hasHandledPunts() {
    return (device == null || device.isDrained()) && features.hasHandledPunts();
  }

  boolean hasWritten() {
    return reconciler == null || !isServing() || (reconciler.isIdle() && !features.isWaiting());
  }

  SessionStats stats() {
    return tally.session(device);
  }

  SwitchStatus status() {
    return new SwitchStatus(
        node, spec.endpoint().address(), state, reason, since, election.id(), tally.counts(device));
  }

  void close() {
    closed = true;
    disconnect();
    hangUp();
    features.close();
  }

  /** Closes, and completes once the switch has had the last packet, or after a second. */
  CompletableFuture<Void> leave() {
    close();
    return hungUp;
  }

  @Override
  public void stateChanged(SessionState session) {
    if (!disconnectAndStay()) {
      return;
    }
    if (session.role() != SessionState.Role.DISCONNECTED) {
      election.accepted();
    }
    switch (session.role()) {
      case PRIMARY -> connect();
      case DISCONNECTED -> disconnected(session);
      case BACKUP -> standBy(session);
    }
  }

  private void disconnected(SessionState session) {
    String why = spec.endpoint().address() + ": " + session.reason();
    Status.Code refusal = session.refusal().orElse(null);
    if (refusal == null) {
      giveWay(State.UNREACHABLE, why);
      return;
    }
    giveWay(State.FAILED, why + Causes.ofRefusedStream(refusal, spec));
    if (Election.meansIdInUse(refusal)) {
      election.idIsInUse();
      hangUp();
      retryLater();
    }
  }

  private void standBy(SessionState session) {
    boolean ownStream = election.isOwn(session.highestElectionId());
    if (!ownStream) {
      forget();
    }
    // A switch promotes nobody below the highest id that it has ever seen.
    if (session.vacant() || ownStream) {
      election.mustBeat(session.highestElectionId());
      hangUp();
      retryLater();
    } else {
      retryDelay = FIRST_RETRY;
      giveWay(State.STANDBY, session.reason());
    }
  }

  @Override
  public void found(List<Entity> entities) {
    tried = true;
    Reconciler current = requireNonNull(reconciler);
    Runnable proceed =
        () -> {
          mustAdopt = false;
          features.connected(requireNonNull(device), current, entities);
          current.program(entities);
        };
    if (mustAdopt && entities.stream().anyMatch(Entity::hasTableEntry)) {
      core.adoption.add(node, entities, proceed);
    } else {
      proceed.run();
    }
    core.adoption.review();
  }

  @Override
  public void settled(State next, String why) {
    health.entries(next, why);
    if (heartbeat != null) {
      assess();
      return;
    }
    heartbeat = new Heartbeat(features, this::heartbeatChanged);
    assess();
    retryDelay = FIRST_RETRY;
    core.facts.claim(node);
    heartbeat.start();
    features.programmed();
  }

  private void heartbeatChanged(Heartbeat.State packets) {
    boolean wasSilent = health.isSilent();
    health.packets(packets);
    if (wasSilent || health.isSilent()) {
      // Degraded for another cause is news too.
      announced = State.PROGRAMMING;
    }
    assess();
  }

  private void assess() {
    enter(health.state(), health.reason());
    core.facts.setProbing(node, isProbing());
  }

  @Override
  public void failed(Throwable failure) {
    if (!(failure instanceof SwitchException)) {
      core.loop.complain(failure);
    }
    if (!disconnectAndStay()) {
      return;
    }
    boolean silent = failure instanceof SwitchException e && e.unreachable();
    giveWay(
        silent ? State.UNREACHABLE : State.FAILED,
        failure.getMessage() + Causes.ofFailedCall(failure, spec));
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
    String text = Causes.describe(error);
    // Packets that were on their way when the switch changed hands are refused, rightly.
    if (reconciler != null && health.streamError(text)) {
      core.journal.emit(Event.Kind.SWITCH, node, node, "stream error", text);
    }
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    features.idleTimeout(entries);
  }

  private void bid() {
    core.loop.when(
        core.coordinator.electionId(node, election.floor()),
        id -> {
          if (!closed) {
            election.given(id);
            dial();
          }
        },
        failure -> {
          if (!closed) {
            giveWay(State.FAILED, "no election id: " + failure.getMessage());
            retryLater();
          }
        });
  }

  private void dial() {
    try {
      device = new Device(spec, election.id(), core.loop, tally, this);
    } catch (IllegalArgumentException tlsFileChanged) {
      giveWay(State.FAILED, String.valueOf(tlsFileChanged.getMessage()));
      retryLater();
    }
  }

  private void hangUp() {
    if (device != null) {
      tally.retire(device);
      hungUp = device.close();
      device = null;
    }
  }

  private void connect() {
    enter(State.PROGRAMMING, "");
    reconciler = new Reconciler(node, core, requireNonNull(device), tally, this);
    reconciler.limitReload(core.reloadLimit());
    reconciler.start();
  }

  /** False if the switch was being handed over, which this completes. */
  private boolean disconnectAndStay() {
    disconnect();
    core.dismissIfDue(this);
    return !closed;
  }

  private void disconnect() {
    retry.cancel();
    if (reconciler != null) {
      reconciler.close();
      reconciler = null;
      if (heartbeat != null) {
        heartbeat.stop();
        heartbeat = null;
      }
      health = new SwitchHealth(spec);
      core.adoption.remove(node);
      features.disconnected();
      core.facts.release(node);
      enter(State.CONNECTING, "");
    }
  }

  /** What our features knew is out of date once another controller has had the switch. */
  private void forget() {
    if (!mustAdopt) {
      mustAdopt = true;
      features.close();
      features = new FeatureHost(node, core, tally);
      features.configure();
    }
  }

  private void retryLater() {
    retry.at(System.nanoTime() + retryDelay);
    retryDelay = Math.min(retryDelay * 2, LONGEST_RETRY);
  }

  private void retry() {
    if (device == null && election.stepDown()) {
      dial();
    } else if (device == null) {
      bid();
    } else if (device.isPrimary()) {
      connect();
    }
  }

  private void giveWay(State next, String why) {
    tried = true;
    enter(next, why);
    core.adoption.review();
  }

  /** Passing states and repeated attempts stay out of the log. */
  private void enter(State next, String why) {
    if (next != state) {
      since = Instant.now();
    }
    state = next;
    reason = why;
    if (next != announced && next != State.CONNECTING && next != State.PROGRAMMING) {
      announced = next;
      core.journal.emit(Event.Kind.SWITCH, node, node, next.name().toLowerCase(Locale.ROOT), why);
    }
  }
}
