package dev.segue.refswitch.server;

import dev.segue.refswitch.device.Counter;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.FrameSink;
import dev.segue.refswitch.device.Meter;
import dev.segue.refswitch.device.Target;
import io.grpc.Status;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import p4.config.v1.P4InfoOuterClass.ControllerPacketMetadata;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.ActionProfileMember;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketMetadata;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** All the state that a pipeline push resets. */
final class LoadedProgram implements Device {
  final LockedPipeline forwarding;
  private final P4Info info;
  private final TableStores tables;
  private final CounterMeterStore cells;
  private final ReplicationStore replication = new ReplicationStore();
  private final List<ControllerPacketMetadata.Metadata> packetOutHeader;
  private final FrameSink output;
  private final Consumer<PacketIn> punts;

  private LoadedProgram(
      P4Info info, LongSupplier clock, FrameSink output, Consumer<PacketIn> punts) {
    this.info = info;
    this.output = output;
    this.punts = punts;
    forwarding = new LockedPipeline(clock);
    tables = new TableStores(info, forwarding);
    cells = new CounterMeterStore(info, forwarding);
    packetOutHeader =
        info.getControllerPacketMetadataList().stream()
            .filter(header -> header.getPreamble().getName().equals("packet_out"))
            .flatMap(header -> header.getMetadataList().stream())
            .toList();
  }

  static LoadedProgram load(
      Target target,
      P4Info pushed,
      LongSupplier clock,
      FrameSink output,
      Consumer<PacketIn> punts) {
    LoadedProgram program;
    try {
      program = new LoadedProgram(target.accept(pushed), clock, output, punts);
    } catch (RequestException | IllegalArgumentException e) {
      throw RequestException.invalid("this switch cannot run the pipeline: " + e.getMessage());
    }
    program.forwarding.load(() -> target.load(program.info, program));
    for (TableStore table : program.tables.all()) {
      program.forwarding.run(() -> program.forwarding.pipeline().put(table.defaultEntry()));
    }
    return program;
  }

  boolean hasSameTables(LoadedProgram other) {
    return info.equals(other.info);
  }

  void write(Update update) {
    Update.Type type = update.getType();
    if (type == Update.Type.UNSPECIFIED || type == Update.Type.UNRECOGNIZED) {
      throw RequestException.invalid("an update must be an INSERT, a MODIFY or a DELETE");
    }
    Entity entity = update.getEntity();
    switch (entity.getEntityCase()) {
      case TABLE_ENTRY ->
          tables.table(entity.getTableEntry().getTableId()).write(type, entity.getTableEntry());
      case ACTION_PROFILE_MEMBER ->
          tables
              .profile(entity.getActionProfileMember().getActionProfileId())
              .write(type, entity.getActionProfileMember());
      case ACTION_PROFILE_GROUP ->
          tables
              .profile(entity.getActionProfileGroup().getActionProfileId())
              .write(type, entity.getActionProfileGroup());
      case DIRECT_COUNTER_ENTRY -> tables.write(type, entity.getDirectCounterEntry());
      case DIRECT_METER_ENTRY -> tables.write(type, entity.getDirectMeterEntry());
      case COUNTER_ENTRY -> cells.write(type, entity.getCounterEntry());
      case METER_ENTRY -> cells.write(type, entity.getMeterEntry());
      case PACKET_REPLICATION_ENGINE_ENTRY ->
          replication.write(type, entity.getPacketReplicationEngineEntry());
      default -> throw unsupported(entity);
    }
  }

  void read(Entity query, Consumer<Entity> out) {
    switch (query.getEntityCase()) {
      case TABLE_ENTRY -> tables.read(query.getTableEntry(), out);
      case ACTION_PROFILE_MEMBER -> {
        ActionProfileMember member = query.getActionProfileMember();
        tables
            .profiles(member.getActionProfileId(), member.getMemberId())
            .forEach(profile -> profile.readMembers(member.getMemberId(), out));
      }
      case ACTION_PROFILE_GROUP -> {
        ActionProfileGroup group = query.getActionProfileGroup();
        tables
            .profiles(group.getActionProfileId(), group.getGroupId())
            .forEach(profile -> profile.readGroups(group.getGroupId(), out));
      }
      case DIRECT_COUNTER_ENTRY -> tables.read(query.getDirectCounterEntry(), out);
      case DIRECT_METER_ENTRY -> tables.read(query.getDirectMeterEntry(), out);
      case COUNTER_ENTRY -> cells.read(query.getCounterEntry(), out);
      case METER_ENTRY -> cells.read(query.getMeterEntry(), out);
      case PACKET_REPLICATION_ENGINE_ENTRY ->
          replication.read(query.getPacketReplicationEngineEntry(), out);
      default -> {
        // A read of all digests, say, has an empty answer when the program declares none.
        if (!isAbsentKind(query)) {
          throw unsupported(query);
        }
      }
    }
  }

  /** "Packet I/O": the metadata must be exactly that of the P4Info. */
  void packetOut(PacketOut packet) {
    for (ControllerPacketMetadata.Metadata field : packetOutHeader) {
      PacketMetadata given =
          ValueRules.find(
              packet.getMetadataList(),
              PacketMetadata::getMetadataId,
              field.getId(),
              field.getName());
      if (given == null) {
        throw RequestException.invalid("the metadata " + field.getName() + " is missing");
      }
      ValueRules.canonical(given.getValue(), field.getBitwidth(), field.getName());
    }
    if (packet.getMetadataCount() != packetOutHeader.size()) {
      throw RequestException.invalid("the packet has metadata that the P4Info lacks");
    }
    forwarding.run(() -> forwarding.pipeline().packetOut(packet));
  }

  List<TableEntry> expire() {
    return tables.all().stream().flatMap(table -> table.expire().stream()).toList();
  }

  @Override
  public Counter[] counters(int counterId) {
    return cells.counters(counterId);
  }

  @Override
  public Meter[] meters(int meterId) {
    return cells.meters(meterId);
  }

  @Override
  public List<Replica> cloneSession(int sessionId) {
    return replication.cloneSession(sessionId);
  }

  @Override
  public void transmit(int port, byte[] frame, int offset, int length) {
    output.accept(port, frame, offset, length);
  }

  @Override
  public void punt(PacketIn packet) {
    punts.accept(packet);
  }

  private boolean isAbsentKind(Entity query) {
    return switch (query.getEntityCase()) {
      case DIGEST_ENTRY -> query.getDigestEntry().getDigestId() == 0 && info.getDigestsCount() == 0;
      case VALUE_SET_ENTRY ->
          query.getValueSetEntry().getValueSetId() == 0 && info.getValueSetsCount() == 0;
      case REGISTER_ENTRY ->
          query.getRegisterEntry().getRegisterId() == 0 && info.getRegistersCount() == 0;
      default -> false;
    };
  }

  private static RequestException unsupported(Entity entity) {
    return entity.getEntityCase() == Entity.EntityCase.ENTITY_NOT_SET
        ? RequestException.invalid("the entity is empty")
        : new RequestException(
            Status.Code.UNIMPLEMENTED, "this switch does not support " + entity.getEntityCase());
  }
}
