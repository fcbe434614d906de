package dev.segue.cli.internal.output;

import com.google.common.base.Splitter;

/** Breaks text into lines of at most 100 columns. */
public final class WordWrap {
  private static final int WIDTH = 100;

  private WordWrap() {}

  /** The text starts at column {@code indent}, and each further line is indented to it. */
  public static String wrap(String text, int indent) {
    StringBuilder out = new StringBuilder();
    int column = indent;
    for (String word : Splitter.on(' ').omitEmptyStrings().split(text)) {
      if (column > indent) {
        boolean fits = column + 1 + word.length() <= WIDTH;
        out.append(fits ? " " : "\n" + " ".repeat(indent));
        column = fits ? column + 1 : indent;
      }
      out.append(word);
      column += word.length();
    }
    return out.toString();
  }
}
