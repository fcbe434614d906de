package dev.segue.simulator.testbed;

import static java.util.stream.Collectors.joining;

import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.internal.text.Words;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.internal.FrameContents;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Infers why bmv2 dropped a packet, from the drop counters that have increased since this object
 * was created.
 */
final class DropCounters {
  /** Reads from a node's switch. */
  interface Reader {
    CompletableFuture<List<Entity>> read(String node, List<Entity> queries);
  }

  private final Reader reader;
  private final Map<String, Map<DropReason, Long>> before = new HashMap<>();

  DropCounters(Reader reader, Collection<String> nodes) {
    this.reader = reader;
    Map<String, CompletableFuture<Map<DropReason, Long>>> reads = new HashMap<>();
    nodes.forEach(node -> reads.put(node, read(reader, node)));
    reads.forEach((node, read) -> before.put(node, read.join()));
  }

  /** Empty for a switch that does not answer. */
  static CompletableFuture<Map<DropReason, Long>> read(Reader reader, String node) {
    return reader
        .read(node, List.of(Counters.DROPS.all()))
        .thenApply(DropCounters::counts)
        .exceptionally(failure -> Map.of());
  }

  private static Map<DropReason, Long> counts(List<Entity> cells) {
    Map<DropReason, Long> counts = new EnumMap<>(DropReason.class);
    for (Entity each : cells) {
      CounterEntry cell = each.getCounterEntry();
      DropReason reason = DropReason.of((int) cell.getIndex().getIndex());
      if (reason != null) {
        counts.put(reason, cell.getData().getPacketCount());
      }
    }
    return counts;
  }

  /** The observations, with a drop after each frame that entered a switch and went no further. */
  List<Observation> explain(List<Observation> seen) {
    List<Observation> explained = new ArrayList<>();
    for (int i = 0; i < seen.size(); i++) {
      explained.add(seen.get(i));
      if (seen.get(i) instanceof Observation.Crossed hop && hop.to().isNode()) {
        Optional<Bytes> next =
            i + 1 < seen.size() ? Journey.frameOf(seen.get(i + 1)) : Optional.empty();
        boolean error =
            next.isPresent()
                && FrameContents.of(next.get()).isError()
                && Journey.isAnswer(hop.frame(), next.get());
        String reason = next.isEmpty() || error ? increasedReasons(hop.to().name()) : "";
        if (!reason.isEmpty()) {
          explained.add(new Observation.Dropped(hop.time(), hop.to().name(), reason, error));
        }
      }
    }
    return explained;
  }

  /** Drops of probes and flows are counted too, so there can be several reasons. */
  private String increasedReasons(String node) {
    Map<DropReason, Long> old = before.getOrDefault(node, Map.of());
    return read(reader, node).join().entrySet().stream()
        .filter(cell -> cell.getValue() > old.getOrDefault(cell.getKey(), Long.MAX_VALUE))
        .map(cell -> Words.spelling(cell.getKey()))
        .collect(joining(" or "));
  }
}
