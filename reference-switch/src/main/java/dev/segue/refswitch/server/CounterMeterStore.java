package dev.segue.refswitch.server;

import dev.segue.refswitch.device.Counter;
import dev.segue.refswitch.device.Meter;
import io.grpc.Status;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.MeterSpec;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Index;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** The indirect counters and meters of a program. */
final class CounterMeterStore {
  private static final int MAX_CELLS = 1 << 22;

  private final Map<Integer, Counter[]> counters = new LinkedHashMap<>();
  private final Map<Integer, Meter[]> meters = new LinkedHashMap<>();
  private final LockedPipeline forwarding;
  private long cells;

  CounterMeterStore(P4Info info, LockedPipeline forwarding) {
    this.forwarding = forwarding;
    for (P4InfoOuterClass.Counter counter : info.getCountersList()) {
      counters.put(
          counter.getPreamble().getId(),
          Stream.generate(Counter::new).limit(reserve(counter.getSize())).toArray(Counter[]::new));
    }
    for (P4InfoOuterClass.Meter meter : info.getMetersList()) {
      boolean bytes = meter.getSpec().getUnit() == MeterSpec.Unit.BYTES;
      meters.put(
          meter.getPreamble().getId(),
          Stream.generate(() -> new Meter(bytes, forwarding.clock))
              .limit(reserve(meter.getSize()))
              .toArray(Meter[]::new));
    }
  }

  Counter[] counters(int id) {
    return RequestException.lookUp(counters, id, "counter");
  }

  Meter[] meters(int id) {
    return RequestException.lookUp(meters, id, "meter");
  }

  void write(Update.Type type, CounterEntry entry) {
    RequestException.checkModify(type, "a counter");
    Counter[] array = counters(entry.getCounterId());
    indices(array.length, entry.hasIndex(), entry.getIndex())
        .filter(i -> entry.hasData())
        .forEach(i -> forwarding.run(() -> array[i].write(entry.getData())));
  }

  void write(Update.Type type, MeterEntry entry) {
    RequestException.checkModify(type, "a meter");
    Meter[] array = meters(entry.getMeterId());
    MeterConfig rates = ValueRules.rates(entry.hasConfig(), entry.getConfig());
    indices(array.length, entry.hasIndex(), entry.getIndex())
        .forEach(i -> forwarding.run(() -> array[i].configure(rates)));
  }

  void read(CounterEntry query, Consumer<Entity> out) {
    for (int id : query.getCounterId() == 0 ? counters.keySet() : Set.of(query.getCounterId())) {
      Counter[] array = counters(id);
      indices(array.length, query.hasIndex(), query.getIndex())
          .mapToObj(
              i ->
                  CounterEntry.newBuilder()
                      .setCounterId(id)
                      .setIndex(Index.newBuilder().setIndex(i))
                      .setData(forwarding.get(array[i]::read)))
          .forEach(cell -> out.accept(Entity.newBuilder().setCounterEntry(cell).build()));
    }
  }

  void read(MeterEntry query, Consumer<Entity> out) {
    for (int id : query.getMeterId() == 0 ? meters.keySet() : Set.of(query.getMeterId())) {
      Meter[] array = meters(id);
      indices(array.length, query.hasIndex(), query.getIndex())
          .forEach(
              i -> {
                MeterEntry.Builder cell =
                    MeterEntry.newBuilder().setMeterId(id).setIndex(Index.newBuilder().setIndex(i));
                Optional.ofNullable(array[i].config()).ifPresent(cell::setConfig);
                out.accept(Entity.newBuilder().setMeterEntry(cell).build());
              });
    }
  }

  private long reserve(long size) {
    if (size < 0 || size > MAX_CELLS - cells) {
      throw RequestException.invalid(
          "this switch holds " + MAX_CELLS + " counter and meter cells in all");
    }
    cells += size;
    return size;
  }

  /** No index means every cell. */
  private static IntStream indices(int size, boolean given, Index index) {
    if (!given) {
      return IntStream.range(0, size);
    }
    if (index.getIndex() < 0) {
      throw RequestException.invalid("an index cannot be negative");
    }
    if (index.getIndex() >= size) {
      throw new RequestException(
          Status.Code.OUT_OF_RANGE,
          "the index " + index.getIndex() + " is beyond the array's " + size + " cells");
    }
    return IntStream.of((int) index.getIndex());
  }
}
