package dev.segue.cli.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Prints nodes' plans in order. The entries that nodes share, which are most of a large plan, are
 * sorted and put into words once. Safe to share.
 */
public final class PlanPrinter {
  private static final int UNSHARED = -1;

  /** An entry's line without its node, and its place among the shared ones. */
  private static final class Line {
    final Entity entry;
    final int place;
    final byte[] text;

    Line(Entity entry, int place, byte[] text) {
      this.entry = entry;
      this.place = place;
      this.text = text;
    }
  }

  private final Planner planner;
  private final boolean json;
  private final EntryText words;
  private final IdentityHashMap<Entity, Line> shared = new IdentityHashMap<>();

  public PlanPrinter(Planner planner, boolean json) {
    this.planner = planner;
    this.json = json;
    words = new EntryText(planner);
    for (String anyNode : Iterables.limit(planner.network().nodes().keySet(), 1)) {
      Comparator<Entity> order = words.dialect(anyNode).schema().order();
      for (Entity entry : ImmutableList.sortedCopyOf(order, planner.sharedEntries())) {
        shared.put(entry, new Line(entry, shared.size(), text(anyNode, entry)));
      }
    }
  }

  /** The node's lines, in UTF-8. */
  public byte[] print(String node) {
    List<Line> lines = new ArrayList<>();
    Dialect dialect = words.dialect(node);
    for (Entity entry : dialect.installed(planner.entries(node, LiveState.HEALTHY))) {
      Line line = shared.get(entry);
      lines.add(line != null ? line : new Line(entry, UNSHARED, text(node, entry)));
    }
    Comparator<Entity> order = dialect.schema().order();
    lines.sort((a, b) -> compare(a, b, order));
    byte[] start =
        (json ? "{" + EntryText.member("node", node) + "," : node + ": ").getBytes(UTF_8);
    ByteBuffer out =
        ByteBuffer.allocate(lines.stream().mapToInt(line -> start.length + line.text.length).sum());
    lines.forEach(line -> out.put(start).put(line.text));
    return out.array();
  }

  private static int compare(Line a, Line b, Comparator<Entity> order) {
    return a.place == UNSHARED || b.place == UNSHARED
        ? order.compare(a.entry, b.entry)
        : Integer.compare(a.place, b.place);
  }

  private byte[] text(String node, Entity entry) {
    return (json ? words.members(node, entry) + "}\n" : words.line(node, entry) + "\n")
        .getBytes(UTF_8);
  }
}
