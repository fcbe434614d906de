package dev.segue.mapping.dialect;

import static com.google.common.collect.ImmutableMap.toImmutableMap;

import com.google.common.collect.ImmutableMap;
import java.util.stream.Stream;
import p4.config.v1.P4InfoOuterClass.Counter;
import p4.config.v1.P4InfoOuterClass.Meter;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Preamble;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Finds counters and meters by name in another P4Info: the Tofino compiler ignores their ids. */
final class ArrayIds {
  private final ImmutableMap<Integer, Integer> ids;

  ArrayIds(P4Info from, P4Info to) {
    ImmutableMap<String, Integer> byName =
        arrays(to).collect(toImmutableMap(Preamble::getName, Preamble::getId));
    ids =
        arrays(from)
            .collect(
                toImmutableMap(
                    Preamble::getId, each -> byName.getOrDefault(each.getName(), each.getId())));
  }

  private static Stream<Preamble> arrays(P4Info p4info) {
    return Stream.concat(
        p4info.getCountersList().stream().map(Counter::getPreamble),
        p4info.getMetersList().stream().map(Meter::getPreamble));
  }

  Entity translate(Entity entity) {
    Entity.Builder copy = entity.toBuilder();
    if (entity.hasCounterEntry()) {
      copy.getCounterEntryBuilder().setCounterId(of(entity.getCounterEntry().getCounterId()));
    } else if (entity.hasMeterEntry()) {
      copy.getMeterEntryBuilder().setMeterId(of(entity.getMeterEntry().getMeterId()));
    }
    return copy.build();
  }

  private int of(int id) {
    return ids.getOrDefault(id, id);
  }
}
