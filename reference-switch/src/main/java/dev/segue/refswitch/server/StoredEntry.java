package dev.segue.refswitch.server;

import dev.segue.refswitch.device.Counter;
import dev.segue.refswitch.device.Installed;
import dev.segue.refswitch.device.Meter;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * One table entry and its direct resources. Changing it needs both the {@link SwitchState} monitor
 * and the pipeline's lock.
 */
final class StoredEntry implements Installed {
  final Counter counter = new Counter();
  final @Nullable Meter meter;

  /** As a read returns it. */
  TableEntry written;

  /** As the pipeline needs it. */
  TableEntry resolved;

  /** When the idle timer last started for a reason other than a hit. */
  long timerStartedAt;

  private final @Nullable LongSupplier agingClock;
  private volatile long lastHit;

  StoredEntry(TableEntry entry, @Nullable Meter meter, @Nullable LongSupplier agingClock) {
    written = entry;
    resolved = entry;
    this.meter = meter;
    this.agingClock = agingClock;
    timerStartedAt = agingClock == null ? 0 : agingClock.getAsLong();
    lastHit = timerStartedAt;
  }

  @Override
  public TableEntry entry() {
    return resolved;
  }

  @Override
  public void hit(int length) {
    counter.count(length);
    if (agingClock != null) {
      lastHit = agingClock.getAsLong();
    }
  }

  @Override
  public Meter.Color mark(int length) {
    return meter == null ? Meter.Color.GREEN : meter.mark(length);
  }

  long sinceLastHit(long now) {
    return Math.max(0, now - lastHit);
  }

  /** Nanoseconds until the idle timer runs out. */
  long timeLeft(long now) {
    return written.getIdleTimeoutNs() - Math.min(sinceLastHit(now), now - timerStartedAt);
  }

  @Nullable MeterConfig rates() {
    return meter == null ? null : meter.config();
  }

  /** Only the fields that identify the entry. */
  TableEntry.Builder key() {
    return TableEntry.newBuilder()
        .setTableId(written.getTableId())
        .addAllMatch(written.getMatchList())
        .setPriority(written.getPriority())
        .setIsDefaultAction(written.getIsDefaultAction());
  }
}
