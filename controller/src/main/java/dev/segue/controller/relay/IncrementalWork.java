package dev.segue.controller.relay;

import com.google.common.collect.Iterators;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs loops over large tables a few items at a time, since failover shares the thread. */
final class IncrementalWork {
  static final int ITEMS_A_STEP = 1000;

  private final Queue<Supplier<Iterator<Runnable>>> loops = new ArrayDeque<>();
  private Iterator<Runnable> current = Collections.emptyIterator();

  /** Adds a loop. It asks for its iterator only when the earlier ones are over. */
  <T> void forEach(Iterable<T> items, Consumer<T> action) {
    loops.add(() -> Iterators.transform(items.iterator(), item -> () -> action.accept(item)));
  }

  void then(Runnable task) {
    forEach(List.of(task), Runnable::run);
  }

  /** Runs the next items, and says whether all are done. */
  boolean step() {
    for (int i = 0; i < ITEMS_A_STEP; i++) {
      while (!current.hasNext()) {
        if (loops.isEmpty()) {
          return true;
        }
        current = loops.remove().get();
      }
      current.next().run();
    }
    return false;
  }
}
