package dev.segue.mapping.yaml;

import com.google.common.base.Ascii;
import dev.segue.mapping.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A YAML mapping with a fixed set of keys, which match in any letter case. */
public final class Mapping {
  private final Value whole;
  private final String what;
  private final List<String> keys;
  // By the key's place in `keys`. A large file has too many mappings for a hash table in each.
  private final Tree.@Nullable Pair[] pairs;
  private final List<String> misspelt = new ArrayList<>();
  private final boolean sound;

  Mapping(Value whole, String what, List<String> keys, @Nullable List<Tree.Pair> written) {
    this.whole = whole;
    this.what = what;
    this.keys = keys;
    this.sound = written != null;
    pairs = new Tree.Pair[keys.size()];
    for (Tree.Pair pair : written == null ? List.<Tree.Pair>of() : written) {
      String key = Ascii.toLowerCase(pair.name());
      int place = keys.indexOf(key);
      Tree.Pair first = place < 0 ? null : pairs[place];
      if (place < 0) {
        unknown(pair);
      } else if (first != null) {
        whole.child(key, pair.key(), pair.key()).error(duplicate(pair.name(), first));
      } else {
        pairs[place] = pair;
      }
    }
  }

  static String duplicate(String name, Tree.Pair first) {
    return Words.quote(name) + " is already given on line " + first.key().line() + "; remove one";
  }

  private void unknown(Tree.Pair pair) {
    Optional<String> meant = Words.closest(pair.name(), keys);
    String beforeColon = pair.name().substring(0, Math.max(0, pair.name().indexOf(':')));
    String advice = "it takes " + Words.oneOf(keys);
    if (keys.contains(beforeColon)) {
      misspelt.add(beforeColon);
      advice = "put a space after '" + beforeColon + ":'";
    } else if (meant.isPresent()) {
      misspelt.add(meant.get());
      advice = "did you mean '" + meant.get() + "'?";
    }
    whole
        .child(pair.name(), pair.key(), pair.key())
        .error(what + " has no key " + Words.quote(pair.name()) + "; " + advice);
  }

  private Tree.@Nullable Pair find(String key) {
    int place = keys.indexOf(key);
    return place < 0 ? null : pairs[place];
  }

  public boolean has(String key) {
    return find(key) != null;
  }

  /** The key's value, which is absent when the key is. */
  public Value get(String key) {
    Tree.Pair pair = find(key);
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
      Tree.Pair pair = find(key);
      if (pair != null) {
        whole.child(key, pair.key(), pair.key()).error("remove '" + key + "': " + reason);
      }
    }
  }
}
