package dev.segue.controller.internal.events;

import dev.segue.controller.feature.Event;
import java.util.ArrayList;
import java.util.List;

/** Keeps events for a test to look at. */
public final class RecordedEvents implements EventSink {
  private final List<Event> events = new ArrayList<>();

  @Override
  public void add(Event event) {
    events.add(event);
  }

  /** The log lines of this kind since the last call. */
  public List<String> take(Event.Kind kind) {
    List<String> lines =
        events.stream().filter(each -> each.kind() == kind).map(Event::describe).toList();
    events.removeIf(each -> each.kind() == kind);
    return lines;
  }
}
