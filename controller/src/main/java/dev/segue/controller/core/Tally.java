package dev.segue.controller.core;

import dev.segue.p4rt.session.SessionStats;
import org.jspecify.annotations.Nullable;

/** One switch's counts, over all its connections. {@link SwitchStatus.Counts} explains them. */
final class Tally {
  long pipelinePushes;
  long updatesWritten;
  long updatesRefused;
  long repairs;
  long puntsDropped;
  long puntsMalformed;

  private SessionStats earlier = new SessionStats(0, 0, 0, 0, 0);

  /** Keeps the counts of a client that is being closed. */
  void retire(Device device) {
    earlier = session(device);
  }

  SessionStats session(@Nullable Device device) {
    if (device == null) {
      return earlier;
    }
    SessionStats now = device.stats();
    return new SessionStats(
        earlier.packetsIn() + now.packetsIn(),
        earlier.packetsInDropped() + now.packetsInDropped(),
        earlier.packetsOut() + now.packetsOut(),
        earlier.packetsOutDropped() + now.packetsOutDropped(),
        earlier.connections() + now.connections());
  }

  SwitchStatus.Counts counts(@Nullable Device device) {
    SessionStats session = session(device);
    return new SwitchStatus.Counts(
        session.connections(),
        pipelinePushes,
        updatesWritten,
        updatesRefused,
        repairs,
        session.packetsIn(),
        session.packetsInDropped() + puntsDropped,
        puntsMalformed,
        session.packetsOut(),
        session.packetsOutDropped());
  }
}
