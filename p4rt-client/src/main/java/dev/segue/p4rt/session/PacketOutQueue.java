package dev.segue.p4rt.session;

import io.grpc.ClientCall;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;

/** Sends packet-outs as fast as the connection takes them, with a bounded queue for the rest. */
final class PacketOutQueue {
  private final int capacity;
  private final Queue<PacketOut> queue = new ArrayDeque<>();
  private @Nullable ClientCall<StreamMessageRequest, ?> stream;
  private long sent;
  private long dropped;

  PacketOutQueue(int capacity) {
    this.capacity = capacity;
  }

  /** Null stops the sending. Queued packets are dropped: they would be stale on another stream. */
  synchronized void use(@Nullable ClientCall<StreamMessageRequest, ?> next) {
    stream = next;
    dropped += queue.size();
    queue.clear();
  }

  synchronized boolean offer(PacketOut packet) {
    if (stream == null || queue.size() == capacity) {
      dropped++;
      return false;
    }
    queue.add(packet);
    drain();
    return true;
  }

  synchronized void drain() {
    while (stream != null && !queue.isEmpty() && stream.isReady()) {
      stream.sendMessage(StreamMessageRequest.newBuilder().setPacket(queue.remove()).build());
      sent++;
    }
  }

  synchronized long sent() {
    return sent;
  }

  synchronized long dropped() {
    return dropped;
  }
}
