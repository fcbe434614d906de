package dev.segue.refswitch.server;

import java.util.concurrent.atomic.AtomicLong;

/** The running totals behind an {@link Activity}. */
final class ActivityCounters {
  final AtomicLong packetIns = new AtomicLong();
  final AtomicLong packetInsDropped = new AtomicLong();
  final AtomicLong packetOuts = new AtomicLong();
  final AtomicLong updates = new AtomicLong();

  Activity read() {
    return new Activity(packetIns.get(), packetInsDropped.get(), packetOuts.get(), updates.get());
  }
}
