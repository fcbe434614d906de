package dev.segue.mapping.internal.text;

import com.google.common.base.Ascii;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** Quotes, spells and suggests words for messages. */
public final class Words {
  private static final int LONGEST_QUOTE = 64;
  private static final int MOST_LISTED = 8;
  private static final int LONGEST_WORD = 80;

  private Words() {}

  /** A user's text, as a message shows it. */
  public static String quote(String text) {
    return "'" + Ascii.truncate(text, LONGEST_QUOTE, "...") + "'";
  }

  /** REPLACE_OLDEST is {@code replace-oldest}. */
  public static String spelling(Enum<?> constant) {
    return Ascii.toLowerCase(constant.name()).replace('_', '-');
  }

  /** The end of a message: the closest candidate, or else a short list of all, or nothing. */
  public static String hint(String word, Collection<String> candidates) {
    Optional<String> meant = closest(word, candidates);
    if (meant.isPresent()) {
      return "; did you mean '" + meant.get() + "'?";
    }
    return candidates.isEmpty() || candidates.size() > MOST_LISTED
        ? ""
        : "; write " + oneOf(new TreeSet<>(candidates));
  }

  /** The candidate within one edit for each three letters, ignoring case. Ties go by name. */
  public static Optional<String> closest(String word, Collection<String> candidates) {
    String best = null;
    int least = word.length() > LONGEST_WORD ? -1 : word.length() / 3;
    String typed = Ascii.toLowerCase(word);
    for (String candidate : candidates) {
      if (Math.abs(candidate.length() - word.length()) <= least) {
        int distance = distance(typed, Ascii.toLowerCase(candidate));
        if (distance < least
            || (distance == least && (best == null || candidate.compareTo(best) < 0))) {
          best = candidate;
          least = distance;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** "a, b or c". */
  public static String oneOf(Collection<String> words) {
    List<String> all = List.copyOf(words);
    int last = all.size() - 1;
    return last < 1
        ? String.join("", all)
        : String.join(", ", all.subList(0, last)) + " or " + all.get(last);
  }

  /** Edit distance, with a swap of neighbours as one edit. */
  private static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
