package dev.segue.p4rt.entries;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.ActionProfileAction;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.PacketReplicationEngineEntry;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Converts equivalent entities to one normal form. An entity in that form is not copied. */
final class EntityNormalizer {
  private final Map<Long, Integer> widths = new HashMap<>();

  EntityNormalizer(P4Info info) {
    for (Table table : info.getTablesList()) {
      table
          .getMatchFieldsList()
          .forEach(f -> widths.put(slot(table.getPreamble().getId(), f.getId()), f.getBitwidth()));
    }
  }

  Entity normalize(Entity entity) {
    if (entity.hasTableEntry()) {
      return isNormal(entity.getTableEntry())
          ? entity
          : Updates.entity(normalize(entity.getTableEntry()));
    }
    Entity.Builder normal = entity.toBuilder();
    switch (entity.getEntityCase()) {
      case ACTION_PROFILE_MEMBER ->
          normal
              .getActionProfileMemberBuilder()
              .setAction(normalize(entity.getActionProfileMember().getAction()));
      case ACTION_PROFILE_GROUP ->
          normal
              .getActionProfileGroupBuilder()
              .clearMembers()
              .addAllMembers(
                  ImmutableList.sortedCopyOf(
                      Comparator.comparingInt(ActionProfileGroup.Member::getMemberId),
                      entity.getActionProfileGroup().getMembersList()));
      case DIRECT_COUNTER_ENTRY ->
          normal
              .getDirectCounterEntryBuilder()
              .setTableEntry(normalize(entity.getDirectCounterEntry().getTableEntry()));
      case DIRECT_METER_ENTRY ->
          normal
              .getDirectMeterEntryBuilder()
              .setTableEntry(normalize(entity.getDirectMeterEntry().getTableEntry()));
      case METER_ENTRY ->
          normal.getMeterEntryBuilder().setUnknownFields(UnknownFieldSet.getDefaultInstance());
      case PACKET_REPLICATION_ENGINE_ENTRY -> {
        PacketReplicationEngineEntry.Builder entry =
            normal.getPacketReplicationEngineEntryBuilder();
        if (entry.hasCloneSessionEntry()) {
          List<Replica> replicas = sorted(entry.getCloneSessionEntry().getReplicasList());
          entry.getCloneSessionEntryBuilder().clearReplicas().addAllReplicas(replicas);
        } else if (entry.hasMulticastGroupEntry()) {
          List<Replica> replicas = sorted(entry.getMulticastGroupEntry().getReplicasList());
          entry.getMulticastGroupEntryBuilder().clearReplicas().addAllReplicas(replicas);
        }
      }
      default -> {}
    }
    return normal.build();
  }

  /** The fields that identify a normalized entity. */
  static Entity key(Entity entity) {
    if (entity.hasTableEntry()) {
      return Updates.entity(key(entity.getTableEntry()));
    }
    Entity.Builder key = entity.toBuilder();
    switch (entity.getEntityCase()) {
      case ACTION_PROFILE_MEMBER -> key.getActionProfileMemberBuilder().clearAction();
      case ACTION_PROFILE_GROUP -> key.getActionProfileGroupBuilder().clearMembers().clearMaxSize();
      case COUNTER_ENTRY -> key.getCounterEntryBuilder().clearData();
      case METER_ENTRY -> key.getMeterEntryBuilder().clearConfig();
      case DIRECT_COUNTER_ENTRY ->
          key.getDirectCounterEntryBuilder()
              .clearData()
              .setTableEntry(key(entity.getDirectCounterEntry().getTableEntry()));
      case DIRECT_METER_ENTRY ->
          key.getDirectMeterEntryBuilder()
              .clearConfig()
              .setTableEntry(key(entity.getDirectMeterEntry().getTableEntry()));
      case DIGEST_ENTRY -> key.getDigestEntryBuilder().clearConfig();
      case REGISTER_ENTRY -> key.getRegisterEntryBuilder().clearData();
      case VALUE_SET_ENTRY -> key.getValueSetEntryBuilder().clearMembers();
      case PACKET_REPLICATION_ENGINE_ENTRY -> {
        PacketReplicationEngineEntry.Builder entry = key.getPacketReplicationEngineEntryBuilder();
        if (entry.hasCloneSessionEntry()) {
          entry.setCloneSessionEntry(
              CloneSessionEntry.newBuilder()
                  .setSessionId(entry.getCloneSessionEntry().getSessionId()));
        } else if (entry.hasMulticastGroupEntry()) {
          entry.getMulticastGroupEntryBuilder().clearReplicas();
        }
      }
      default -> {}
    }
    return key.build();
  }

  private static TableEntry key(TableEntry entry) {
    return TableEntry.newBuilder()
        .setTableId(entry.getTableId())
        .addAllMatch(entry.getMatchList())
        .setPriority(entry.getPriority())
        .setIsDefaultAction(entry.getIsDefaultAction())
        .build();
  }

  private boolean isNormal(TableEntry entry) {
    if (entry.hasCounterData()
        || entry.hasTimeSinceLastHit()
        || !entry.getUnknownFields().isEmpty()) {
      return false;
    }
    int previous = 0;
    for (FieldMatch match : entry.getMatchList()) {
      if (match.getFieldId() <= previous
          || isWildcard(entry.getTableId(), match)
          || !isNormal(match)) {
        return false;
      }
      previous = match.getFieldId();
    }
    for (ActionProfileAction member :
        entry.getAction().getActionProfileActionSet().getActionProfileActionsList()) {
      if (!isNormal(member.getAction())) {
        return false;
      }
    }
    return isNormal(entry.getAction().getAction());
  }

  private static boolean isNormal(FieldMatch match) {
    return switch (match.getFieldMatchTypeCase()) {
      case EXACT -> isCanonical(match.getExact().getValue());
      case LPM -> isCanonical(match.getLpm().getValue());
      default -> normalize(match).equals(match);
    };
  }

  private static boolean isNormal(Action action) {
    int previous = 0;
    for (Action.Param param : action.getParamsList()) {
      if (param.getParamId() <= previous || !isCanonical(param.getValue())) {
        return false;
      }
      previous = param.getParamId();
    }
    return true;
  }

  private static boolean isCanonical(ByteString value) {
    return value.size() == 1 || (!value.isEmpty() && value.byteAt(0) != 0);
  }

  private TableEntry normalize(TableEntry entry) {
    // Fields newer than these stubs, such as per-colour counts, report state and configure nothing.
    TableEntry.Builder normal =
        entry.toBuilder()
            .clearMatch()
            .clearCounterData()
            .clearTimeSinceLastHit()
            .setUnknownFields(UnknownFieldSet.getDefaultInstance());
    entry.getMatchList().stream()
        .filter(match -> !isWildcard(entry.getTableId(), match))
        .sorted(Comparator.comparingInt(FieldMatch::getFieldId))
        .forEachOrdered(match -> normal.addMatch(normalize(match)));
    if (entry.getAction().hasAction()) {
      normal.getActionBuilder().setAction(normalize(entry.getAction().getAction()));
    } else if (entry.getAction().hasActionProfileActionSet()) {
      normal
          .getActionBuilder()
          .getActionProfileActionSetBuilder()
          .getActionProfileActionsBuilderList()
          .forEach(member -> member.setAction(normalize(member.getAction())));
    }
    return normal.build();
  }

  private static FieldMatch normalize(FieldMatch match) {
    FieldMatch.Builder normal = match.toBuilder();
    switch (match.getFieldMatchTypeCase()) {
      case EXACT ->
          normal.getExactBuilder().setValue(Bytestrings.canonical(match.getExact().getValue()));
      case LPM -> normal.getLpmBuilder().setValue(Bytestrings.canonical(match.getLpm().getValue()));
      case OPTIONAL ->
          normal
              .getOptionalBuilder()
              .setValue(Bytestrings.canonical(match.getOptional().getValue()));
      case TERNARY ->
          normal
              .getTernaryBuilder()
              .setValue(Bytestrings.canonical(match.getTernary().getValue()))
              .setMask(Bytestrings.canonical(match.getTernary().getMask()));
      case RANGE ->
          normal
              .getRangeBuilder()
              .setLow(Bytestrings.canonical(match.getRange().getLow()))
              .setHigh(Bytestrings.canonical(match.getRange().getHigh()));
      case OTHER, FIELDMATCHTYPE_NOT_SET -> {}
    }
    return normal.build();
  }

  private static Action normalize(Action action) {
    Action.Builder normal = action.toBuilder().clearParams();
    action.getParamsList().stream()
        .sorted(Comparator.comparingInt(Action.Param::getParamId))
        .forEachOrdered(
            param ->
                normal.addParams(
                    param.toBuilder().setValue(Bytestrings.canonical(param.getValue()))));
    return normal.build();
  }

  private boolean isWildcard(int tableId, FieldMatch match) {
    return switch (match.getFieldMatchTypeCase()) {
      case LPM -> match.getLpm().getPrefixLen() == 0;
      case TERNARY -> Bytestrings.isZero(match.getTernary().getMask());
      case RANGE ->
          Bytestrings.isZero(match.getRange().getLow())
              && Bytestrings.isAllOnes(
                  match.getRange().getHigh(),
                  widths.getOrDefault(slot(tableId, match.getFieldId()), -1));
      default -> false;
    };
  }

  private static List<Replica> sorted(List<Replica> replicas) {
    return ImmutableList.sortedCopyOf(
        Comparator.comparingInt(Replica::getEgressPort).thenComparingInt(Replica::getInstance),
        replicas);
  }

  private static long slot(int tableId, int fieldId) {
    return (long) tableId << 32 | Integer.toUnsignedLong(fieldId);
  }
}
