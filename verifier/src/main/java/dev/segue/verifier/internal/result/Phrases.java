package dev.segue.verifier.internal.result;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** Counts and short lists, for sentences. */
public final class Phrases {
  private static final int MOST_LISTED = 5;

  private Phrases() {}

  /** As in {@code 1 flow} and {@code 1,200 flows}. */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** As in {@code policy A}, or {@code policies A, B and C}. */
  public static String some(String one, String several, Collection<?> items) {
    return (items.size() == 1 ? one : several) + " " + list(items);
  }

  /** As in {@code A, B and C}. A long list ends in {@code and 7 more}. */
  public static String list(Collection<?> items) {
    int shown = items.size() > MOST_LISTED + 1 ? MOST_LISTED : items.size();
    List<String> words =
        new ArrayList<>(items.stream().limit(shown).map(Object::toString).toList());
    if (shown < items.size()) {
      words.add(String.format(Locale.ROOT, "%,d more", items.size() - shown));
    }
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " and " + words.get(last);
  }
}
