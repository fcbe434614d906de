package dev.segue.conformance.packets;

import com.google.common.collect.Iterables;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyReturnTable;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.refswitch.pipeline.Trace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Tries packets on a reference pipeline of its own, and keeps those that add coverage. */
final class PacketSelector {
  private final String node;
  private final ReferenceSubject pipeline = new ReferenceSubject();
  private final Set<Object> seen = new HashSet<>();
  private final Set<TableEntry> everInstalled = new HashSet<>();
  private final List<TestRound> rounds = new ArrayList<>();
  private TestRound round;

  PacketSelector(String node) {
    this.node = node;
    round = new TestRound(node, "", List.of(), new ArrayList<>());
  }

  /** Starts a round, and tells whether any of its entries is new. */
  boolean startRound(String failureCase, List<TableEntry> entries) {
    TestRound next = new TestRound(node, failureCase, entries, new ArrayList<>());
    pipeline.write(next.updatesFrom(round.entries()));
    round = next;
    rounds.add(next);
    return everInstalled.addAll(entries);
  }

  List<TableEntry> entries() {
    return round.entries();
  }

  boolean hasReachedEveryEntry() {
    return seen.containsAll(round.entries());
  }

  /** The trace, if the packet matched a new entry, missed a new table, or ended in a new way. */
  Optional<Trace> offer(Stimulus packet) {
    Trace trace = run(packet);
    boolean isNew = false;
    int decisive = 0;
    for (Trace.Lookup lookup : Iterables.filter(trace.steps(), Trace.Lookup.class)) {
      isNew |= seen.add(lookup.entry().isPresent() ? lookup.entry().get() : lookup.table());
      if (lookup.entry().isPresent() && decidesBehavior(lookup.entry().get())) {
        decisive = lookup.entry().get().getAction().getAction().getActionId();
      }
    }
    Object ending =
        trace.outcome() instanceof Trace.Sent sent
            ? Integer.signum(sent.frame().length() - packet.frame().length())
            : trace.outcome();
    isNew |= seen.add(List.of(decisive, ending));
    if (!isNew) {
      return Optional.empty();
    }
    round.aimed().add(packet);
    return Optional.of(trace);
  }

  /** Keeps a packet that a neighbour really sends, new or not. */
  Trace keep(Stimulus packet) {
    return offer(packet)
        .orElseGet(
            () -> {
              round.aimed().add(packet);
              return pipeline.trace();
            });
  }

  private Trace run(Stimulus packet) {
    pipeline.play(packet);
    return pipeline.trace();
  }

  private static boolean decidesBehavior(TableEntry entry) {
    return switch (entry.getTableId()) {
      case MySidTable.ID, TopLabelTable.ID, ProxyReturnTable.ID, ReflectorTable.ID -> true;
      default -> false;
    };
  }

  /** The first round, and the later ones that have a packet. */
  List<TestRound> rounds() {
    return Stream.concat(
            rounds.stream().limit(1),
            rounds.stream().skip(1).filter(each -> !each.aimed().isEmpty()))
        .toList();
  }
}
