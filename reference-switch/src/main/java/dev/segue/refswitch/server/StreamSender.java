package dev.segue.refswitch.server;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.ArrayDeque;
import java.util.Queue;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;

/** The sending side of one controller's stream. It never blocks, and its queue is bounded. */
final class StreamSender {
  private static final int CAPACITY = 4096;
  private static final int RESERVED_FOR_ARBITRATION = 64;

  private final ServerCallStreamObserver<StreamMessageResponse> stream;
  private final Queue<StreamMessageResponse> queue = new ArrayDeque<>();
  private boolean ended;

  StreamSender(ServerCallStreamObserver<StreamMessageResponse> stream) {
    this.stream = stream;
    stream.setOnReadyHandler(this::drain);
    // With a handler, writing to a cancelled stream does nothing; without one, it throws.
    stream.setOnCancelHandler(() -> {});
  }

  /** Drops the message if the controller is too far behind; returns whether it was kept. */
  synchronized boolean offer(StreamMessageResponse message) {
    if (ended) {
      return false;
    }
    if (queue.size() >= CAPACITY + (message.hasArbitration() ? RESERVED_FOR_ARBITRATION : 0)) {
      if (message.hasArbitration()) {
        end(Status.RESOURCE_EXHAUSTED.withDescription("the controller does not read its stream"));
      }
      return false;
    }
    queue.add(message);
    drain();
    return true;
  }

  synchronized boolean hasEnded() {
    return ended;
  }

  synchronized void end(Status status) {
    if (ended) {
      return;
    }
    ended = true;
    if (status.isOk()) {
      queue.forEach(stream::onNext);
      stream.onCompleted();
    } else {
      stream.onError(status.asRuntimeException());
    }
    queue.clear();
  }

  private synchronized void drain() {
    while (!queue.isEmpty() && stream.isReady()) {
      stream.onNext(queue.remove());
    }
  }
}
