package dev.segue.controller.core;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import java.util.List;

/**
 * What a reload writes.
 *
 * @param lines for each node that changes, its updates in the order of writing
 * @param removedNodes their switches are let go, and keep their entries
 */
public record Change(
    ImmutableMap<String, ImmutableList<String>> lines, ImmutableSet<String> removedNodes) {
  public int updates() {
    return lines.values().stream().mapToInt(List::size).sum();
  }

  /** As in {@code 3 updates on 2 switches}. */
  public String summary() {
    String writes =
        lines.isEmpty()
            ? "no entry changes"
            : count(updates(), "update", "updates")
                + " on "
                + count(lines.size(), "switch", "switches");
    return removedNodes.isEmpty()
        ? writes
        : writes + "; lets go of " + String.join(", ", removedNodes);
  }

  static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }
}
