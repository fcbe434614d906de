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
 * Keeps one stream to a switch open: arbitrates, sends keep-alives, and reconnects. All state
 * changes run in one synchronization context, which never blocks.
 */
final class StreamSession {
  private static final Logger log = LoggerFactory.getLogger(StreamSession.class);

  // One time-out is tolerated: this process may have been paused with the answer in its socket.
  private static final int MISSES_ALLOWED = 1;

  // The codes with which a server refuses an arbitration. Other codes mean a broken connection.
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
  private final RpcCaller calls;
  private final MasterArbitrationUpdate arbitration;
  private final SessionTiming timing;
  private final InboundQueue inbox;
  private final PacketOutQueue outbox;
  private final AtomicLong connections = new AtomicLong();
  private final List<CompletableFuture<Void>> awaitingPrimary = new ArrayList<>();
  private volatile SessionState state = SessionState.disconnected("connecting");
  private @Nullable StreamAttempt current;
  private SynchronizationContext.@Nullable ScheduledHandle timer;
  private int failures;
  private boolean closed;

  StreamSession(
      ManagedChannel channel,
      RpcCaller calls,
      MasterArbitrationUpdate arbitration,
      SessionTiming timing,
      InboundQueue inbox,
      PacketOutQueue outbox) {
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

  /** Half-closes the stream. Completes once the switch has read all of it, or has gone. */
  @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail.
  CompletableFuture<Void> finish() {
    CompletableFuture<Void> finished = new CompletableFuture<>();
    context.execute(
        () -> {
          closed = true;
          StreamAttempt attempt = current;
          if (attempt == null || !state.isPrimary()) {
            SharedThreads.WORKERS.execute(() -> finished.complete(null));
            return;
          }
          current = null;
          outbox.use(null);
          attempt.call.halfClose();
          attempt.ended.thenRun(() -> finished.complete(null));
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
    StreamAttempt attempt = new StreamAttempt();
    current = attempt;
    attempt.call.start(attempt, new Metadata());
    attempt.call.request(Integer.MAX_VALUE);
    attempt.call.sendMessage(StreamMessageRequest.newBuilder().setArbitration(arbitration).build());
    after(
        timing.keepAliveTimeout().multipliedBy(MISSES_ALLOWED + 1L),
        () -> retry("no answer to the arbitration"));
  }

  /** The reply's status decides the role. Its election id is the primary's, and may not be ours. */
  private void arbitrated(StreamAttempt attempt, MasterArbitrationUpdate reply) {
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

  /**
   * Uses a Capabilities call, since a C++ server ends a connection that sends frequent HTTP/2
   * pings.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // It fails only when the attempt is already over.
  private void keepAlive(StreamAttempt attempt, int misses) {
    // Only a connection that lasts resets the back-off.
    failures = 0;
    if (attempt.messageSeen.getAndSet(false)) {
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

  private void answered(StreamAttempt attempt, Status status, int misses) {
    if (!SwitchException.isUnreachable(status.getCode()) || attempt.messageSeen.get()) {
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
      calls.abandon(next.reason(), SharedThreads.WORKERS);
    }
    drop(next);
    after(
        timing.backOff(failures++),
        () -> {
          // Drops a connection that may be hung, and resets gRPC's own back-off.
          channel.enterIdle();
          connect();
        });
  }

  private void drop(SessionState next) {
    StreamAttempt attempt = current;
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
        SharedThreads.WORKERS.execute(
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
          timer = closed ? null : context.schedule(task, delay, SharedThreads.TIMER);
        });
  }

  /** One stream. Its callbacks run on the network thread. */
  private final class StreamAttempt extends ClientCall.Listener<StreamMessageResponse> {
    final ClientCall<StreamMessageRequest, StreamMessageResponse> call =
        channel.newCall(
            P4RuntimeGrpc.getStreamChannelMethod(),
            CallOptions.DEFAULT.withExecutor(MoreExecutors.directExecutor()));
    final AtomicBoolean messageSeen = new AtomicBoolean();
    final CompletableFuture<Void> ended = new CompletableFuture<>();

    @Override
    public void onMessage(StreamMessageResponse message) {
      messageSeen.lazySet(true);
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
      SharedThreads.WORKERS.execute(() -> ended.complete(null));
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
