package dev.segue.mapping.dialect;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static com.google.common.collect.MoreCollectors.onlyElement;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Srh;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import p4.config.v1.P4InfoOuterClass.DirectCounter;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A Tofino 2 under Stratum, which takes the chip's own port numbers in entries and packets. */
final class TofinoDialect implements Dialect {
  private static final int PIPES = 4;
  private static final P4Info P4INFO = load();
  private static final Schema SCHEMA = Schema.of(P4INFO);
  private static final PortFields PORTS = new PortFields(Tables.p4info());
  private static final ArrayIds TO_CHIP = new ArrayIds(Tables.p4info(), P4INFO);
  private static final ArrayIds FROM_CHIP = new ArrayIds(P4INFO, Tables.p4info());
  private static final ImmutableSet<Integer> TABLES = tableIds(P4INFO);
  private static final ImmutableSet<Integer> COUNTED =
      P4INFO.getDirectCountersList().stream()
          .map(DirectCounter::getDirectTableId)
          .collect(toImmutableSet());

  /** The one table that bmv2 lacks, and so the one without a generated binding. */
  private static final Table CPU_PORT =
      P4INFO.getTablesList().stream()
          .filter(table -> !tableIds(Tables.p4info()).contains(table.getPreamble().getId()))
          .collect(onlyElement());

  private final Target target;

  TofinoDialect(Target target) {
    this.target = target;
  }

  private static P4Info load() {
    try {
      return P4Info.parseFrom(CompiledProgram.tofinoP4Info());
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the packaged Tofino P4Info is damaged", e);
    }
  }

  private static ImmutableSet<Integer> tableIds(P4Info p4info) {
    return p4info.getTablesList().stream()
        .map(table -> table.getPreamble().getId())
        .collect(toImmutableSet());
  }

  @Override
  public P4Info p4info() {
    return P4INFO;
  }

  @Override
  public Schema schema() {
    return SCHEMA;
  }

  @Override
  public ImmutableList<Entity> fixtures() {
    return IntStream.range(0, PIPES).mapToObj(this::cpuPort).collect(toImmutableList());
  }

  private Entity cpuPort(int pipe) {
    TableEntry.Builder entry = TableEntry.newBuilder().setTableId(CPU_PORT.getPreamble().getId());
    entry.addMatchBuilder().setFieldId(1).getExactBuilder().setValue(PortFields.bytes(pipe));
    entry
        .getActionBuilder()
        .getActionBuilder()
        .setActionId(CPU_PORT.getActionRefs(0).getId())
        .addParamsBuilder()
        .setParamId(1)
        .setValue(PortFields.bytes(target.cpuPort()));
    return Updates.entity(entry.build());
  }

  @Override
  public List<Entity> queries(List<Entity> queries) {
    return queries.stream()
        .filter(query -> !query.hasPacketReplicationEngineEntry())
        .filter(TofinoDialect::hasAnswer)
        .map(query -> query.hasMeterEntry() ? namingTheMeter(query) : toSwitch(query))
        .toList();
  }

  private static boolean hasAnswer(Entity query) {
    boolean wantsCounts = query.hasDirectCounterEntry() || query.getTableEntry().hasCounterData();
    return tableOf(query) == 0 || (wantsCounts ? COUNTED : TABLES).contains(tableOf(query));
  }

  /** Stratum cannot read all meters at once, and there is only one. */
  private static Entity namingTheMeter(Entity query) {
    Entity.Builder named = query.toBuilder();
    named.getMeterEntryBuilder().setMeterId(P4INFO.getMeters(0).getPreamble().getId());
    return named.build();
  }

  private static int tableOf(Entity entity) {
    return entity.hasDirectCounterEntry()
        ? entity.getDirectCounterEntry().getTableEntry().getTableId()
        : entity.getTableEntry().getTableId();
  }

  @Override
  public Entity toSwitch(Entity planned) {
    return PORTS.renumber(TO_CHIP.translate(planned), this::toSwitch);
  }

  @Override
  public int toSwitch(int port) {
    return target.devicePort(port);
  }

  @Override
  public List<Entity> fromSwitch(List<Entity> installed) {
    return installed.stream()
        .filter(entity -> tableOf(entity) != CPU_PORT.getPreamble().getId())
        .map(entity -> PORTS.renumber(FROM_CHIP.translate(entity), target::filePort))
        .toList();
  }

  /** The chip has no room to hold a request's path segment, so it is read from the frame here. */
  @Override
  public PacketInHeader fromSwitch(PacketInHeader header, Bytes frame) {
    int value = header.value();
    Ip6Address address = header.address();
    if (header.reason() == PuntReason.SBFD_REQUEST.value()) {
      Optional<Srh> srh = srhOf(frame).filter(found -> found.flags() != 0);
      value = srh.map(Srh::flags).orElse(0);
      address =
          srh.map(found -> found.segments().get(found.lastEntry())).orElse(Ip6Address.UNSPECIFIED);
    }
    return new PacketInHeader(
        header.reason(),
        header.cause(),
        target.filePort(header.port()),
        header.vrf(),
        header.offset(),
        value,
        address);
  }

  private static Optional<Srh> srhOf(Bytes frame) {
    try {
      return Ethernet.parse(frame).ip() instanceof Ip6Packet packet
          ? packet.srh()
          : Optional.empty();
    } catch (MalformedPacketException e) {
      // The reflector parses the frame too, and counts it.
      return Optional.empty();
    }
  }
}
