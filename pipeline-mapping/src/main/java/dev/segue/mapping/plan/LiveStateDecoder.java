package dev.segue.mapping.plan;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.internal.ProxyOption;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Reachability;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Works back from switches' entries to the live state that they were planned for. */
final class LiveStateDecoder {
  private record Group(String node, Destination to) {}

  private final Planner planner;
  private final SharedPlan shared;
  private final Set<String> read;
  private final Map<Group, List<Integer>> groups = new HashMap<>();
  private final List<ProxyOption.Backup> backupsDown = new ArrayList<>();
  private final List<ProxyOption.Backup> backupsUp = new ArrayList<>();
  private LiveState state;

  private LiveStateDecoder(Planner planner, SharedPlan shared, LiveState state, Set<String> read) {
    this.planner = planner;
    this.shared = shared;
    this.state = state;
    this.read = read;
  }

  static LiveState of(
      Planner planner,
      SharedPlan shared,
      LiveState state,
      Map<String, ? extends Iterable<Entity>> installed) {
    LiveStateDecoder recovery = new LiveStateDecoder(planner, shared, state, installed.keySet());
    installed.forEach(
        (node, entities) -> entities.forEach(each -> recovery.decode(node, each.getTableEntry())));
    recovery.findAvoidedLinks();
    recovery.backupsDown.forEach(recovery::findBrokenDetour);
    return recovery.state;
  }

  private void decode(String node, TableEntry entry) {
    if (entry.getIsDefaultAction() || !entry.getAction().hasAction()) {
      return;
    }
    NodePlan plan = planner.plan(node);
    switch (entry.getTableId()) {
      case ActivePathTable.ID -> state = plan.policies.restore(state, entry);
      case EgressPortTable.ID -> state = plan.ports.restoreEgress(state, entry);
      case IngressPortTable.ID -> state = plan.ports.restoreIngress(state, entry);
      case ServiceStateTable.ID -> {
        if (ServiceStateTable.action(entry) instanceof Actions.SetUsable set) {
          plan.proxies
              .word(ServiceStateTable.key(entry).service())
              .ifPresent(word -> decodeServiceState(word, set.usable(), entry.getMetadata()));
        }
      }
      case NextHopsTable.ID ->
          shared
              .groups
              .keyOf(NextHopsTable.key(entry).group())
              .ifPresent(
                  to ->
                      groups.put(
                          new Group(node, to), RouteEntries.portsOf(NextHopsTable.action(entry))));
      default -> {}
    }
  }

  private void decodeServiceState(ServiceStateEntry word, long value, ByteString metadata) {
    for (ProxyOption option : word.options()) {
      InstanceState found = word.read(value, option);
      state =
          option.match(
              instance -> withInstance(instance.attachment(), found, metadata),
              backup -> {
                (found == InstanceState.DOWN ? backupsDown : backupsUp).add(backup);
                return state;
              });
    }
  }

  private LiveState withInstance(Attachment attachment, InstanceState found, ByteString metadata) {
    Marks marks =
        keepsMarks(attachment.node())
            ? MarkMetadata.read(metadata, attachment)
            : state.marks(attachment);
    return state.withInstance(attachment, found, marks);
  }

  private boolean keepsMarks(String node) {
    return shared.network.node(node).target().profile().has(TargetProfile.Feature.ENTRY_METADATA);
  }

  /**
   * A link is down if it is a shortest path between its ends and neither routes over it. Removing
   * it can make a link of higher metric the shortest path, so this repeats until it finds no more.
   */
  private void findAvoidedLinks() {
    List<Link> avoided;
    do {
      ShortestPaths paths = planner.reachability(state).paths();
      avoided =
          shared.network.links().stream()
              .filter(link -> ends(link).noneMatch(end -> isUsed(link, end)))
              .filter(
                  link ->
                      ends(link).anyMatch(end -> isRead(link, end) && isShortest(link, end, paths)))
              .toList();
      avoided.forEach(link -> state = state.withLink(link, false));
    } while (!avoided.isEmpty());
  }

  /** A link that no route would use shows only in a backup whose detour crosses it. */
  private void findBrokenDetour(ProxyOption.Backup backup) {
    if (!read.containsAll(backup.sites().keySet())
        || backup.state(state, planner.reachability(state)) == InstanceState.DOWN) {
      return;
    }
    for (Ip6Address segment : backup.via()) {
      for (Sid sid : shared.network.sidsAt(segment)) {
        Behaviors.adjacencyPort(sid.behavior())
            .flatMap(port -> shared.network.linkAt(new Port(sid.node(), port)))
            .filter(link -> ends(link).noneMatch(end -> isUsed(link, end)))
            .filter(link -> !isOnWorkingDetour(link))
            .ifPresent(link -> state = state.withLink(link, false));
      }
    }
  }

  private boolean isOnWorkingDetour(Link link) {
    LiveState without = state.withLink(link, false);
    Reachability reachability = planner.reachability(without);
    return backupsUp.stream()
        .anyMatch(each -> each.state(without, reachability) == InstanceState.DOWN);
  }

  private static Stream<Port> ends(Link link) {
    return Stream.of(link.a(), link.b());
  }

  private static Group across(Link link, Port end) {
    return new Group(end.node(), Destination.of(link.other(end).node()));
  }

  private boolean isRead(Link link, Port end) {
    return groups.containsKey(across(link, end));
  }

  private boolean isUsed(Link link, Port end) {
    return groups.getOrDefault(across(link, end), List.of()).contains(end.number());
  }

  private boolean isShortest(Link link, Port end, ShortestPaths paths) {
    return planner
        .plan(end.node())
        .routes
        .ports(paths, across(link, end).to())
        .contains(end.number());
  }
}
