package dev.segue.controller.status;

/** What a controller can show. Each is at {@code /api/v1/} and its name in lower case. */
public enum View {
  SWITCHES,
  LINKS,
  POLICIES,
  BFD,
  SERVICES,
  RELAY,
  NEIGHBOURS,
  COUNTERS,
  ENTRIES,
  EVENTS
}
