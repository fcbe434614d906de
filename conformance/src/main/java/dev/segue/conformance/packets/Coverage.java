package dev.segue.conformance.packets;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.segue.conformance.rig.Program;
import dev.segue.refswitch.pipeline.Trace;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import p4.config.v1.P4InfoOuterClass.Table;

/** The tables and actions of the program that packets have reached, by the reference's traces. */
public final class Coverage {
  private static final ImmutableMap<String, Table> TABLES =
      Maps.uniqueIndex(Program.P4INFO.getTablesList(), table -> table.getPreamble().getAlias());
  private static final ImmutableMap<Integer, String> ACTIONS =
      Program.P4INFO.getActionsList().stream()
          .collect(
              ImmutableMap.toImmutableMap(
                  action -> action.getPreamble().getId(),
                  action -> action.getPreamble().getAlias()));

  private final Set<String> tables = new HashSet<>();
  private final Set<Integer> actions = new HashSet<>();

  static String tableName(int id) {
    return TABLES.values().stream()
        .filter(table -> table.getPreamble().getId() == id)
        .findAny()
        .orElseThrow()
        .getPreamble()
        .getAlias();
  }

  public void add(Trace trace) {
    for (Trace.Lookup lookup : Iterables.filter(trace.steps(), Trace.Lookup.class)) {
      tables.add(lookup.table());
      actions.add(
          lookup.entry().isPresent()
              ? lookup.entry().get().getAction().getAction().getActionId()
              : Objects.requireNonNull(TABLES.get(lookup.table())).getConstDefaultActionId());
    }
  }

  public void add(Coverage other) {
    tables.addAll(other.tables);
    actions.addAll(other.actions);
  }

  public int tableCount() {
    return TABLES.size();
  }

  public int actionCount() {
    return ACTIONS.size();
  }

  public List<String> unreachedTables() {
    return TABLES.keySet().stream().filter(table -> !tables.contains(table)).sorted().toList();
  }

  public List<String> unreachedActions() {
    return Maps.filterKeys(ACTIONS, id -> !actions.contains(id)).values().stream()
        .sorted()
        .toList();
  }
}
