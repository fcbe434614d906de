package dev.segue.simulator.scenario;

/** Follows a scenario. It is called on the player's thread, where blocking holds up no frame. */
@FunctionalInterface
public interface Audience {
  /** Steps count from 1, and start-up is step 0. */
  void accept(int step, Line line);
}
