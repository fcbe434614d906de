package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.P4Action;
import dev.segue.refswitch.device.Installed;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * A match-action table. Entries are decoded when they are written, so a lookup only compares
 * numbers. A miss gives the table's default action, which is constant in the P4 program.
 */
abstract class Table<V> {
  /** A table's generated id, name and decoders, and its default action. */
  record Binding<K extends Record, A extends P4Action>(
      int id,
      String name,
      Function<TableEntry, K> key,
      Function<TableEntry, A> action,
      A defaultAction) {}

  /** An entry, and its action as decoded for its control. */
  static final class Row<V> {
    private final Installed installed;
    private final V value;

    /** Made when a trace first needs it. A modified entry gets a new row. */
    private Trace.@Nullable Lookup traced;

    private Row(Installed installed, V value) {
      this.installed = installed;
      this.value = value;
    }
  }

  final Binding<?, ?> binding;
  private final Function<TableEntry, V> decode;
  private final V onMiss;

  <A extends P4Action> Table(Binding<?, A> binding, Function<A, V> decoder) {
    this.binding = binding;
    decode = binding.action().andThen(decoder);
    onMiss = decoder.apply(binding.defaultAction());
  }

  abstract void put(Installed installed);

  abstract void remove(Installed installed);

  final Row<V> row(Installed installed) {
    return new Row<>(installed, decode.apply(installed.entry()));
  }

  /** Counts and traces a lookup, and returns the action to run. A null row is a miss. */
  final V resultOf(Pass pass, @Nullable Row<V> row) {
    if (pass.tracer != null) {
      pass.tracer.add(row == null ? Tracer.miss(binding) : traced(row));
    }
    if (row == null) {
      return onMiss;
    }
    row.installed.hit(pass.packet.frameLength);
    return row.value;
  }

  final V valueOf(@Nullable Row<V> row) {
    return row == null ? onMiss : row.value;
  }

  private Trace.Lookup traced(Row<V> row) {
    if (row.traced == null) {
      row.traced = Tracer.hit(binding, row.installed.entry());
    }
    return row.traced;
  }
}
