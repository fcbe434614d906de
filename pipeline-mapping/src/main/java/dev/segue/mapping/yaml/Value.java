package dev.segue.mapping.yaml;

import com.google.common.base.Ascii;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.internal.text.Words;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A place in a YAML document, which may be absent. Each way of reading it gives nothing for an
 * absent value, and gives nothing and reports an error for a wrong one.
 */
public final class Value {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[0-9][0-9_]{0,30}|0[xX][0-9a-fA-F][0-9a-fA-F_]{0,30}");

  /** One pair of a mapping whose keys are names that the user chose. */
  public record Entry(String name, Value key, Value value) {}

  private final YamlDocument document;
  private final String label;
  private final @Nullable Tree tree;
  // Its key or, without one, its parent. Problems are reported there unless the value is a scalar.
  private final Tree owner;

  Value(YamlDocument document, String label, @Nullable Tree tree, Tree owner) {
    this.document = document;
    this.label = label;
    this.tree = tree;
    this.owner = owner;
  }

  Value child(String key, Tree value, Tree at) {
    return new Value(document, key, value, at);
  }

  Value absent(String key) {
    return new Value(document, key, null, place());
  }

  /** Text from the file, as a message shows it. */
  public static String quote(String text) {
    return Words.quote(text);
  }

  public boolean isPresent() {
    return tree != null;
  }

  public boolean isScalar() {
    return tree instanceof Tree.Scalar && !isNull();
  }

  public boolean isMapping() {
    return tree instanceof Tree.Pairs && openAddress().isEmpty();
  }

  public boolean isList() {
    return tree instanceof Tree.Sequence;
  }

  /** Whether it is this word, in any letter case. Reports nothing. */
  public boolean is(String word) {
    return tree instanceof Tree.Scalar scalar
        && scalar.text() != null
        && Ascii.equalsIgnoreCase(word, scalar.text().strip());
  }

  private boolean isNull() {
    return tree instanceof Tree.Scalar scalar && scalar.text() == null;
  }

  /** In a list, {@code fc00::} is valid YAML for the key {@code fc00:} with no value. */
  private Optional<String> openAddress() {
    if (tree instanceof Tree.Pairs map
        && map.pairs().size() == 1
        && map.pairs().get(0).name().endsWith(":")
        && map.pairs().get(0).value() instanceof Tree.Scalar value
        && value.text() == null) {
      return Optional.of(map.pairs().get(0).name() + ":");
    }
    return Optional.empty();
  }

  private Tree place() {
    return tree != null && isScalar() ? tree : owner;
  }

  public Position position() {
    return document.position(place());
  }

  public int line() {
    return place().line();
  }

  public void error(String message) {
    document.report(position().error(message));
  }

  public void warn(String message) {
    document.report(position().warning(message));
  }

  private <T> Optional<T> mustBe(String expected) {
    String subject = label.equals("the file") ? label : quote(label);
    String found =
        tree instanceof Tree.Scalar scalar
            ? (scalar.text() == null ? "empty" : quote(scalar.text()))
            : isList() ? "a list" : "a mapping";
    error(
        openAddress()
            .map(SyntaxErrors::quoteIt)
            .orElse(subject + " must be " + expected + ", not " + found));
    return Optional.empty();
  }

  /**
   * Reads a mapping with fixed keys, and reports any other.
   *
   * @param what the thing, for messages: "a link"
   */
  public Mapping mapping(String what, String... keys) {
    return new Mapping(this, what, Arrays.asList(keys), pairs());
  }

  /** As {@link #mapping}, where a lone scalar is short for a mapping with only {@code mainKey}. */
  public Mapping mappingOr(String mainKey, String what, String... keys) {
    return tree instanceof Tree.Scalar scalar && !isNull()
        ? new Mapping(
            this, what, Arrays.asList(keys), List.of(new Tree.Pair(mainKey, scalar, scalar)))
        : mapping(what, keys);
  }

  private @Nullable List<Tree.Pair> pairs() {
    if (tree instanceof Tree.Pairs map && isMapping()) {
      return map.pairs();
    }
    if (isNull()) {
      return List.of();
    }
    if (isPresent()) {
      mustBe("a mapping of keys to values");
    }
    return null;
  }

  /** The pairs of a mapping, in the file's order. */
  public List<Entry> entries() {
    List<Tree.Pair> pairs = pairs();
    List<Entry> entries = new ArrayList<>();
    for (Tree.Pair pair : pairs == null ? List.<Tree.Pair>of() : pairs) {
      String name = pair.name();
      entries.add(
          new Entry(
              name, child(name, pair.key(), pair.key()), child(name, pair.value(), pair.key())));
    }
    return entries;
  }

  public List<Value> list() {
    List<Value> values = new ArrayList<>();
    if (tree instanceof Tree.Sequence sequence) {
      sequence.items().forEach(item -> values.add(child(label, item, item)));
    } else if (isPresent() && !isNull()) {
      mustBe("a list, as in [a, b] or one '- item' on each line");
    }
    return values;
  }

  /** A list that has an item, unless the value is absent. */
  public List<Value> nonEmptyList() {
    List<Value> values = list();
    if (values.isEmpty() && (isList() || isNull())) {
      error(quote(label) + " needs at least one item");
    }
    return values;
  }

  private Optional<String> scalar(String expected) {
    if (tree instanceof Tree.Scalar scalar && scalar.text() != null) {
      return Optional.of(scalar.text().strip());
    }
    return isPresent() ? mustBe(expected) : Optional.empty();
  }

  /** The scalar, without white space around it. */
  public Optional<String> text() {
    return scalar("a single value");
  }

  /** Reads it with a parser whose IllegalArgumentException has a message fit for a user. */
  public <T> Optional<T> parse(Function<String, T> parser) {
    try {
      return text().map(parser);
    } catch (IllegalArgumentException e) {
      error(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  /** A file's path, relative to the folder of this document. The file need not exist. */
  public Optional<Path> path() {
    return parse(text -> Path.of(position().file()).resolveSibling(text));
  }

  /** A whole number, in decimal or as 0x and hex digits. */
  public Optional<Long> number(long min, long max) {
    if (!isPresent()) {
      return Optional.empty();
    }
    if (tree instanceof Tree.Scalar scalar
        && scalar.text() != null
        && NUMBER.matcher(scalar.text().strip()).matches()) {
      String digits = Ascii.toLowerCase(scalar.text().strip()).replace("_", "");
      BigInteger value =
          digits.startsWith("0x")
              ? new BigInteger(digits.substring(2), 16)
              : new BigInteger(digits);
      if (value.bitLength() < Long.SIZE && value.longValue() >= min && value.longValue() <= max) {
        return Optional.of(value.longValue());
      }
    }
    return mustBe("a whole number from " + min + " to " + max);
  }

  public Optional<Integer> integer(int min, int max) {
    return number(min, max).map(Long::intValue);
  }

  public Optional<Boolean> bool() {
    if (is("true") || is("yes") || is("on")) {
      return Optional.of(true);
    }
    if (is("false") || is("no") || is("off")) {
      return Optional.of(false);
    }
    return isPresent() ? mustBe("true or false") : Optional.empty();
  }

  public Optional<Duration> duration(Duration min, Duration max) {
    return parse(DurationText::parse)
        .flatMap(
            value ->
                value.compareTo(min) >= 0 && value.compareTo(max) <= 0
                    ? Optional.of(value)
                    : mustBe(
                        "from " + DurationText.format(min) + " to " + DurationText.format(max)));
  }

  /** A constant, spelt as {@link #spelling} gives it, in any letter case. */
  public <E extends Enum<E>> Optional<E> keyword(Class<E> type) {
    return oneOf(Arrays.asList(type.getEnumConstants()), Words::spelling);
  }

  /** REPLACE_OLDEST is {@code replace-oldest}. */
  public static String spelling(Enum<?> constant) {
    return Words.spelling(constant);
  }

  /** The choice that it spells, in any letter case. */
  public <T> Optional<T> oneOf(List<T> choices, Function<T, String> spelling) {
    if (!isPresent()) {
      return Optional.empty();
    }
    for (T choice : choices) {
      if (is(spelling.apply(choice))) {
        return Optional.of(choice);
      }
    }
    List<String> words = choices.stream().map(spelling).toList();
    Optional<String> meant =
        isScalar() ? text().flatMap(word -> Words.closest(word, words)) : Optional.empty();
    if (meant.isEmpty()) {
      return mustBe(Words.oneOf(words));
    }
    error(
        quote(label)
            + " cannot be "
            + quote(text().orElseThrow())
            + "; did you mean '"
            + meant.get()
            + "'?");
    return Optional.empty();
  }

  /**
   * The thing that it names.
   *
   * @param kind for messages: "host"
   */
  public <T> Optional<T> lookup(String kind, Map<String, T> named) {
    Optional<String> name = scalar("the name of a " + kind);
    Optional<T> found = name.map(named::get);
    if (name.isPresent() && found.isEmpty()) {
      unknown(kind, name.get(), named.keySet());
    }
    return found;
  }

  /** Reports that {@code name}, all or part of this value, is none of {@code known}. */
  public void unknown(String kind, String name, Collection<String> known) {
    String hint = document.stillSuggests() ? Words.hint(name, known) : "";
    error("there is no " + kind + " named " + quote(name) + hint);
  }
}
