package dev.segue.mapping.file;

import static java.util.Objects.requireNonNull;

import dev.segue.mapping.yaml.Value;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The named parts of one kind. A name is declared when its key is seen, and defined once its part
 * has been read without error. A use of one that is only declared adds no second error.
 */
final class SymbolTable<T> {

  private final String kind;

  private final Map<String, Value> keys = new LinkedHashMap<>();
  private final Map<String, T> defined = new LinkedHashMap<>();

  SymbolTable(String kind) {
    this.kind = kind;
  }

  void declare(Value.Entry entry) {

    keys.putIfAbsent(entry.name(), entry.key());
  }

  void define(String name, T part) {
    defined.put(name, part);
  }

  boolean isDeclared(String name) {
    return keys.containsKey(name);
  }

  /** Whether everypart declared is defined. */
  boolean isComplete() {
    return keys.size() == defined.size();
  }

  Optional<T> get(String name) {
    return Optional.ofNullable(defined.get(name));
  }

  Value key(String name) {
    return requireNonNull(keys.get(name), name);
  }

  Map<String, Value> keys() {
    return keys;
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
      at.unknown(kind, name, keys.keySet());
    }
    return isDeclared(name);
  }
}
