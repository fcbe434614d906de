package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.P4Action;
import dev.segue.refswitch.device.Installed;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A table whose key fields all match exactly. */
final class ExactTable<A extends P4Action> extends Table<A> {
  private final KeyMap<Row<A>> rows = new KeyMap<>();
  private final Function<TableEntry, KeyMap.Key> keyOf;

  <K extends Record> ExactTable(Binding<K, A> binding, Function<K, KeyMap.Key> key) {
    super(binding, binding.action());
    keyOf = binding.key().andThen(key);
  }

  @Nullable A lookup(Pass pass, long key) {
    return lookup(pass, key, 0, 0, 0);
  }

  @Nullable A lookup(Pass pass, long a, long b, long c, long d) {
    return met(pass, rows.get(a, b, c, d));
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
