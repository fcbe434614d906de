package dev.segue.p4rt.session;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import com.google.common.util.concurrent.MoreExecutors;
import dev.segue.p4rt.session.SessionState.Role;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.SynchronizationContext;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.CapabilitiesRequest;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Uint128;

/**
 * Keeps one stream to a switch open: arbitrates, notices silence, and reconnects. All state changes
 * run in one synchronization context, which never blocks.
 */
final class Session {
  private static final Logger log = LoggerFactory.getLogger(Session.class);

  // One time-out proves little: this process may have been paused with the answer in its socket.
  private static final int MISSES_ALLOWED = 1;

  // The ways in which a server turns an arbitration down. Other codes mean a broken connection.
  private static final ImmutableSet<Status.Code> REFUSALS =
      Sets.immutableEnumSet(
          Status.Code.INVALID_ARGUMENT,
          Status.Code.ALREADY_EXISTS,
          Status.Code.NOT_FOUND,
          Status.Code.FAILED_PRECONDITION,
          Status.Code.PERMISSION_DENIED,
          Status.Code.RESOURCE_EXHAUSTED);

  private final SynchronizationContext context =
      new SynchronizationContext((thread, e) -> log.error("A P4Runtime session failed", e));
  private final ManagedChannel channel;
  private final Calls calls;
  private final MasterArbitrationUpdate arbitration;
  private final Timing timing;
  private final Inbox inbox;
  private final Outbox outbox;
  private final AtomicLong connections = new AtomicLong();
  private final List<CompletableFuture<Void>> awaitingPrimary = new ArrayList<>();
  private volatile SessionState state = SessionState.disconnected("connecting");
  private @Nullable Attempt current;
  private SynchronizationContext.@Nullable ScheduledHandle timer;
  private int failures;
  private boolean closed;

  Session(
      ManagedChannel channel,
      Calls calls,
      MasterArbitrationUpdate arbitration,
      Timing timing,
      Inbox inbox,
      Outbox outbox) {
    this.channel = channel;
    this.calls = calls;
    this.arbitration = arbitration;
    this.timing = timing;
    this.inbox = inbox;
    this.outbox = outbox;
  }

  void start() {
    after(Duration.ZERO, this::connect);
  }

  SessionState state() {
    return state;
  }

  long connections() {
    return connections.get();
  }

  CompletableFuture<Void> primary() {
    CompletableFuture<Void> future = new CompletableFuture<>();
    context.execute(
        () -> {
          awaitingPrimary.removeIf(CompletableFuture::isDone);
          awaitingPrimary.add(future);
          releaseWaiters();
        });
    return future;
  }

  /** Ends the stream in order. Completes once the switch has read all of it, or has gone. */
  @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail.
  CompletableFuture<Void> finish() {
    CompletableFuture<Void> finished = new CompletableFuture<>();
    context.execute(
        () -> {
          closed = true;
          Attempt attempt = current;
          if (attempt == null || !state.isPrimary()) {
            Threads.WORKERS.execute(() -> finished.complete(null));
            return;
          }
          current = null;
          outbox.use(null);
          attempt.call.halfClose();
          attempt.over.thenRun(() -> finished.complete(null));
        });
    return finished;
  }

  void close() {
    context.execute(
        () -> {
          closed = true;
          drop(SessionState.disconnected("the client is closed"));
          releaseWaiters();
        });
  }

  private void connect() {
    Attempt attempt = new Attempt();
    current = attempt;
    attempt.call.start(attempt, new Metadata());
    attempt.call.request(Integer.MAX_VALUE);
    attempt.call.sendMessage(StreamMessageRequest.newBuilder().setArbitration(arbitration).build());
    after(
        timing.keepAliveTimeout().multipliedBy(MISSES_ALLOWED + 1L),
        () -> retry("no answer to the arbitration"));
  }

  /** Goes by the status: the election id in the reply is the primary's, whoever that is. */
  private void arbitrated(Attempt attempt, MasterArbitrationUpdate reply) {
    if (state.role() == Role.DISCONNECTED) {
      connections.incrementAndGet();
      after(timing.keepAliveInterval(), () -> keepAlive(attempt, 0));
    }
    Status.Code code = Status.fromCodeValue(reply.getStatus().getCode()).getCode();
    boolean primary = code == Status.Code.OK;
    if (primary != state.isPrimary()) {
      outbox.use(primary ? attempt.call : null);
    }
    String reason =
        switch (code) {
          case OK -> "elected";
          case NOT_FOUND -> "the switch has seen a higher election id, and has no primary";
          default -> "a controller with a higher election id is primary";
        };
    Uint128 id = reply.getElectionId();
    BigInteger highest =
        new BigInteger(
            1, Bytes.concat(Longs.toByteArray(id.getHigh()), Longs.toByteArray(id.getLow())));
    enter(
        new SessionState(
            primary ? Role.PRIMARY : Role.BACKUP, reason, highest, code == Status.Code.NOT_FOUND));
    releaseWaiters();
  }

  /** Asks with a call, since a C++ server ends a connection that sends frequent HTTP/2 pings. */
  @SuppressWarnings("FutureReturnValueIgnored") // It fails only when the attempt is already over.
  private void keepAlive(Attempt attempt, int misses) {
    // Only a connection that lasts resets the back-off.
    failures = 0;
    if (attempt.heard.getAndSet(false)) {
      after(timing.keepAliveInterval(), () -> keepAlive(attempt, 0));
      return;
    }
    calls
        .call(
            P4RuntimeGrpc.getCapabilitiesMethod(),
            CapabilitiesRequest.getDefaultInstance(),
            timing.keepAliveTimeout())
        .thenAccept(reply -> attempt.ifCurrent(() -> answered(attempt, reply.status(), misses)));
  }

  private void answered(Attempt attempt, Status status, int misses) {
    if (!SwitchException.isSilence(status.getCode()) || attempt.heard.get()) {
      after(timing.keepAliveInterval(), () -> keepAlive(attempt, 0));
    } else if (misses < MISSES_ALLOWED) {
      keepAlive(attempt, misses + 1);
    } else {
      retry("the switch stopped answering");
    }
  }

  private void ended(Status status) {
    if (state.role() == Role.DISCONNECTED && REFUSALS.contains(status.getCode())) {
      retry(SessionState.refused(status));
    } else {
      retry(status.isOk() ? "the switch ended the stream" : SwitchException.explain(status));
    }
  }

  private void retry(String reason) {
    retry(SessionState.disconnected(reason));
  }

  private void retry(SessionState next) {
    if (state.role() != Role.DISCONNECTED) {
      calls.abandon(next.reason(), Threads.WORKERS);
    }
    drop(next);
    after(
        timing.backOff(failures++),
        () -> {
          // Forgets a connection that may be hung, and gRPC's own back-off with it.
          channel.enterIdle();
          connect();
        });
  }

  private void drop(SessionState next) {
    Attempt attempt = current;
    current = null;
    outbox.use(null);
    if (timer != null) {
      timer.cancel();
    }
    if (attempt != null) {
      attempt.call.cancel(next.reason(), null);
    }
    enter(next);
  }

  private void enter(SessionState next) {
    if (!next.equals(state)) {
      state = next;
      inbox.add(next);
    }
  }

  private void releaseWaiters() {
    if (closed || state.isPrimary()) {
      Status status = closed ? Status.CANCELLED.withDescription(state.reason()) : Status.OK;
      for (CompletableFuture<Void> waiter : awaitingPrimary) {
        Threads.WORKERS.execute(
            status.isOk()
                ? () -> waiter.complete(null)
                : () -> waiter.completeExceptionally(calls.failure(status)));
      }
      awaitingPrimary.clear();
    }
  }

  /** Replaces the one pending timer. */
  private void after(Duration delay, Runnable task) {
    context.execute(
        () -> {
          if (timer != null) {
            timer.cancel();
          }
          timer = closed ? null : context.schedule(task, delay, Threads.TIMER);
        });
  }

  /** One stream. Its callbacks run on the network thread. */
  private final class Attempt extends ClientCall.Listener<StreamMessageResponse> {
    final ClientCall<StreamMessageRequest, StreamMessageResponse> call =
        channel.newCall(
            P4RuntimeGrpc.getStreamChannelMethod(),
            CallOptions.DEFAULT.withExecutor(MoreExecutors.directExecutor()));
    final AtomicBoolean heard = new AtomicBoolean();
    final CompletableFuture<Void> over = new CompletableFuture<>();

    @Override
    public void onMessage(StreamMessageResponse message) {
      heard.lazySet(true);
      if (message.hasArbitration()) {
        ifCurrent(() -> arbitrated(this, message.getArbitration()));
      } else {
        inbox.add(message);
      }
    }

    @Override
    public void onReady() {
      outbox.drain();
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      ifCurrent(() -> ended(status));
      Threads.WORKERS.execute(() -> over.complete(null));
    }

    void ifCurrent(Runnable task) {
      context.execute(
          () -> {
            if (this.equals(current)) {
              task.run();
            }
          });
    }
  }
}
