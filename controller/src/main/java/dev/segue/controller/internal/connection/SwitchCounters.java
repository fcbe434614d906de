package dev.segue.controller.internal.connection;

import dev.segue.controller.core.SwitchStatus;
import dev.segue.p4rt.session.SessionStats;
import org.jspecify.annotations.Nullable;

/** One switch's counts, over all its connections. {@link SwitchStatus.Counts} explains them. */
public final class SwitchCounters {
  public long pipelinePushes;
  public long updatesWritten;
  public long updatesRefused;
  public long repairs;
  public long puntsDropped;
  public long puntsMalformed;

  private SessionStats earlier = new SessionStats(0, 0, 0, 0, 0);

  /** Keeps the counts of a client that is being closed. */
  public void retire(SwitchConnection connection) {
    earlier = session(connection);
  }

  public SessionStats session(@Nullable SwitchConnection connection) {
    if (connection == null) {
      return earlier;
    }
    SessionStats now = connection.stats();
    return new SessionStats(
        earlier.packetsIn() + now.packetsIn(),
        earlier.packetsInDropped() + now.packetsInDropped(),
        earlier.packetsOut() + now.packetsOut(),
        earlier.packetsOutDropped() + now.packetsOutDropped(),
        earlier.connections() + now.connections());
  }

  public SwitchStatus.Counts counts(@Nullable SwitchConnection connection) {
    SessionStats session = session(connection);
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
