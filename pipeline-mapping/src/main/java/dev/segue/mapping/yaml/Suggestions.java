package dev.segue.mapping.yaml;

import dev.segue.mapping.internal.text.Words;
import java.util.Collection;
import java.util.Optional;

/** Finds what a misspelt word was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** The end of a message: the closest candidate, or else a short list of all, or nothing. */
  public static String hint(String word, Collection<String> candidates) {
    return Words.hint(word, candidates);
  }

  /** The candidate within one edit for each three letters, ignoring case. Ties go by name. */
  public static Optional<String> closest(String word, Collection<String> candidates) {
    return Words.closest(word, candidates);
  }

  /** "a, b or c". */
  public static String oneOf(Collection<String> words) {
    return Words.oneOf(words);
  }
}
