package dev.segue.simulator.scenario;

/** The key that a step has in a scenario file. */
public enum StepKind {
  SAY,
  SEND,
  PING,
  REPLAY,
  FLOW,
  STOP,
  FAIL,
  RESTORE,
  RESTART,
  DRAIN,
  UNDRAIN,
  MARK,
  WAIT,
  EXPECT,
  CONTROLLER
}
