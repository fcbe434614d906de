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
 * Formats each node's entries in sorted order. The entries that nodes share, which are most of a
 * large plan, are sorted and formatted only once. Thread-safe.
 */
public final class PlanFormatter {
  private static final int UNSHARED = -1;

  /** An entry's line without its node, and its index among the sorted shared entries. */
  private static final class EntryLine {
    final Entity entry;
    final int sharedIndex;
    final byte[] text;

    EntryLine(Entity entry, int sharedIndex, byte[] text) {
      this.entry = entry;
      this.sharedIndex = sharedIndex;
      this.text = text;
    }
  }

  private final Planner planner;
  private final boolean json;
  private final EntryFormatter formatter;
  private final IdentityHashMap<Entity, EntryLine> shared = new IdentityHashMap<>();

  public PlanFormatter(Planner planner, boolean json) {
    this.planner = planner;
    this.json = json;
    formatter = new EntryFormatter(planner);
    for (String anyNode : Iterables.limit(planner.network().nodes().keySet(), 1)) {
      Comparator<Entity> order = formatter.dialect(anyNode).schema().order();
      for (Entity entry : ImmutableList.sortedCopyOf(order, planner.sharedEntries())) {
        shared.put(entry, new EntryLine(entry, shared.size(), text(anyNode, entry)));
      }
    }
  }

  /** The node's lines, in UTF-8. */
  public byte[] format(String node) {
    List<EntryLine> lines = new ArrayList<>();
    Dialect dialect = formatter.dialect(node);
    for (Entity entry : dialect.installed(planner.entries(node, LiveState.HEALTHY))) {
      EntryLine line = shared.get(entry);
      lines.add(line != null ? line : new EntryLine(entry, UNSHARED, text(node, entry)));
    }
    Comparator<Entity> order = dialect.schema().order();
    lines.sort((a, b) -> compare(a, b, order));
    byte[] start =
        (json ? "{" + EntryFormatter.member("node", node) + "," : node + ": ").getBytes(UTF_8);
    ByteBuffer out =
        ByteBuffer.allocate(lines.stream().mapToInt(line -> start.length + line.text.length).sum());
    lines.forEach(line -> out.put(start).put(line.text));
    return out.array();
  }

  private static int compare(EntryLine a, EntryLine b, Comparator<Entity> order) {
    return a.sharedIndex == UNSHARED || b.sharedIndex == UNSHARED
        ? order.compare(a.entry, b.entry)
        : Integer.compare(a.sharedIndex, b.sharedIndex);
  }

  private byte[] text(String node, Entity entry) {
    return (json ? formatter.members(node, entry) + "}\n" : formatter.line(node, entry) + "\n")
        .getBytes(UTF_8);
  }
}
