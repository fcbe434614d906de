package dev.segue.conformance.rig;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import dev.segue.conformance.rig.internal.StimulusCases;
import dev.segue.mapping.bindings.CounterArray;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.simulator.switches.Bmv2Switch;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.DirectCounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * A bmv2 process of its own, driven over gRPC.
 *
 * <p>It never waits a fixed time to conclude that nothing more will come. The program sends, punts
 * or counts as dropped every packet, so a batch is over when those add up.
 */
public final class Bmv2Subject implements Subject, AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);
  private static final long MAX_PAUSE_MILLIS = 32;

  /** A marker: once its packet-in arrives, all earlier ones have. No test sends this ARP frame. */
  private static final Stimulus.FromController FENCE =
      new Stimulus.FromController(
          Injection.RESUME.value(),
          0,
          0,
          Bytes.fromHex("ffffffffffff 02fe0ce00000 0806 66656e6365"));

  private static final String FENCE_CELL =
      Program.cell(Counters.PUNTS, PuntReason.NEIGHBOUR.value());

  private final BlockingQueue<Output> arrivals = new LinkedBlockingQueue<>();
  private final PipelineConfig pipeline;
  private final Bmv2Switch process;
  private final P4RuntimeClient client;

  /** The counters as they stood after the last batch, with the fences since. */
  private Multiset<String> lastCounts = HashMultiset.create();

  private final Set<Entity> installed = new LinkedHashSet<>();

  /** Only a push loads the program, or clears the dynamic proxy's registers. */
  private boolean needsPush = true;

  /** Starts bmv2, to run the committed program. */
  public Bmv2Subject() {
    this(CompiledProgram.bmv2Json());
  }

  /** Starts bmv2, to run another build that has the same P4Info. */
  public Bmv2Subject(byte[] json) {
    pipeline = PipelineConfig.of(Program.P4INFO, json);
    process =
        Bmv2Switch.builder()
            .output(
                (port, frame, offset, length) ->
                    arrivals.add(new Output.Sent(port, Bytes.of(frame, offset, length))))
            .start();
    SessionListener listener =
        new SessionListener() {
          @Override
          public void packetIn(PacketIn packet) {
            arrivals.add(Output.Punt.of(packet));
          }
        };
    client =
        P4RuntimeClient.builder(process.target(), process.deviceId())
            .electionId(0, 1)
            .listener(listener)
            .keepAlive(TIMEOUT, TIMEOUT)
            .connect();
  }

  @Override
  public void reset() {
    if (needsPush) {
      push();
    } else {
      // Much quicker than a push. The tick makes the relay forget which sources it has punted.
      write(
          installed.stream()
              .map(key -> key.hasTableEntry() ? Updates.delete(key) : Updates.modify(key))
              .toList());
      play(Stimulus.TICK);
    }
    installed.clear();
  }

  private void push() {
    await(client.primary());
    await(client.pushPipeline(pipeline));
    if (!process.awaitPorts(TIMEOUT)) {
      throw new SubjectException("bmv2 has not opened its ports", null);
    }
    arrivals.clear();
    lastCounts.clear();
    needsPush = false;
  }

  @Override
  public void write(List<Update> updates) {
    for (Update update : updates) {
      Entity key = Program.SCHEMA.key(update.getEntity());
      if (update.getType() == Update.Type.DELETE) {
        installed.remove(key);
      } else {
        installed.add(key);
      }
      needsPush |= key.getTableEntry().getTableId() == ProxyChoiceTable.ID;
    }
    WriteResult result = await(client.write(updates));
    if (!result.ok()) {
      throw new SubjectException(
          "bmv2 refused " + result.failures().get(0).describe(Program.SCHEMA), null);
    }
  }

  @Override
  public Reaction play(List<Stimulus> batch) {
    int packets = 0;
    for (Stimulus stimulus : batch) {
      send(stimulus);
      packets +=
          stimulus instanceof Stimulus.FromController out
                  && out.mode() == Injection.TICK.value()
                  && out.frame().length() >= Ethernet.HEADER_LENGTH
              ? 0
              : 1;
    }
    Multiset<Output> outputs = HashMultiset.create();
    Multiset<String> counts = awaitOutcomes(packets, outputs);
    // A drop is counted before its punt is sent, and a tick has no output or counter.
    if (packets < batch.size() || drops(counts) > errors(outputs)) {
      awaitFence(outputs);
      counts = readCounters();
    }
    Reaction reaction = new Reaction(outputs, Multisets.difference(counts, lastCounts));
    lastCounts = counts;
    return reaction;
  }

  private void send(Stimulus stimulus) {
    StimulusCases.match(
        stimulus,
        arrival -> process.inject(arrival.port(), arrival.frame().toArray()),
        injection -> {
          if (!client.send(injection.packet())) {
            throw new SubjectException("bmv2 has closed its stream", null);
          }
        });
  }

  /** Collects outputs until each packet has come out or been dropped, and returns the counters. */
  private Multiset<String> awaitOutcomes(int packets, Multiset<Output> outputs) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    for (long pause = 2; ; pause = Math.min(2 * pause, MAX_PAUSE_MILLIS)) {
      while (outputs.size() < packets) {
        Output next = poll(pause);
        if (next == null) {
          break;
        }
        outputs.add(next);
      }
      Multiset<String> counts = readCounters();
      int missing = packets - (outputs.size() - errors(outputs)) - drops(counts);
      if (missing <= 0) {
        return counts;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new SubjectException(
            "bmv2 has neither sent, punted nor counted " + missing + " of " + packets + " packets",
            null);
      }
    }
  }

  private void awaitFence(Multiset<Output> outputs) {
    send(FENCE);
    lastCounts.add(FENCE_CELL);
    while (true) {
      Output next = poll(TIMEOUT.toMillis());
      if (next == null) {
        throw new SubjectException("bmv2 no longer punts", null);
      }
      if (next.frame().equals(FENCE.frame())) {
        return;
      }
      outputs.add(next);
    }
  }

  /** The punts that ask for an ICMP error. Their packets are counted as drops too. */
  private static int errors(Multiset<Output> outputs) {
    return Multisets.filter(
            outputs,
            output ->
                output instanceof Output.Punt punt
                    && punt.header().cause() != DropReason.NONE.value())
        .size();
  }

  private int drops(Multiset<String> counts) {
    return Multisets.filter(
            Multisets.difference(counts, lastCounts),
            cell -> cell.startsWith(Counters.DROPS.name()))
        .size();
  }

  private Multiset<String> readCounters() {
    Multiset<String> counts = HashMultiset.create();
    for (Entity entity : await(client.read(Lists.transform(Program.COUNTERS, CounterArray::all)))) {
      CounterEntry cell = entity.getCounterEntry();
      for (CounterArray array : Program.COUNTERS) {
        if (array.id() == cell.getCounterId() && cell.getData().getPacketCount() != 0) {
          counts.add(
              Program.cell(array, (int) cell.getIndex().getIndex()),
              Math.toIntExact(cell.getData().getPacketCount()));
        }
      }
    }
    return counts;
  }

  @Override
  public SortedMap<String, Long> hits() {
    SortedMap<String, Long> hits = new TreeMap<>();
    for (Entity entity : await(client.read(Program.SCHEMA.countersQuery()))) {
      DirectCounterEntry counter = entity.getDirectCounterEntry();
      if (counter.getData().getPacketCount() != 0
          && !counter.getTableEntry().getIsDefaultAction()) {
        hits.put(Program.name(counter.getTableEntry()), counter.getData().getPacketCount());
      }
    }
    return hits;
  }

  private @Nullable Output poll(long millis) {
    try {
      return arrivals.poll(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  private <T> T await(CompletableFuture<T> call) {
    try {
      return call.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new SubjectException(
          process
              .crash()
              .orElse("bmv2 does not answer: " + Objects.requireNonNullElse(e.getCause(), e)),
          e);
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  private static SubjectException interrupted(InterruptedException e) {
    Thread.currentThread().interrupt();
    return new SubjectException("interrupted while waiting for bmv2", e);
  }

  @Override
  public void close() {
    client.close();
    process.close();
  }
}
