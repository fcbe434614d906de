package dev.segue.conformance.packets;

import com.google.common.collect.Lists;
import dev.segue.conformance.rig.Program;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.wire.Bytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * One switch with one set of entries, and the packets that reach an entry or outcome that earlier
 * rounds did not.
 */
record TestRound(String node, String failureCase, List<TableEntry> entries, List<Stimulus> aimed) {
  /** The updates that turn the entries {@code before} into this round's. */
  List<Update> updatesFrom(List<TableEntry> before) {
    return EntityDiff.between(
            Program.SCHEMA,
            Lists.transform(entries, Updates::entity),
            Lists.transform(before, Updates::entity))
        .stages()
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The aimed packets, and after them an endless mix of new ones and mutants. */
  Stream<Stimulus> packets(long seed) {
    SeededRandom random = new SeededRandom(seed + 31L * node.hashCode() + failureCase.hashCode());
    EntryIndex entryIndex = new EntryIndex(entries);
    PacketGenerator generator = new PacketGenerator(entryIndex, random);
    PacketMutator mutator = new PacketMutator(entryIndex, random);
    return Stream.concat(
        aimed.stream(),
        Stream.generate(
            () -> {
              Stimulus packet =
                  aimed.isEmpty() || random.oneIn(2)
                      ? generator.forAnyEntry()
                      : random.oneOf(aimed);
              return random.oneIn(5) ? packet : mutator.mutate(packet);
            }));
  }

  /** Each frame, on one port of each kind that the switch has. */
  Stream<Stimulus> onEachKindOfPort(List<Bytes> frames) {
    Map<IngressPortTable.Action, Integer> ports = new LinkedHashMap<>();
    new EntryIndex(entries)
        .ingressPorts.forEach(ingress -> ports.putIfAbsent(ingress.role(), ingress.port()));
    return frames.stream()
        .filter(frame -> !frame.isEmpty())
        .flatMap(frame -> ports.values().stream().map(port -> new Stimulus.OnPort(port, frame)));
  }
}
