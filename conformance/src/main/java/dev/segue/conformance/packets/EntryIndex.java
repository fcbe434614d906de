package dev.segue.conformance.packets;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The ports, addresses and labels in one switch's entries, from which packets are built. */
final class EntryIndex {
  /** An entry of {@code ingress_port}. {@code vlan} is 0 for none. */
  record IngressPort(int port, int vlan, IngressPortTable.Action role) {
    static IngressPort of(TableEntry entry) {
      IngressPortTable.Key key = IngressPortTable.key(entry);
      Ternary<Integer> vlan = key.vlan();
      return new IngressPort(
          key.port(), vlan == null ? 0 : vlan.value(), IngressPortTable.action(entry));
    }
  }

  /** Used when the switch has no port of the kind wanted. */
  static final IngressPort UNUSED_PORT = new IngressPort(500, 0, new Actions.UnknownPort());

  final List<TableEntry> entries;
  final List<IngressPort> ingressPorts = new ArrayList<>();
  final List<IpPrefix> sids = new ArrayList<>();
  final List<Ip6Address> ownAddresses = new ArrayList<>();
  final List<IpPrefix> destinations4 = new ArrayList<>();
  final List<IpPrefix> destinations6 = new ArrayList<>();
  final List<Integer> labels = new ArrayList<>();
  final List<Integer> pathLabels = new ArrayList<>();
  final List<ReflectorTable.Key> reflectors = new ArrayList<>();
  final List<Integer> pathFlags = new ArrayList<>();
  final List<Long> arguments = new ArrayList<>();
  final List<Integer> mtus = new ArrayList<>();

  EntryIndex(List<TableEntry> entries) {
    this.entries = entries;
    entries.forEach(this::add);
  }

  private void add(TableEntry entry) {
    switch (entry.getTableId()) {
      case IngressPortTable.ID -> ingressPorts.add(IngressPort.of(entry));
      case MySidTable.ID -> {
        IpPrefix prefix = MySidTable.key(entry).destination();
        sids.add(prefix);
        if (MySidTable.action(entry) instanceof Actions.NodeAddress) {
          ownAddresses.add((Ip6Address) prefix.address());
        }
      }
      case RouteIpv4Table.ID -> destinations4.add(RouteIpv4Table.key(entry).destination());
      case SteerIpv4Table.ID -> destinations4.add(SteerIpv4Table.key(entry).destination());
      case RouteIpv6Table.ID -> destinations6.add(RouteIpv6Table.key(entry).destination());
      case SteerIpv6Table.ID -> destinations6.add(SteerIpv6Table.key(entry).destination());
      case TopLabelTable.ID -> {
        labels.add(TopLabelTable.key(entry).label());
        if (TopLabelTable.action(entry) instanceof Actions.PopPathLabel) {
          pathLabels.add(TopLabelTable.key(entry).label());
        }
      }
      case ReflectorTable.ID -> {
        reflectors.add(ReflectorTable.key(entry));
        if (ReflectorTable.action(entry) instanceof Actions.Reflect reflect) {
          pathFlags.add(reflect.pathFlag());
        }
      }
      case ProxyChoiceTable.ID ->
          Optional.ofNullable(ProxyChoiceTable.key(entry).argument())
              .ifPresent(argument -> arguments.add(argument.value()));
      case EgressPortTable.ID -> {
        if (EgressPortTable.action(entry) instanceof Actions.ToPeer peer) {
          mtus.add(peer.mtu());
        }
      }
      default -> {}
    }
  }

  List<IngressPort> routedPorts(Predicate<Actions.RoutedPort> wanted) {
    return ingressPorts.stream()
        .filter(each -> each.role instanceof Actions.RoutedPort routed && wanted.test(routed))
        .toList();
  }
}
