package dev.segue.mapping.yaml;

import com.google.common.base.Ascii;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A YAML mapping with a fixed set of keys, which match in any letter case. */
public final class Mapping {
  private final Value whole;
  private final String what;
  private final Map<String, Tree.Pair> pairs = new HashMap<>();
  private final Set<String> misspelt = new HashSet<>();
  private final boolean sound;

  Mapping(Value whole, String what, List<String> keys, @Nullable List<Tree.Pair> written) {
    this.whole = whole;
    this.what = what;
    this.sound = written != null;
    for (Tree.Pair pair : written == null ? List.<Tree.Pair>of() : written) {
      String key = Ascii.toLowerCase(pair.name());
      if (!keys.contains(key)) {
        unknown(pair, keys);
        continue;
      }
      Tree.Pair first = pairs.putIfAbsent(key, pair);
      if (first != null) {
        whole.child(key, pair.key(), pair.key()).error(duplicate(pair.name(), first));
      }
    }
  }

  static String duplicate(String name, Tree.Pair first) {
    return Value.quote(name) + " is already given on line " + first.key().line() + "; remove one";
  }

  private void unknown(Tree.Pair pair, List<String> keys) {
    Optional<String> meant = Suggestions.closest(pair.name(), keys);
    String beforeColon = pair.name().substring(0, Math.max(0, pair.name().indexOf(':')));
    String advice = "it takes " + Suggestions.oneOf(keys);
    if (keys.contains(beforeColon)) {
      misspelt.add(beforeColon);
      advice = "put a space after '" + beforeColon + ":'";
    } else if (meant.isPresent()) {
      misspelt.add(meant.get());
      advice = "did you mean '" + meant.get() + "'?";
    }
    whole
        .child(pair.name(), pair.key(), pair.key())
        .error(what + " has no key " + Value.quote(pair.name()) + "; " + advice);
  }

  public boolean has(String key) {
    return pairs.containsKey(key);
  }

  /** The key's value, which is absent when the key is. */
  public Value get(String key) {
    Tree.Pair pair = pairs.get(key);
    return pair == null ? whole.absent(key) : whole.child(key, pair.value(), pair.key());
  }

  /** As {@link #get}, with an error when the key is missing. */
  public Value require(String key) {
    if (sound && !has(key) && !misspelt.contains(key)) {
      whole.error(what + " needs '" + key + "'");
    }
    return get(key);
  }

  /** Reports each of the keys that is there, with the reason why it must not be. */
  public void forbid(String reason, String... keys) {
    for (String key : keys) {
      Tree.Pair pair = pairs.get(key);
      if (pair != null) {
        whole.child(key, pair.key(), pair.key()).error("remove '" + key + "': " + reason);
      }
    }
  }
}
