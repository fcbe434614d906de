package dev.segue.p4rt.session;

import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/** Makes every gRPC call except the stream. Each has a deadline, and all can be failed at once. */
final class RpcCaller {
  /** How a call ended. */
  record Reply<T>(Status status, Metadata trailers, List<T> messages) {}

  private final String address;
  private final ManagedChannel channel;
  private final Duration deadline;
  private final Set<CompletableFuture<?>> open = ConcurrentHashMap.newKeySet();

  RpcCaller(String address, ManagedChannel channel, Duration deadline) {
    this.address = address;
    this.channel = channel;
    this.deadline = deadline;
  }

  <Q, R> CompletableFuture<Reply<R>> call(MethodDescriptor<Q, R> method, Q request) {
    return call(method, request, deadline);
  }

  // The clean-up cannot fail, and a future is equal to itself alone.
  @SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
  <Q, R> CompletableFuture<Reply<R>> call(
      MethodDescriptor<Q, R> method, Q request, Duration limit) {
    CompletableFuture<Reply<R>> reply = new CompletableFuture<>();
    ClientCall<Q, R> call;
    // A caller inside a gRPC server must not pass its own cancellation on to the switch.
    Context previous = Context.ROOT.attach();
    try {
      call = channel.newCall(method, CallOptions.DEFAULT.withDeadlineAfter(limit));
    } finally {
      Context.ROOT.detach(previous);
    }
    open.add(reply);
    call.start(
        new ClientCall.Listener<>() {
          private final List<R> messages = new ArrayList<>();

          @Override
          public void onMessage(R message) {
            messages.add(message);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            reply.complete(new Reply<>(status, trailers, messages));
          }
        },
        new Metadata());
    call.request(Integer.MAX_VALUE);
    call.sendMessage(request);
    call.halfClose();
    reply.whenComplete(
        (unused, abandoned) -> {
          open.remove(reply);
          if (abandoned != null) {
            call.cancel("abandoned", null);
          }
        });
    return reply;
  }

  /** The messages of a call that succeeded. */
  <R> List<R> messages(Reply<R> reply) {
    if (!reply.status().isOk()) {
      throw failure(reply.status());
    }
    return reply.messages();
  }

  SwitchException failure(Status status) {
    return new SwitchException(address, status);
  }

  /**
   * Fails the open calls now, so that callers do not wait for the deadline of a disconnected
   * switch.
   */
  void abandon(String reason, Executor executor) {
    for (CompletableFuture<?> reply : open) {
      executor.execute(
          () -> reply.completeExceptionally(failure(Status.UNAVAILABLE.withDescription(reason))));
    }
  }
}
