package dev.segue.conformance.rig;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.segue.conformance.rig.internal.StimulusCases;
import dev.segue.mapping.bindings.CounterArray;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import dev.segue.refswitch.pipeline.Trace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** The reference pipeline, with the trace of its latest packet. */
public final class ReferenceSubject implements Subject {
  private final Multiset<Output> outputs = HashMultiset.create();
  private final Map<Entity, TableEntry> installed = new HashMap<>();
  private final Map<CounterArray, long[]> counts = new HashMap<>();
  private @Nullable Trace trace;
  private OfflineSwitch device = newSwitch();

  private OfflineSwitch newSwitch() {
    return new OfflineSwitch(
        (port, frame, offset, length) ->
            outputs.add(new Output.Sent(port, Bytes.of(frame, offset, length))),
        packet -> outputs.add(Output.Punt.of(packet)),
        latest -> trace = latest);
  }

  public Trace trace() {
    return Objects.requireNonNull(trace, "no packet has been played");
  }

  @Override
  public void reset() {
    device = newSwitch();
    installed.clear();
    counts.clear();
  }

  @Override
  public void write(List<Update> updates) {
    for (Update update : updates) {
      Entity entity = update.getEntity();
      if (entity.hasMeterEntry()) {
        device.limit(entity.getMeterEntry());
      } else if (update.getType() == Update.Type.DELETE) {
        TableEntry removed = installed.remove(Program.SCHEMA.key(entity));
        device.remove(Objects.requireNonNull(removed, "deleted an entry that is not there"));
      } else {
        installed.put(Program.SCHEMA.key(entity), entity.getTableEntry());
        device.put(entity.getTableEntry());
      }
    }
  }

  @Override
  public Reaction play(List<Stimulus> batch) {
    outputs.clear();
    for (Stimulus stimulus : batch) {
      StimulusCases.match(
          stimulus,
          arrival -> device.receive(arrival.port(), arrival.frame().toArray()),
          injection -> device.packetOut(injection.packet()));
    }
    Multiset<String> counted = HashMultiset.create();
    for (CounterArray array : Program.COUNTERS) {
      long[] before = counts.computeIfAbsent(array, key -> new long[key.size()]);
      for (int i = 0; i < before.length; i++) {
        long now = device.count(array, i);
        if (now != before[i]) {
          counted.add(Program.cell(array, i), (int) (now - before[i]));
          before[i] = now;
        }
      }
    }
    return new Reaction(outputs, counted);
  }

  @Override
  public SortedMap<String, Long> hits() {
    SortedMap<String, Long> hits = new TreeMap<>();
    for (TableEntry entry : installed.values()) {
      if (device.hits(entry) != 0) {
        hits.put(Program.name(entry), device.hits(entry));
      }
    }
    return hits;
  }
}
