package dev.segue.conformance.packets;

import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.plan.Planner;
import dev.segue.refswitch.pipeline.Trace;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Chooses the entries to install and the packets that reach them, using reference pipelines only. A
 * packet that enters a policy is followed from switch to switch, so that each switch is also tested
 * with the headers that its neighbours really send.
 */
final class RoundPlanner {
  private static final int MIN_SWEEPS = 4;
  private static final int MAX_SWEEPS = 24;
  private static final int MAX_HOPS = 32;

  private final Network network;
  private final SeededRandom random;
  private final Map<String, PacketSelector> selectors = new LinkedHashMap<>();

  private RoundPlanner(Network network, long seed) {
    this.network = network;
    random = new SeededRandom(seed);
  }

  /** The rounds of these nodes, node by node. Each node's first round has no failure. */
  static List<TestRound> plan(Network network, Collection<String> nodes, long seed) {
    RoundPlanner rounds = new RoundPlanner(network, seed);
    nodes.forEach(node -> rounds.selectors.put(node, new PacketSelector(node)));
    rounds.explore();
    return rounds.selectors.values().stream()
        .flatMap(selector -> selector.rounds().stream())
        .toList();
  }

  private void explore() {
    Planner planner = Planner.of(network);
    List<FailureCase> failureCases = FailureCase.of(network, random);
    for (FailureCase failureCase : failureCases) {
      List<String> changed = new ArrayList<>();
      selectors.forEach(
          (node, selector) -> {
            if (selector.startRound(failureCase.name(), failureCase.entries(planner, node))) {
              changed.add(node);
            }
          });
      changed.forEach(this::generatePackets);
    }
    emptyEachTable(planner, failureCases.get(0));
  }

  private void generatePackets(String node) {
    PacketSelector selector = Objects.requireNonNull(selectors.get(node));
    PacketGenerator generator = new PacketGenerator(new EntryIndex(selector.entries()), random);
    for (int sweep = 0;
        sweep < MIN_SWEEPS || (sweep < MAX_SWEEPS && !selector.hasReachedEveryEntry());
        sweep++) {
      for (TableEntry entry : selector.entries()) {
        selector
            .offer(generator.forEntry(entry))
            .filter(RoundPlanner::entersPolicyOrProxy)
            .ifPresent(trace -> follow(node, trace));
      }
    }
  }

  private static boolean entersPolicyOrProxy(Trace trace) {
    return trace.steps().stream()
        .anyMatch(
            step ->
                step instanceof Trace.Lookup lookup
                    && (lookup.table().equals(SegmentListTable.NAME)
                        || lookup.table().equals(ProxyChoiceTable.NAME)));
  }

  private void follow(String node, Trace start) {
    String at = node;
    Trace trace = start;
    for (int hops = 0; hops < MAX_HOPS && trace.outcome() instanceof Trace.Sent sent; hops++) {
      Optional<Port> next = nextPort(new Port(at, sent.port()));
      PacketSelector selector = next.map(port -> selectors.get(port.node())).orElse(null);
      if (selector == null) {
        return;
      }
      at = next.get().node();
      trace = selector.keep(new Stimulus.OnPort(next.get().number(), sent.frame()));
    }
  }

  /** The far end of a link, or the port on which a service returns the frame. */
  private Optional<Port> nextPort(Port out) {
    return network
        .linkAt(out)
        .map(link -> link.other(out))
        .or(
            () ->
                network.services().values().stream()
                    .flatMap(Service::attachments)
                    .filter(each -> each.out().equals(out))
                    .map(Attachment::in)
                    .findFirst());
  }

  /**
   * With a correct plan some tables never miss, so this is how their default actions are reached.
   */
  private void emptyEachTable(Planner planner, FailureCase healthy) {
    Set<Integer> done = new HashSet<>();
    selectors.forEach(
        (node, selector) -> {
          List<TableEntry> entries = healthy.entries(planner, node);
          List<Stimulus> packets = selector.rounds().get(0).aimed();
          for (int table : entries.stream().map(TableEntry::getTableId).distinct().toList()) {
            if (done.add(table)) {
              selector.startRound(
                  Coverage.tableName(table) + " emptied",
                  entries.stream().filter(entry -> entry.getTableId() != table).toList());
              packets.forEach(selector::offer);
            }
          }
        });
  }
}
