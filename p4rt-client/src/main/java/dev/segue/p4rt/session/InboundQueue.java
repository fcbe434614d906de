package dev.segue.p4rt.session;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;

/**
 * Bounded queues between the network thread and a listener. bmv2 stops forwarding when its
 * packet-ins are not read, so the stream is always drained, and excess packets are dropped and
 * counted here.
 */
final class InboundQueue {
  private static final Logger log = LoggerFactory.getLogger(InboundQueue.class);
  private static final int STATES = 64;
  private static final int EVENTS_PER_TURN = 256;

  private final SessionListener listener;
  private final Executor executor;
  private final ToIntFunction<PacketIn> queueOfPacket;
  private final int capacity;
  private final Queue<SessionState> states = new ArrayDeque<>();

  // The packet queues, then one for all other messages. They are served in turn.
  private final List<Queue<StreamMessageResponse>> queues;
  private int turn;
  private boolean scheduled;
  private long packets;
  private long dropped;
  private volatile boolean closed;

  InboundQueue(
      SessionListener listener,
      Executor executor,
      int packetQueues,
      ToIntFunction<PacketIn> queueOfPacket,
      int capacity) {
    this.listener = listener;
    this.executor = executor;
    this.queueOfPacket = queueOfPacket;
    this.capacity = capacity;
    queues =
        Stream.<Queue<StreamMessageResponse>>generate(ArrayDeque::new)
            .limit(packetQueues + 1L)
            .toList();
  }

  synchronized void add(SessionState state) {
    if (states.size() == STATES) {
      states.remove();
    }
    states.add(state);
    schedule();
  }

  void add(StreamMessageResponse message) {
    Queue<StreamMessageResponse> queue =
        queues.get(message.hasPacket() ? classify(message.getPacket()) : queues.size() - 1);
    int isPacket = message.hasPacket() ? 1 : 0;
    synchronized (this) {
      packets += isPacket;
      if (queue.size() < capacity) {
        queue.add(message);
        schedule();
      } else {
        dropped += isPacket;
      }
    }
  }

  synchronized long packets() {
    return packets;
  }

  synchronized long dropped() {
    return dropped;
  }

  void close() {
    closed = true;
  }

  private int classify(PacketIn packet) {
    int last = queues.size() - 2;
    try {
      int index = queueOfPacket.applyAsInt(packet);
      return index >= 0 && index < last ? index : last;
    } catch (RuntimeException malformed) {
      return last;
    }
  }

  private void schedule() {
    if (!scheduled && !closed) {
      scheduled = true;
      executor.execute(this::deliver);
    }
  }

  private void deliver() {
    try {
      for (int i = 0; i < EVENTS_PER_TURN && !closed; i++) {
        Object event = next();
        if (event == null) {
          break;
        }
        dispatch(event);
      }
    } catch (RuntimeException e) {
      log.error("A session listener failed", e);
    } finally {
      // Going back to the executor lets the other switches that share it have their turn.
      synchronized (this) {
        scheduled = false;
        if (!states.isEmpty() || !queues.stream().allMatch(Queue::isEmpty)) {
          schedule();
        }
      }
    }
  }

  private synchronized @Nullable Object next() {
    Object event = states.poll();
    for (int i = 0; event == null && i < queues.size(); i++) {
      turn = (turn + 1) % queues.size();
      event = queues.get(turn).poll();
    }
    return event;
  }

  private void dispatch(Object event) {
    if (event instanceof SessionState state) {
      listener.stateChanged(state);
    } else if (event instanceof StreamMessageResponse message) {
      switch (message.getUpdateCase()) {
        case PACKET -> listener.packetIn(message.getPacket());
        case IDLE_TIMEOUT_NOTIFICATION ->
            listener.idleTimeout(message.getIdleTimeoutNotification().getTableEntryList());
        case ERROR -> listener.streamError(message.getError());
        default -> {}
      }
    }
  }
}
