package dev.segue.p4rt.entries;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.segue.p4rt.entries.NamedEntry.Call;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Preamble;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.ActionProfileMember;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.DirectMeterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.Index;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.PacketReplicationEngineEntry;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Turns entities into {@link NamedEntry}s. It accepts invalid ones too, since a refused update has
 * to be shown.
 */
final class EntityNamer {
  // The number of a field that is newer than the stubs.
  private static final int WATCH_PORT = 4;

  private static final int RECENT_CALLS = 1024;

  /** A key field or a parameter, with its position in its table or action. */
  private record Field(int position, String name, ValueFormat format) {}

  private record NamedAction(Action action, Call call) {}

  /** Collects the parts of a {@link NamedEntry}. */
  private static final class Parts {
    final Map<String, String> match = new LinkedHashMap<>();
    final List<Call> actions = new ArrayList<>();
    final Map<String, String> settings = new LinkedHashMap<>();
    String table = "";
    boolean isDefault;
  }

  private final Map<Integer, String> aliases = new HashMap<>();
  private final Map<Integer, Map<Integer, Field>> fields = new HashMap<>();
  private final ValueFormat plain;

  // Entries often share one action. Threads may race for a slot, since what it holds is immutable.
  private final @Nullable NamedAction[] recent = new NamedAction[RECENT_CALLS];

  EntityNamer(P4Info info) {
    plain = new ValueFormat(info, 64, List.of());
    for (Table table : info.getTablesList()) {
      Map<Integer, Field> key = add(table.getPreamble());
      table
          .getMatchFieldsList()
          .forEach(
              f ->
                  key.put(
                      f.getId(),
                      new Field(
                          key.size(),
                          f.getName(),
                          new ValueFormat(info, f.getBitwidth(), f.getAnnotationsList()))));
    }
    for (P4InfoOuterClass.Action action : info.getActionsList()) {
      Map<Integer, Field> params = add(action.getPreamble());
      action
          .getParamsList()
          .forEach(
              p ->
                  params.put(
                      p.getId(),
                      new Field(
                          params.size(),
                          p.getName(),
                          new ValueFormat(info, p.getBitwidth(), p.getAnnotationsList()))));
    }
    info.getActionProfilesList().forEach(profile -> add(profile.getPreamble()));
    info.getCountersList().forEach(counter -> add(counter.getPreamble()));
    info.getMetersList().forEach(meter -> add(meter.getPreamble()));
  }

  private Map<Integer, Field> add(Preamble preamble) {
    aliases.put(
        preamble.getId(), preamble.getAlias().isEmpty() ? preamble.getName() : preamble.getAlias());
    return fields.computeIfAbsent(preamble.getId(), id -> new LinkedHashMap<>());
  }

  String alias(int id) {
    String alias = aliases.get(id);
    return alias != null ? alias : unknown(id);
  }

  NamedEntry name(Entity entity) {
    Parts parts = new Parts();
    switch (entity.getEntityCase()) {
      case TABLE_ENTRY -> table(parts, entity.getTableEntry());
      case DIRECT_COUNTER_ENTRY -> {
        table(parts, entity.getDirectCounterEntry().getTableEntry());
        counts(parts, entity.getDirectCounterEntry().getData());
      }
      case DIRECT_METER_ENTRY -> {
        DirectMeterEntry meter = entity.getDirectMeterEntry();
        table(parts, meter.getTableEntry());
        if (meter.hasConfig()) {
          rates(parts, meter.getConfig());
        }
      }
      case COUNTER_ENTRY -> {
        CounterEntry counter = entity.getCounterEntry();
        cell(parts, counter.getCounterId(), counter.hasIndex(), counter.getIndex());
        counts(parts, counter.getData());
      }
      case METER_ENTRY -> {
        MeterEntry meter = entity.getMeterEntry();
        cell(parts, meter.getMeterId(), meter.hasIndex(), meter.getIndex());
        if (meter.hasConfig()) {
          rates(parts, meter.getConfig());
        }
      }
      case ACTION_PROFILE_MEMBER -> {
        ActionProfileMember member = entity.getActionProfileMember();
        numbered(parts, alias(member.getActionProfileId()), "member", member.getMemberId());
        if (member.hasAction()) {
          parts.actions.add(call(member.getAction(), 0));
        }
      }
      case ACTION_PROFILE_GROUP -> group(parts, entity.getActionProfileGroup());
      case PACKET_REPLICATION_ENGINE_ENTRY ->
          replication(parts, entity.getPacketReplicationEngineEntry());
      default -> {
        parts.table = entity.getEntityCase().name().toLowerCase(Locale.ROOT);
        parts.settings.put("bytes", ValueFormat.hex(entity.toByteString()));
      }
    }
    return new NamedEntry(
        parts.table,
        parts.isDefault,
        ImmutableMap.copyOf(parts.match),
        ImmutableList.copyOf(parts.actions),
        ImmutableMap.copyOf(parts.settings));
  }

  private void table(Parts parts, TableEntry entry) {
    parts.table = alias(entry.getTableId());
    parts.isDefault = entry.getIsDefaultAction();
    putValues(
        parts.match,
        entry.getTableId(),
        entry.getMatchList(),
        FieldMatch::getFieldId,
        ValueFormat::print);
    if (entry.getPriority() != 0) {
      parts.match.put(
          parts.match.containsKey("priority") ? "@priority" : "priority",
          Integer.toString(entry.getPriority()));
    }
    TableAction action = entry.getAction();
    switch (action.getTypeCase()) {
      case ACTION -> parts.actions.add(call(action.getAction(), 0));
      case ACTION_PROFILE_ACTION_SET -> {
        var members = action.getActionProfileActionSet().getActionProfileActionsList();
        members.forEach(member -> parts.actions.add(call(member.getAction(), member.getWeight())));
        watchPorts(parts, members);
      }
      case ACTION_PROFILE_MEMBER_ID ->
          parts.settings.put("member", Integer.toUnsignedString(action.getActionProfileMemberId()));
      case ACTION_PROFILE_GROUP_ID ->
          parts.settings.put("group", Integer.toUnsignedString(action.getActionProfileGroupId()));
      case TYPE_NOT_SET -> {}
    }
    long idle = entry.getIdleTimeoutNs();
    if (idle != 0) {
      parts.settings.put("idle", idle % 1_000_000 == 0 ? idle / 1_000_000 + "ms" : idle + "ns");
    }
    if (!entry.getMetadata().isEmpty()) {
      parts.settings.put("metadata", ValueFormat.hex(entry.getMetadata()));
    }
    if (entry.hasMeterConfig()) {
      rates(parts, entry.getMeterConfig());
    }
    if (entry.hasCounterData()) {
      counts(parts, entry.getCounterData());
    }
  }

  @SuppressWarnings("ReferenceEquality") // Comparing contents would be as slow as naming them.
  private Call call(Action action, int weight) {
    int slot = System.identityHashCode(action) % RECENT_CALLS;
    NamedAction last = recent[slot];
    if (last != null && last.action() == action && last.call().weight() == weight) {
      return last.call();
    }
    Map<String, String> arguments = new LinkedHashMap<>();
    putValues(
        arguments,
        action.getActionId(),
        action.getParamsList(),
        Action.Param::getParamId,
        (format, param) -> format.print(param.getValue()));
    Call call = new Call(alias(action.getActionId()), ImmutableMap.copyOf(arguments), weight);
    recent[slot] = new NamedAction(action, call);
    return call;
  }

  /** Adds the values in the P4Info's order, followed by those whose id it lacks. */
  private <T> void putValues(
      Map<String, String> values,
      int ownerId,
      List<T> given,
      ToIntFunction<T> idOf,
      BiFunction<ValueFormat, T, String> print) {
    Map<Integer, Field> known = fields.getOrDefault(ownerId, Map.of());
    @Nullable String[] texts = new String[known.size()];
    Map<String, String> others = new LinkedHashMap<>();
    for (T each : given) {
      Field field = known.get(idOf.applyAsInt(each));
      if (field == null) {
        others.put(unknown(idOf.applyAsInt(each)), print.apply(plain, each));
      } else {
        String text = print.apply(field.format(), each);
        texts[field.position()] =
            texts[field.position()] == null ? text : texts[field.position()] + "," + text;
      }
    }
    for (Field field : known.values()) {
      String text = texts[field.position()];
      if (text != null) {
        values.put(field.name(), text);
      }
    }
    values.putAll(others);
  }

  private void group(Parts parts, ActionProfileGroup group) {
    numbered(parts, alias(group.getActionProfileId()), "group", group.getGroupId());
    parts.settings.put(
        "members",
        list(
            group.getMembersList(),
            member ->
                Integer.toUnsignedString(member.getMemberId())
                    + (member.getWeight() == 1 ? "" : " * " + member.getWeight())));
    watchPorts(parts, group.getMembersList());
    if (group.getMaxSize() != 0) {
      parts.settings.put("max_size", Integer.toString(group.getMaxSize()));
    }
  }

  private void watchPorts(Parts parts, List<? extends Message> members) {
    List<ByteString> ports =
        members.stream()
            .map(
                member ->
                    Iterables.getLast(
                        member.getUnknownFields().getField(WATCH_PORT).getLengthDelimitedList(),
                        ByteString.EMPTY))
            .toList();
    if (!ports.stream().allMatch(ByteString::isEmpty)) {
      parts.settings.put("watch", list(ports, port -> port.isEmpty() ? "-" : plain.print(port)));
    }
  }

  private static void replication(Parts parts, PacketReplicationEngineEntry entry) {
    CloneSessionEntry session = entry.getCloneSessionEntry();
    List<Replica> replicas = session.getReplicasList();
    if (entry.hasMulticastGroupEntry()) {
      numbered(
          parts, "multicast_group", "id", entry.getMulticastGroupEntry().getMulticastGroupId());
      replicas = entry.getMulticastGroupEntry().getReplicasList();
    } else {
      numbered(parts, "clone_session", "id", session.getSessionId());
    }
    parts.settings.put(
        "ports",
        list(
            replicas,
            r ->
                Integer.toUnsignedString(r.getEgressPort())
                    + (r.getInstance() == 0 ? "" : "#" + r.getInstance())));
    if (session.getClassOfService() != 0) {
      parts.settings.put("class", Integer.toUnsignedString(session.getClassOfService()));
    }
    if (session.getPacketLengthBytes() != 0) {
      parts.settings.put("truncate", Integer.toString(session.getPacketLengthBytes()));
    }
  }

  private void cell(Parts parts, int id, boolean hasIndex, Index index) {
    parts.table = alias(id);
    parts.match.put("index", hasIndex ? Long.toString(index.getIndex()) : "*");
  }

  private static void numbered(Parts parts, String table, String key, int number) {
    parts.table = table;
    parts.match.put(key, Integer.toUnsignedString(number));
  }

  private static void rates(Parts parts, MeterConfig config) {
    parts.settings.put("cir", Long.toString(config.getCir()));
    parts.settings.put("cburst", Long.toString(config.getCburst()));
    parts.settings.put("pir", Long.toString(config.getPir()));
    parts.settings.put("pburst", Long.toString(config.getPburst()));
  }

  private static void counts(Parts parts, CounterData data) {
    parts.settings.put("packets", Long.toString(data.getPacketCount()));
    parts.settings.put("bytes", Long.toString(data.getByteCount()));
  }

  private static <T> String list(List<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(joining(", ", "[", "]"));
  }

  private static String unknown(int id) {
    return "#" + Integer.toUnsignedString(id);
  }
}
