package dev.segue.controller.internal.events;

import dev.segue.controller.feature.Event;
import java.time.Instant;

/** Takes the events that the controller logs and passes to its listeners. */
public interface EventSink {
  void add(Event event);

  /** Adds an event that happens now. */
  default void emit(Event.Kind kind, String node, String subject, String state, String reason) {
    add(new Event(Instant.now(), kind, node, subject, state, reason, null));
  }
}
