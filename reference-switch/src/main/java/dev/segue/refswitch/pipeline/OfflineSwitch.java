package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.CounterArray;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.Meters;
import dev.segue.refswitch.device.Counter;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Installed;
import dev.segue.refswitch.device.Meter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * The pipeline with no server, thread or lock around it, for benchmarks and for tools that ask what
 * a packet would do. Entries are trusted to be valid and canonical, as the bindings make them.
 * Punts are not rate-limited until {@link #limit} is called.
 */
public final class OfflineSwitch {
  /** Takes the frames that the switch sends. The bytes are only valid during the call. */
  public interface Ports {
    void transmit(int port, byte[] frame, int offset, int length);
  }

  private static final class Entry implements Installed {
    TableEntry entry;
    long hits;

    Entry(TableEntry entry) {
      this.entry = entry;
    }

    @Override
    public TableEntry entry() {
      return entry;
    }

    @Override
    public void hit(int length) {
      hits++;
    }

    @Override
    public Meter.Color mark(int length) {
      return Meter.Color.GREEN;
    }
  }

  private final Map<TableEntry, Entry> entries = new HashMap<>();
  private final Map<Integer, Counter[]> counters = new HashMap<>();
  private final Meter[] budgets =
      Stream.generate(() -> new Meter(false, System::nanoTime))
          .limit(Meters.PUNT_METER.size())
          .toArray(Meter[]::new);
  private final SeguePipeline pipeline;

  /** With {@code traces} null, the switch runs at full speed. */
  public OfflineSwitch(
      Ports ports, Consumer<PacketIn> controller, @Nullable Consumer<Trace> traces) {
    for (CounterArray array : List.of(Counters.DROPS, Counters.PUNTS, Counters.FALLBACKS)) {
      counters.put(
          array.id(), Stream.generate(Counter::new).limit(array.size()).toArray(Counter[]::new));
    }
    pipeline =
        new SeguePipeline(new OfflineDevice(counters, List.of(budgets), ports, controller), traces);
  }

  /** Inserts an entry, or modifies the one with its match and priority. */
  public void put(TableEntry entry) {
    Entry installed = entries.computeIfAbsent(key(entry), key -> new Entry(entry));
    installed.entry = entry;
    pipeline.put(installed);
  }

  /** Deletes the entry with this match and priority, if there is one. */
  public void remove(TableEntry entry) {
    Entry installed = entries.remove(key(entry));
    if (installed != null) {
      pipeline.remove(installed);
    }
  }

  /** Configures one cell of the punt meter, or with no configuration lifts its limit. */
  public void limit(MeterEntry cell) {
    budgets[(int) cell.getIndex().getIndex()].configure(cell.hasConfig() ? cell.getConfig() : null);
  }

  public void receive(int port, byte[] frame) {
    pipeline.receive(port, frame, 0, frame.length);
  }

  public void packetOut(PacketOut packet) {
    pipeline.packetOut(packet);
  }

  /** The packets that have matched the entry with this match and priority. */
  public long hits(TableEntry entry) {
    Entry installed = entries.get(key(entry));
    return installed == null ? 0 : installed.hits;
  }

  /** The packets counted in one cell. */
  public long count(CounterArray array, int index) {
    return Objects.requireNonNull(counters.get(array.id()))[index].read().getPacketCount();
  }

  private static TableEntry key(TableEntry entry) {
    return TableEntry.newBuilder()
        .setTableId(entry.getTableId())
        .addAllMatch(entry.getMatchList())
        .setPriority(entry.getPriority())
        .build();
  }

  private record OfflineDevice(
      Map<Integer, Counter[]> cells,
      List<Meter> budgets,
      Ports ports,
      Consumer<PacketIn> controller)
      implements Device {
    @Override
    public Counter[] counters(int counterId) {
      return Objects.requireNonNull(cells.get(counterId));
    }

    @Override
    public Meter[] meters(int meterId) {
      return budgets.toArray(Meter[]::new);
    }

    @Override
    public List<Replica> cloneSession(int sessionId) {
      return List.of();
    }

    @Override
    public void transmit(int port, byte[] frame, int offset, int length) {
      ports.transmit(port, frame, offset, length);
    }

    @Override
    public void punt(PacketIn packet) {
      controller.accept(packet);
    }
  }
}
