package dev.segue.mapping.file;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.yaml.Value;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The things of one kind. A name is declared when its key is seen, and defined once its thing has
 * been read without error. A use of one that is only declared adds no second error.
 */
final class Names<T> {
  private static final int LONGEST = 64;

  private final String kind;
  private final String forbidden;
  private final Map<String, Value> places = new LinkedHashMap<>();
  private final Map<String, T> defined = new LinkedHashMap<>();

  /** {@code forbidden} has the characters that would make a use of the name ambiguous. */
  Names(String kind, String forbidden) {
    this.kind = kind;
    this.forbidden = forbidden;
  }

  void declare(Value.Entry entry) {
    check(entry.name(), entry.key(), forbidden);
    places.putIfAbsent(entry.name(), entry.key());
  }

  static void check(String name, Value at, String forbidden) {
    int index = CharMatcher.anyOf(forbidden).indexIn(name);
    if (name.isEmpty() || name.length() > LONGEST) {
      at.error("a name must have 1 to " + LONGEST + " characters");
    } else if (name.chars().anyMatch(Names::isInvisible)) {
      at.error(Words.quote(name) + " has an invisible character; remove it");
    } else if (index >= 0) {
      at.error("this name cannot have '" + name.charAt(index) + "' in it; choose another");
    }
  }

  private static boolean isInvisible(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.FORMAT
        || (c != ' ' && Character.isSpaceChar(c));
  }

  void define(String name, T thing) {
    defined.put(name, thing);
  }

  boolean isDeclared(String name) {
    return places.containsKey(name);
  }

  /** Whether everything declared is defined. */
  boolean isComplete() {
    return places.size() == defined.size();
  }

  Optional<T> get(String name) {
    return Optional.ofNullable(defined.get(name));
  }

  Value place(String name) {
    return requireNonNull(places.get(name), name);
  }

  Map<String, Value> places() {
    return places;
  }

  Collection<T> values() {
    return defined.values();
  }

  /** The name that the value holds, if it is declared. */
  Optional<String> name(Value value) {
    return value.text().filter(name -> known(name, value));
  }

  Optional<T> lookup(Value value) {
    return name(value).flatMap(this::get);
  }

  /** Reports a name that is not declared. */
  boolean known(String name, Value at) {
    if (!isDeclared(name)) {
      at.unknown(kind, name, places.keySet());
    }
    return isDeclared(name);
  }
}
