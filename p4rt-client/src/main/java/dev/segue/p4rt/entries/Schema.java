package dev.segue.p4rt.entries;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.ActionProfileAction;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.ActionProfileMember;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.DirectCounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.MulticastGroupEntry;
import p4.v1.P4RuntimeOuterClass.PacketReplicationEngineEntry;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** A P4Info, indexed to name, compare and count entities. Immutable and safe to share. */
public final class Schema {
  /** A table or action profile that is asked to hold more than it can. */
  public record Overflow(String name, long needed, long size) {
    @Override
    public String toString() {
      return name + " needs " + needed + " entries and holds " + size;
    }
  }

  private final P4Info info;
  private final ImmutableMap<Integer, Table> tables;
  private final Map<Integer, Long> sizes = new LinkedHashMap<>();
  private final EntityNamer namer;
  private final EntityNormalizer normalizer;

  private Schema(P4Info info) {
    this.info = info;
    tables = Maps.uniqueIndex(info.getTablesList(), table -> table.getPreamble().getId());
    tables.forEach((id, table) -> sizes.put(id, table.getSize()));
    info.getActionProfilesList()
        .forEach(profile -> sizes.put(profile.getPreamble().getId(), profile.getSize()));
    namer = new EntityNamer(info);
    normalizer = new EntityNormalizer(info);
  }

  public static Schema of(P4Info info) {
    return new Schema(info);
  }

  /**
   * The form in which entities that mean the same are equal: shortest byte strings, fields in the
   * order of their ids, no wildcard matches, and no counts or timers. An action set keeps its
   * order, which a selector's hash depends on.
   */
  public Entity normalize(Entity entity) {
    return normalizer.normalize(entity);
  }

  /**
   * The fields that identify an entity, without its action: for a map's key, a read or a delete.
   */
  public Entity key(Entity entity) {
    return EntityNormalizer.key(normalize(entity));
  }

  public NamedEntry named(Entity entity) {
    return namer.name(entity);
  }

  public String describe(Entity entity) {
    return named(entity).toString();
  }

  public String describe(Update update) {
    return update.getType() + " " + describe(update.getEntity());
  }

  /** A stable order for normalized entities: table name, then falling priority, then match. */
  public Comparator<Entity> order() {
    return new EntityOrder(namer);
  }

  /**
   * The tables and action profiles that these entities would overfill. Each action of a one-shot
   * set takes a place in its profile for every unit of weight.
   */
  public ImmutableList<Overflow> overflows(Iterable<Entity> entities) {
    Map<Integer, Long> needed = new HashMap<>();
    for (Entity entity : entities) {
      TableEntry entry = entity.getTableEntry();
      Table table = tables.get(entry.getTableId());
      if (entity.hasActionProfileMember()) {
        needed.merge(entity.getActionProfileMember().getActionProfileId(), 1L, Long::sum);
      } else if (table != null && !entry.getIsDefaultAction()) {
        needed.merge(entry.getTableId(), 1L, Long::sum);
        for (ActionProfileAction member :
            entry.getAction().getActionProfileActionSet().getActionProfileActionsList()) {
          needed.merge(table.getImplementationId(), (long) member.getWeight(), Long::sum);
        }
      }
    }
    return sizes.entrySet().stream()
        .map(
            size ->
                new Overflow(
                    namer.alias(size.getKey()),
                    needed.getOrDefault(size.getKey(), 0L),
                    size.getValue()))
        .filter(use -> use.needed() > use.size())
        .collect(toImmutableList());
  }

  /**
   * What to read from a switch to diff it against these entities: every table, meter, clone session
   * and multicast group, and the default entries, direct meters and action profiles that they
   * mention.
   */
  public ImmutableList<Entity> queriesFor(Iterable<Entity> wanted) {
    Set<Entity> queries = new LinkedHashSet<>();
    queries.add(Updates.entity(TableEntry.getDefaultInstance()));
    if (info.getMetersCount() > 0) {
      queries.add(Entity.newBuilder().setMeterEntry(MeterEntry.getDefaultInstance()).build());
    }
    queries.add(
        replication(
            PacketReplicationEngineEntry.newBuilder()
                .setCloneSessionEntry(CloneSessionEntry.getDefaultInstance())));
    queries.add(
        replication(
            PacketReplicationEngineEntry.newBuilder()
                .setMulticastGroupEntry(MulticastGroupEntry.getDefaultInstance())));
    Set<Entity> metered = new LinkedHashSet<>();
    for (Entity entity : wanted) {
      TableEntry entry = entity.getTableEntry();
      if (entry.getIsDefaultAction() || entity.hasDirectMeterEntry()) {
        queries.add(key(entity));
      } else if (entry.hasMeterConfig()) {
        metered.add(entity);
      } else if (entity.hasActionProfileMember() || entity.hasActionProfileGroup()) {
        queries.add(
            Entity.newBuilder()
                .setActionProfileMember(ActionProfileMember.getDefaultInstance())
                .build());
        queries.add(
            Entity.newBuilder()
                .setActionProfileGroup(ActionProfileGroup.getDefaultInstance())
                .build());
      }
    }
    // A switch returns direct meters only when asked; the diff keeps the later of two copies.
    metered.stream()
        .map(entity -> entity.getTableEntry().getTableId())
        .distinct()
        .forEach(
            id ->
                queries.add(
                    Updates.entity(
                        TableEntry.newBuilder()
                            .setTableId(id)
                            .setMeterConfig(MeterConfig.getDefaultInstance())
                            .build())));
    return ImmutableList.copyOf(queries);
  }

  /** What to read for every cell of every counter, direct or not. */
  public ImmutableList<Entity> countersQuery() {
    return Stream.concat(
            info.getCountersList().stream()
                .map(
                    counter ->
                        Entity.newBuilder()
                            .setCounterEntry(
                                CounterEntry.newBuilder()
                                    .setCounterId(counter.getPreamble().getId()))),
            info.getDirectCountersList().stream()
                .map(
                    counter ->
                        Entity.newBuilder()
                            .setDirectCounterEntry(
                                DirectCounterEntry.newBuilder()
                                    .setTableEntry(
                                        TableEntry.newBuilder()
                                            .setTableId(counter.getDirectTableId())))))
        .map(Entity.Builder::build)
        .collect(toImmutableList());
  }

  /** The table with this id, or an empty one. */
  Table table(int id) {
    return requireNonNull(tables.getOrDefault(id, Table.getDefaultInstance()));
  }

  private static Entity replication(PacketReplicationEngineEntry.Builder entry) {
    return Entity.newBuilder().setPacketReplicationEngineEntry(entry).build();
  }
}
