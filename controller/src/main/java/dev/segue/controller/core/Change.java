package dev.segue.controller.core;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Set;

/**
 * What a reload writes.
 *
 * @param lines for each node that changes, its updates in the order of writing
 * @param removedNodes their switches are released, and keep their entries
 * @param unwritten the nodes whose switches have not acknowledged all their updates, each with its
 *     state. They get them when they can, or from the controller that has them.
 * @param standby whether this controller stands by, and so only keeps the network for later
 */
public record Change(
    ImmutableMap<String, ImmutableList<String>> lines,
    ImmutableSet<String> removedNodes,
    ImmutableMap<String, SwitchStatus.State> unwritten,
    boolean standby) {
  public Change(
      ImmutableMap<String, ImmutableList<String>> lines, ImmutableSet<String> removedNodes) {
    this(lines, removedNodes, ImmutableMap.of(), false);
  }

  public int updates() {
    return lines.values().stream().mapToInt(List::size).sum();
  }

  /** As in {@code 3 updates on 2 switches}. */
  public String summary() {
    if (standby) {
      return "this controller stands by, so it wrote nothing, and keeps the file for a takeover";
    }
    String writes =
        lines.isEmpty()
            ? "no entry changes"
            : count(updates(), "update", "updates")
                + " on "
                + count(lines.size(), "switch", "switches");
    Set<String> elsewhere =
        Maps.filterValues(unwritten, SwitchStatus.State.ELSEWHERE::equals).keySet();
    return writes
        + clause("lets go of", removedNodes)
        + clause("not yet written to", Sets.difference(unwritten.keySet(), elsewhere))
        + clause("other controllers must be reloaded for", elsewhere);
  }

  private static String clause(String words, Set<String> nodes) {
    return nodes.isEmpty() ? "" : "; " + words + " " + String.join(", ", nodes);
  }

  private static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }
}
