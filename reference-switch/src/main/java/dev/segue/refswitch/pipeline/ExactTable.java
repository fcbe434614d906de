package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.P4Action;
import dev.segue.refswitch.device.Installed;
import java.util.function.Function;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A table whose key fields all match exactly. */
final class ExactTable<V> extends Table<V> {
  private final KeyMap<Row<V>> rows = new KeyMap<>();
  private final Function<TableEntry, KeyMap.Key> keyOf;

  <K extends Record, A extends P4Action> ExactTable(
      Binding<K, A> binding, Function<K, KeyMap.Key> key, Function<A, V> decoder) {
    super(binding, decoder);
    keyOf = binding.key().andThen(key);
  }

  V lookup(Pass pass, long key) {
    return lookup(pass, key, 0, 0, 0);
  }

  V lookup(Pass pass, long a, long b, long c, long d) {
    return resultOf(pass, rows.get(a, b, c, d));
  }

  @Override
  void put(Installed installed) {
    rows.put(keyOf.apply(installed.entry()), row(installed));
  }

  @Override
  void remove(Installed installed) {
    rows.remove(keyOf.apply(installed.entry()));
  }
}
