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
 * Works out, on reference pipelines alone, which entries to install and which packets reach them. A
 * packet that enters a policy is followed from switch to switch, so that each also meets the very
 * headers that its neighbours make.
 */
final class Campaign {
  private static final int MIN_SWEEPS = 4;
  private static final int MAX_SWEEPS = 24;
  private static final int MAX_HOPS = 32;

  private final Network network;
  private final Dice dice;
  private final Map<String, Scout> scouts = new LinkedHashMap<>();

  private Campaign(Network network, long seed) {
    this.network = network;
    dice = new Dice(seed);
  }

  /** The rounds of these nodes, node by node. Each node's first has everything up. */
  static List<Round> plan(Network network, Collection<String> nodes, long seed) {
    Campaign campaign = new Campaign(network, seed);
    nodes.forEach(node -> campaign.scouts.put(node, new Scout(node)));
    campaign.explore();
    return campaign.scouts.values().stream().flatMap(scout -> scout.rounds().stream()).toList();
  }

  private void explore() {
    Planner planner = Planner.of(network);
    List<Situation> situations = Situation.of(network, dice);
    for (Situation situation : situations) {
      List<String> changed = new ArrayList<>();
      scouts.forEach(
          (node, scout) -> {
            if (scout.enter(situation.name(), situation.entries(planner, node))) {
              changed.add(node);
            }
          });
      changed.forEach(this::sweep);
    }
    emptyEachTable(planner, situations.get(0));
  }

  private void sweep(String node) {
    Scout scout = Objects.requireNonNull(scouts.get(node));
    Aim aim = new Aim(new Catalog(scout.entries()), dice);
    for (int sweep = 0;
        sweep < MIN_SWEEPS || (sweep < MAX_SWEEPS && !scout.hasReachedEveryEntry());
        sweep++) {
      for (TableEntry entry : scout.entries()) {
        scout
            .offer(aim.at(entry))
            .filter(Campaign::startsAJourney)
            .ifPresent(trace -> follow(node, trace));
      }
    }
  }

  private static boolean startsAJourney(Trace trace) {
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
      Optional<Port> next = across(new Port(at, sent.port()));
      Scout scout = next.map(port -> scouts.get(port.node())).orElse(null);
      if (scout == null) {
        return;
      }
      at = next.get().node();
      trace = scout.take(new Stimulus.OnPort(next.get().number(), sent.frame()));
    }
  }

  /** The far end of a link, or the port on which a service returns the frame. */
  private Optional<Port> across(Port out) {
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

  /** A sound plan never misses some tables, so only this reaches their default actions. */
  private void emptyEachTable(Planner planner, Situation healthy) {
    Set<Integer> done = new HashSet<>();
    scouts.forEach(
        (node, scout) -> {
          List<TableEntry> entries = healthy.entries(planner, node);
          List<Stimulus> packets = scout.rounds().get(0).aimed();
          for (int table : entries.stream().map(TableEntry::getTableId).distinct().toList()) {
            if (done.add(table)) {
              scout.enter(
                  Coverage.tableName(table) + " emptied",
                  entries.stream().filter(entry -> entry.getTableId() != table).toList());
              packets.forEach(scout::offer);
            }
          }
        });
  }
}
