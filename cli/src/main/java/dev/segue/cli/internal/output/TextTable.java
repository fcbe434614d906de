package dev.segue.cli.internal.output;

import com.google.common.base.CharMatcher;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;

/** Columns of text. A heading that starts with {@code >} has its column right-aligned. */
final class TextTable {
  private final List<String> headings;
  private final List<List<String>> rows = new ArrayList<>();

  TextTable(String... headings) {
    this.headings = List.of(headings);
    rows.add(this.headings.stream().map(each -> each.replace(">", "")).toList());
  }

  /** Control characters become spaces, so that a cell cannot hold an escape sequence. */
  void add(List<String> cells) {
    rows.add(
        cells.stream().map(each -> CharMatcher.javaIsoControl().replaceFrom(each, ' ')).toList());
  }

  void print(PrintStream out, String whenEmpty) {
    if (rows.size() == 1) {
      out.println(whenEmpty);
      return;
    }
    int[] widths = new int[headings.size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(widths[i] - row.get(i).length());
        line.append(headings.get(i).startsWith(">") ? padding + row.get(i) : row.get(i) + padding);
        line.append("  ");
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
