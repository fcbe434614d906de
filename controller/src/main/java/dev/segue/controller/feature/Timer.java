package dev.segue.controller.feature;

/** A task that runs once for each time that it is set. Setting it again replaces the last time. */
public interface Timer {
  /** Sets it for a time on the scale of {@link SwitchContext#now}, which may have passed. */
  void at(long nanos);

  void cancel();
}
