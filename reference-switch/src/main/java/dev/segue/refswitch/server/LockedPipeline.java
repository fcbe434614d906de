package dev.segue.refswitch.server;

import static java.util.Objects.requireNonNull;

import dev.segue.refswitch.device.Pipeline;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A pipeline and the lock that keeps calls to it from overlapping. The lock also guards counters,
 * meters and clone sessions, and is never held for more than one packet or one entity.
 */
final class LockedPipeline {
  final LongSupplier clock;
  private final ReentrantLock lock = new ReentrantLock();
  private @Nullable Pipeline pipeline;

  LockedPipeline(LongSupplier clock) {
    this.clock = clock;
  }

  void load(Supplier<Pipeline> loader) {
    run(() -> pipeline = loader.get());
  }

  Pipeline pipeline() {
    return requireNonNull(pipeline);
  }

  void receive(int port, byte[] frame, int offset, int length) {
    enter();
    try {
      pipeline().receive(port, frame, offset, length);
    } finally {
      lock.unlock();
    }
  }

  void run(Runnable task) {
    enter();
    try {
      task.run();
    } finally {
      lock.unlock();
    }
  }

  <T> T get(Supplier<T> value) {
    enter();
    try {
      return value.get();
    } finally {
      lock.unlock();
    }
  }

  private void enter() {
    if (lock.isHeldByCurrentThread()) {
      throw new IllegalStateException(
          "a frame was injected from the switch's own callback; queue it instead");
    }
    lock.lock();
  }
}
