package dev.segue.mapping.generator;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;

/** Java names for P4 names. */
final class JavaNames {
  private static final Pattern WORD = Pattern.compile("[A-Z]+[0-9]*(?![a-z])|[A-Za-z0-9][a-z0-9]*");
  private static final Set<String> OBJECT_METHODS =
      Set.of(
          "clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait");

  private JavaNames() {}

  /** {@code set_next_hop} becomes {@code SetNextHop}. */
  static String type(String p4Name) {
    return words(p4Name)
        .map(
            word ->
                Character.toUpperCase(word.charAt(0)) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(joining());
  }

  /** {@code next_hop} becomes {@code nextHop}. */
  static String member(String p4Name) {
    String type = type(p4Name);
    String name = Character.toLowerCase(type.charAt(0)) + type.substring(1);
    return SourceVersion.isKeyword(name) || OBJECT_METHODS.contains(name) ? name + "_" : name;
  }

  /** {@code next_hop} and {@code NextHop} become {@code NEXT_HOP}. */
  static String constant(String p4Name) {
    if (p4Name.matches("[A-Z0-9_]+")) {
      return p4Name;
    }
    return words(p4Name).collect(joining("_")).toUpperCase(Locale.ROOT);
  }

  private static Stream<String> words(String p4Name) {
    return WORD.matcher(p4Name).results().map(word -> word.group());
  }
}
