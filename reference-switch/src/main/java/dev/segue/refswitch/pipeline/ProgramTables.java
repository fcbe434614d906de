package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DomainSourceTable;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyReturnTable;
import dev.segue.mapping.bindings.ProxyVrfTable;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.bindings.ReversePathTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.bindings.SidVrfTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.bindings.TopLabelTable;
import java.util.HashMap;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Every table of the program, in the order in which a packet meets them. */
final class ProgramTables {
  private final Map<Integer, Table<?>> byId = new HashMap<>();

  final TernaryTable<IngressPortTable.Action> ingressPort =
      add(
          new TernaryTable<>(
              new Table.Binding<>(
                  IngressPortTable.ID,
                  IngressPortTable.NAME,
                  IngressPortTable::key,
                  IngressPortTable::action),
              key -> TernaryTable.Pattern.of(key.port(), key.vlan(), null, null)));
  final PrefixTable<DomainDestinationTable.Action> domainDestination =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  DomainDestinationTable.ID,
                  DomainDestinationTable.NAME,
                  DomainDestinationTable::key,
                  DomainDestinationTable::action),
              key -> 0,
              key -> key.destination(),
              action -> action));
  final PrefixTable<DomainSourceTable.Action> domainSource =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  DomainSourceTable.ID,
                  DomainSourceTable.NAME,
                  DomainSourceTable::key,
                  DomainSourceTable::action),
              key -> 0,
              key -> key.source(),
              action -> action));
  final ExactTable<ProxyReturnTable.Action> proxyReturn =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  ProxyReturnTable.ID,
                  ProxyReturnTable.NAME,
                  ProxyReturnTable::key,
                  ProxyReturnTable::action),
              key -> KeyMap.Key.of(key.attachment())));
  final ExactTable<TopLabelTable.Action> topLabel =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  TopLabelTable.ID, TopLabelTable.NAME, TopLabelTable::key, TopLabelTable::action),
              key -> KeyMap.Key.of(key.label())));
  final PrefixTable<Sid> mySid =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  MySidTable.ID, MySidTable.NAME, MySidTable::key, MySidTable::action),
              key -> key.vrf(),
              key -> key.destination(),
              Sid::of));
  final ExactTable<RelaySourceTable.Action> relaySource =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  RelaySourceTable.ID,
                  RelaySourceTable.NAME,
                  RelaySourceTable::key,
                  RelaySourceTable::action),
              key -> KeyMap.Key.of(key.sid(), key.source())));
  final ExactTable<RelayArgumentTable.Action> relayArgument =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  RelayArgumentTable.ID,
                  RelayArgumentTable.NAME,
                  RelayArgumentTable::key,
                  RelayArgumentTable::action),
              key -> KeyMap.Key.of(key.address())));
  final TernaryTable<ProxyVrfTable.Action> proxyVrf =
      add(
          new TernaryTable<>(
              new Table.Binding<>(
                  ProxyVrfTable.ID, ProxyVrfTable.NAME, ProxyVrfTable::key, ProxyVrfTable::action),
              key -> TernaryTable.Pattern.of(key.proxy(), key.argument(), null, null)));

  final PrefixTable<SidVrfTable.Action> sidVrf =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  SidVrfTable.ID, SidVrfTable.NAME, SidVrfTable::key, SidVrfTable::action),
              key -> 0,
              key -> key.lastSegment(),
              action -> action));

  final ExactTable<ServiceStateTable.Action> serviceState =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  ServiceStateTable.ID,
                  ServiceStateTable.NAME,
                  ServiceStateTable::key,
                  ServiceStateTable::action),
              key -> KeyMap.Key.of(key.service())));
  final TernaryTable<ProxyChoiceTable.Action> proxyChoice =
      add(
          new TernaryTable<>(
              new Table.Binding<>(
                  ProxyChoiceTable.ID,
                  ProxyChoiceTable.NAME,
                  ProxyChoiceTable::key,
                  ProxyChoiceTable::action),
              key ->
                  TernaryTable.Pattern.of(
                      key.proxy(), key.argument(), key.bucket(), key.usable())));
  final PrefixTable<ReflectorTable.Action> reflector =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  ReflectorTable.ID,
                  ReflectorTable.NAME,
                  ReflectorTable::key,
                  ReflectorTable::action),
              key -> key.discriminator(),
              key -> key.source(),
              action -> action));
  final ExactTable<ReversePathTable.Action> reversePath =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  ReversePathTable.ID,
                  ReversePathTable.NAME,
                  ReversePathTable::key,
                  ReversePathTable::action),
              key -> KeyMap.Key.of(key.pathSegment())));
  final PrefixTable<SteerIpv4Table.Action> steerIpv4 =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  SteerIpv4Table.ID,
                  SteerIpv4Table.NAME,
                  SteerIpv4Table::key,
                  SteerIpv4Table::action),
              key -> key.vrf(),
              key -> key.destination(),
              action -> action));
  final PrefixTable<SteerIpv6Table.Action> steerIpv6 =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  SteerIpv6Table.ID,
                  SteerIpv6Table.NAME,
                  SteerIpv6Table::key,
                  SteerIpv6Table::action),
              key -> key.vrf(),
              key -> key.destination(),
              action -> action));
  final ExactTable<ActivePathTable.Action> activePath =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  ActivePathTable.ID,
                  ActivePathTable.NAME,
                  ActivePathTable::key,
                  ActivePathTable::action),
              key -> KeyMap.Key.of(key.policy())));
  final ExactTable<SegmentListTable.Action> segmentList =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  SegmentListTable.ID,
                  SegmentListTable.NAME,
                  SegmentListTable::key,
                  SegmentListTable::action),
              key -> KeyMap.Key.of(SegmentLists.key(key.path(), key.list(), key.reduced()))));
  final PrefixTable<RouteIpv4Table.Action> routeIpv4 =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  RouteIpv4Table.ID,
                  RouteIpv4Table.NAME,
                  RouteIpv4Table::key,
                  RouteIpv4Table::action),
              key -> key.vrf(),
              key -> key.destination(),
              action -> action));
  final PrefixTable<RouteIpv6Table.Action> routeIpv6 =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  RouteIpv6Table.ID,
                  RouteIpv6Table.NAME,
                  RouteIpv6Table::key,
                  RouteIpv6Table::action),
              key -> key.vrf(),
              key -> key.destination(),
              action -> action));
  final ExactTable<NextHopsTable.Action> nextHops =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  NextHopsTable.ID, NextHopsTable.NAME, NextHopsTable::key, NextHopsTable::action),
              key -> KeyMap.Key.of(key.group())));
  final ExactTable<EgressPortTable.Action> egressPort =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  EgressPortTable.ID,
                  EgressPortTable.NAME,
                  EgressPortTable::key,
                  EgressPortTable::action),
              key -> KeyMap.Key.of(key.port())));

  Table<?> of(TableEntry entry) {
    Table<?> table = byId.get(entry.getTableId());
    if (table == null) {
      throw new IllegalArgumentException("the pipeline has no table with id " + entry.getTableId());
    }
    return table;
  }

  private <T extends Table<?>> T add(T table) {
    byId.put(table.binding.id(), table);
    return table;
  }
}
