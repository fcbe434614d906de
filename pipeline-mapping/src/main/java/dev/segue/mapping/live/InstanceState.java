package dev.segue.mapping.live;

/** How fit an instance of a service is to take traffic, best first. */
public enum InstanceState {
  UP,
  /** Used only when no instance or backup is up, but rather than a bypass. */
  OVERLOADED,
  /** Works, but is within wait-to-restore: used only when the packet would otherwise be dropped. */
  RESTORING,
  /** Failed, drained or marked down. */
  DOWN
}
