package dev.segue.mapping.plan;

import static com.google.common.collect.ImmutableMap.toImmutableMap;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multiset;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Compares a node's entries with the tables of its pipeline, which gives them the same ids. */
final class Capacity {
  private static final Supplier<ImmutableMap<Integer, String>> NAMES =
      Suppliers.memoize(
          () ->
              Tables.p4info().getTablesList().stream()
                  .collect(
                      toImmutableMap(
                          table -> table.getPreamble().getId(),
                          table -> table.getPreamble().getAlias())));

  private Capacity() {}

  static ImmutableList<String> problems(String node, Multiset<Integer> needed, P4Info pipeline) {
    Map<Integer, Long> sizes = new HashMap<>();
    pipeline
        .getTablesList()
        .forEach(table -> sizes.put(table.getPreamble().getId(), table.getSize()));
    ImmutableList.Builder<String> problems = ImmutableList.builder();
    NAMES
        .get()
        .forEach(
            (id, name) -> {
              int count = needed.count(id);
              Long size = sizes.get(id);
              if (size == null && count > 0) {
                problems.add(
                    "node %s needs the table %s, which its pipeline does not have"
                        .formatted(node, name));
              } else if (size != null && count > size) {
                problems.add(
                    "node %s needs %s entries in the table %s, which holds %s"
                        .formatted(node, count, name, size));
              }
            });
    return problems.build();
  }
}
