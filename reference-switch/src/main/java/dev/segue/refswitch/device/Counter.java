package dev.segue.refswitch.device;

import p4.v1.P4RuntimeOuterClass.CounterData;

/** One counter cell, guarded by the lock that {@link Pipeline} describes. */
public final class Counter {
  private long packets;
  private long bytes;

  public void count(int length) {
    packets++;
    bytes += length;
  }

  public CounterData read() {
    return CounterData.newBuilder().setPacketCount(packets).setByteCount(bytes).build();
  }

  public void write(CounterData data) {
    packets = data.getPacketCount();
    bytes = data.getByteCount();
  }
}
