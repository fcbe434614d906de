package dev.segue.mapping.yaml;

import java.io.Serializable;
import java.util.Comparator;

/**
 * Something wrong with a file, and where. Lines and columns count from 1; both are 0 for a file
 * that could not be read.
 */
public record Problem(String file, int line, int column, Severity severity, String message)
    implements Serializable {
  static final Comparator<Problem> IN_FILE_ORDER =
      Comparator.comparingInt(Problem::line).thenComparingInt(Problem::column);

  public enum Severity {
    ERROR,
    WARNING
  }

  public Problem {
    message = printable(message);
  }

  /** Messages quote the file, whose text must not add a line or a terminal escape to the output. */
  private static String printable(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      boolean hidden =
          type == Character.CONTROL
              || type == Character.FORMAT
              || (c != ' ' && Character.isSpaceChar(c));
      out.append(hidden ? String.format("\\u%04x", (int) c) : c);
    }
    return out.toString();
  }

  @Override
  public String toString() {
    String place = line == 0 ? file : file + ":" + line + ":" + column;
    return place + ": " + (severity == Severity.WARNING ? "warning: " : "") + message;
  }
}
