package dev.segue.mapping.bindings.internal;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Compares builds of the P4 program. A later build only adds tables and actions. */
public final class Builds {
  private Builds() {}

  /**
   * Whether {@code other} is the same program, and its valid entries are valid in {@code own} too.
   */
  public static boolean isSameOrEarlier(P4Info other, P4Info own) {
    Set<List<Object>> theirs = shape(other);
    Set<List<Object>> ours = shape(own);
    return theirs.equals(ours)
        || (other.getPkgInfo().getName().equals(own.getPkgInfo().getName())
            && other.getTablesCount() > 0
            && ours.containsAll(theirs));
  }

  /**
   * The ids and widths that a client uses to encode entries. The rest of a P4Info is not compared,
   * because a client with stubs of another version may drop or reorder it.
   */
  private static Set<List<Object>> shape(P4Info info) {
    Stream.Builder<List<Object>> parts = Stream.builder();
    for (var table : info.getTablesList()) {
      int id = table.getPreamble().getId();
      parts.add(List.of(id, table.getPreamble().getName(), table.getSize()));
      table
          .getMatchFieldsList()
          .forEach(
              f ->
                  parts.add(
                      List.of(id, f.getId(), f.getName(), f.getBitwidth(), f.getMatchType())));
      table.getActionRefsList().forEach(ref -> parts.add(List.of(id, ref.getId())));
    }
    for (var action : info.getActionsList()) {
      int id = action.getPreamble().getId();
      action
          .getParamsList()
          .forEach(p -> parts.add(List.of(id, p.getId(), p.getName(), p.getBitwidth())));
    }
    for (var header : info.getControllerPacketMetadataList()) {
      int id = header.getPreamble().getId();
      header
          .getMetadataList()
          .forEach(m -> parts.add(List.of(id, m.getId(), m.getName(), m.getBitwidth())));
    }
    return parts.build().collect(Collectors.toSet());
  }
}
