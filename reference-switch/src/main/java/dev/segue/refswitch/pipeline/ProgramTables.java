package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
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
import java.util.Optional;
import java.util.OptionalInt;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Every table of the program, in pipeline order. The generated visitor of each table is implemented
 * either by its control, or by a decoder that runs when an entry is installed. So a new action does
 * not compile until it is handled.
 */
final class ProgramTables {
  private final Map<Integer, Table<?>> byId = new HashMap<>();

  final TernaryTable<IngressPortTable.Action> ingressPort =
      add(
          new TernaryTable<>(
              new Table.Binding<>(
                  IngressPortTable.ID,
                  IngressPortTable.NAME,
                  IngressPortTable::key,
                  IngressPortTable::action,
                  new Actions.UnknownPort()),
              key -> TernaryTable.Pattern.of(key.port(), key.vlan(), null, null),
              action -> action));
  final PrefixTable<DomainDestinationTable.Action> domainDestination =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  DomainDestinationTable.ID,
                  DomainDestinationTable.NAME,
                  DomainDestinationTable::key,
                  DomainDestinationTable::action,
                  new Actions.Permit()),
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
                  DomainSourceTable::action,
                  new Actions.Permit()),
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
                  ProxyReturnTable::action,
                  new Actions.NoCache()),
              key -> KeyMap.Key.of(key.attachment()),
              action -> action));
  final ExactTable<TopLabelTable.Action> topLabel =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  TopLabelTable.ID,
                  TopLabelTable.NAME,
                  TopLabelTable::key,
                  TopLabelTable::action,
                  new Actions.UnknownLabel()),
              key -> KeyMap.Key.of(key.label()),
              action -> action));
  final PrefixTable<LocalSid> mySid =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  MySidTable.ID,
                  MySidTable.NAME,
                  MySidTable::key,
                  MySidTable::action,
                  new Actions.NoAction()),
              key -> key.vrf(),
              key -> key.destination(),
              new LocalSid.Decoder()::visit));
  final ExactTable<RelaySourceTable.Action> relaySource =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  RelaySourceTable.ID,
                  RelaySourceTable.NAME,
                  RelaySourceTable::key,
                  RelaySourceTable::action,
                  new Actions.NoAction()),
              key -> KeyMap.Key.of(key.sid(), key.source()),
              action -> action));
  final ExactTable<RelayArgumentTable.Action> relayArgument =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  RelayArgumentTable.ID,
                  RelayArgumentTable.NAME,
                  RelayArgumentTable::key,
                  RelayArgumentTable::action,
                  new Actions.UnknownArgument()),
              key -> KeyMap.Key.of(key.address()),
              action -> action));
  final TernaryTable<OptionalInt> proxyVrf =
      add(
          new TernaryTable<>(
              new Table.Binding<>(
                  ProxyVrfTable.ID,
                  ProxyVrfTable.NAME,
                  ProxyVrfTable::key,
                  ProxyVrfTable::action,
                  new Actions.NoAction()),
              key -> TernaryTable.Pattern.of(key.proxy(), key.argument(), null, null),
              new ProxyTableDecoder()::visit));

  final PrefixTable<OptionalInt> sidVrf =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  SidVrfTable.ID,
                  SidVrfTable.NAME,
                  SidVrfTable::key,
                  SidVrfTable::action,
                  new Actions.NoAction()),
              key -> 0,
              key -> key.lastSegment(),
              new ProxyTableDecoder()::visit));

  final ExactTable<OptionalInt> serviceState =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  ServiceStateTable.ID,
                  ServiceStateTable.NAME,
                  ServiceStateTable::key,
                  ServiceStateTable::action,
                  new Actions.NoAction()),
              key -> KeyMap.Key.of(key.service()),
              new ProxyTableDecoder()::visit));
  final TernaryTable<ProxyChoiceTable.Action> proxyChoice =
      add(
          new TernaryTable<>(
              new Table.Binding<>(
                  ProxyChoiceTable.ID,
                  ProxyChoiceTable.NAME,
                  ProxyChoiceTable::key,
                  ProxyChoiceTable::action,
                  new Actions.ServiceDown()),
              key ->
                  TernaryTable.Pattern.of(key.proxy(), key.argument(), key.bucket(), key.usable()),
              action -> action));
  final PrefixTable<ReflectorTable.Action> reflector =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  ReflectorTable.ID,
                  ReflectorTable.NAME,
                  ReflectorTable::key,
                  ReflectorTable::action,
                  new Actions.NoAction()),
              key -> key.discriminator(),
              key -> key.source(),
              action -> action));
  final ExactTable<Optional<Actions.ReplyOver>> reversePath =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  ReversePathTable.ID,
                  ReversePathTable.NAME,
                  ReversePathTable::key,
                  ReversePathTable::action,
                  new Actions.NoAction()),
              key -> KeyMap.Key.of(key.pathSegment()),
              new ReflectorControl.ReversePathDecoder()::visit));
  final PrefixTable<SteerIpv4Table.Action> steerIpv4 =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  SteerIpv4Table.ID,
                  SteerIpv4Table.NAME,
                  SteerIpv4Table::key,
                  SteerIpv4Table::action,
                  new Actions.RouteInstead()),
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
                  SteerIpv6Table::action,
                  new Actions.RouteInstead()),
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
                  ActivePathTable::action,
                  new Actions.Invalid()),
              key -> KeyMap.Key.of(key.policy()),
              action -> action));
  final ExactTable<SegmentListTable.Action> segmentList =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  SegmentListTable.ID,
                  SegmentListTable.NAME,
                  SegmentListTable::key,
                  SegmentListTable::action,
                  new Actions.NoAction()),
              key -> KeyMap.Key.of(SegmentListsControl.key(key.path(), key.list(), key.reduced())),
              action -> action));
  final PrefixTable<RouteIpv4Table.Action> routeIpv4 =
      add(
          new PrefixTable<>(
              new Table.Binding<>(
                  RouteIpv4Table.ID,
                  RouteIpv4Table.NAME,
                  RouteIpv4Table::key,
                  RouteIpv4Table::action,
                  new Actions.Unreachable()),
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
                  RouteIpv6Table::action,
                  new Actions.Unreachable()),
              key -> key.vrf(),
              key -> key.destination(),
              action -> action));
  final ExactTable<NextHopsTable.Action> nextHops =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  NextHopsTable.ID,
                  NextHopsTable.NAME,
                  NextHopsTable::key,
                  NextHopsTable::action,
                  new Actions.NoNextHop()),
              key -> KeyMap.Key.of(key.group()),
              action -> action));
  final ExactTable<EgressPortTable.Action> egressPort =
      add(
          new ExactTable<>(
              new Table.Binding<>(
                  EgressPortTable.ID,
                  EgressPortTable.NAME,
                  EgressPortTable::key,
                  EgressPortTable::action,
                  new Actions.NoPeer()),
              key -> KeyMap.Key.of(key.port()),
              action -> action));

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
