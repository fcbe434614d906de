package dev.segue.simulator.scenario;

/**
 * Receives a scenario's output. It is called on the thread that runs {@link Player#play}, so it may
 * block without delaying any frame.
 */
@FunctionalInterface
public interface Audience {
  /** Steps count from 1, and start-up is step 0. */
  void accept(int step, Line line);
}
