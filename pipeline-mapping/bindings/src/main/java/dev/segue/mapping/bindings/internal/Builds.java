package dev.segue.mapping.bindings.internal;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import p4.config.v1.P4InfoOuterClass.P4Info;

/** Compares builds of the program. A later one only adds tables and actions to an earlier one's. */
public final class Builds {
  private Builds() {}

  /** Whether {@code other} is the same program, and all that is valid in it is in {@code own}. */
  public static boolean isSameOrEarlier(P4Info other, P4Info own) {
    Set<List<Object>> theirs = shape(other);
    Set<List<Object>> ours = shape(own);
    return theirs.equals(ours)
        || (other.getPkgInfo().getName().equals(own.getPkgInfo().getName())
            && other.getTablesCount() > 0
            && ours.containsAll(theirs));
  }

  /**
   * The ids and widths that a client encodes by. A client whose stubs are of another version drops
   * or reorders the rest of a P4Info.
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
