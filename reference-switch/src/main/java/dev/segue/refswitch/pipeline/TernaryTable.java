package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.P4Action;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.refswitch.device.Installed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A table with one exact field and up to three ternary ones. The highest priority wins. */
final class TernaryTable<V> extends Table<V> {
  /** A key. A null field matches anything. */
  record Pattern(int exact, Masked first, Masked second, Masked third) {
    static Pattern of(
        int exact,
        @Nullable Ternary<? extends Number> first,
        @Nullable Ternary<? extends Number> second,
        @Nullable Ternary<? extends Number> third) {
      return new Pattern(exact, Masked.of(first), Masked.of(second), Masked.of(third));
    }
  }

  record Masked(int value, int mask) {
    static Masked of(@Nullable Ternary<? extends Number> field) {
      return field == null
          ? new Masked(0, 0)
          : new Masked(field.value().intValue(), field.mask().intValue());
    }

    boolean matches(int field) {
      return ((field ^ value) & mask) == 0;
    }
  }

  private record Candidate<V>(Pattern pattern, int priority, Row<V> row) {}

  private final KeyMap<List<Candidate<V>>> byExactField = new KeyMap<>();
  private final Function<TableEntry, Pattern> patternOf;

  <K extends Record, A extends P4Action> TernaryTable(
      Binding<K, A> binding, Function<K, Pattern> pattern, Function<A, V> decoder) {
    super(binding, decoder);
    patternOf = binding.key().andThen(pattern);
  }

  V lookup(Pass pass, int exact, int first, int second, int third) {
    return resultOf(pass, find(exact, first, second, third));
  }

  /** What a lookup would give, with no hit counted or traced. */
  V peek(int exact, int first, int second, int third) {
    return valueOf(find(exact, first, second, third));
  }

  private @Nullable Row<V> find(int exact, int first, int second, int third) {
    List<Candidate<V>> candidates = byExactField.get(exact, 0, 0, 0);
    for (int i = 0; candidates != null && i < candidates.size(); i++) {
      Pattern pattern = candidates.get(i).pattern;
      if (pattern.first.matches(first)
          && pattern.second.matches(second)
          && pattern.third.matches(third)) {
        return candidates.get(i).row;
      }
    }
    return null;
  }

  @Override
  void put(Installed installed) {
    Candidate<V> added =
        new Candidate<>(
            patternOf.apply(installed.entry()), installed.entry().getPriority(), row(installed));
    List<Candidate<V>> candidates = byExactField.get(added.pattern.exact, 0, 0, 0);
    if (candidates == null) {
      candidates = new ArrayList<>();
      byExactField.put(KeyMap.Key.of(added.pattern.exact), candidates);
    }
    int at = 0;
    for (; at < candidates.size() && candidates.get(at).priority >= added.priority; at++) {
      if (candidates.get(at).priority == added.priority
          && candidates.get(at).pattern.equals(added.pattern)) {
        candidates.set(at, added);
        return;
      }
    }
    candidates.add(at, added);
  }

  @Override
  void remove(Installed installed) {
    Pattern pattern = patternOf.apply(installed.entry());
    int priority = installed.entry().getPriority();
    List<Candidate<V>> candidates = byExactField.get(pattern.exact, 0, 0, 0);
    if (candidates != null) {
      candidates.removeIf(
          candidate -> candidate.priority == priority && candidate.pattern.equals(pattern));
      if (candidates.isEmpty()) {
        byExactField.remove(KeyMap.Key.of(pattern.exact));
      }
    }
  }
}
