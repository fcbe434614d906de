package dev.segue.simulator.scenario;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.yaml.Value;
import java.util.Optional;

/** Replaces the control characters in a file's text, so that it is safe to print to a terminal. */
final class PrintableText {
  private PrintableText() {}

  /** Keeps line breaks and indentation. */
  static String multiline(String text) {
    return CharMatcher.javaIsoControl().and(CharMatcher.isNot('\n')).replaceFrom(text, ' ');
  }

  /** Also trims the text, and collapses each run of white space into one space. */
  static Optional<String> oneLine(Value value) {
    CharMatcher blank = CharMatcher.javaIsoControl().or(CharMatcher.whitespace());
    return value.text().map(text -> blank.trimAndCollapseFrom(text, ' '));
  }
}
