package dev.segue.conformance.rig;

import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.Multiset;
import dev.segue.mapping.bindings.CounterArray;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.describe.Describer;
import java.util.List;
import java.util.StringJoiner;

/**
 * The outputs and counter increments that some packets caused in a switch. Outputs have no order,
 * since those of different ports may overtake each other.
 *
 * @param counted each cell of the indirect counters, such as {@code drops[HOP_LIMIT]}, once for
 *     each increment
 */
public record Reaction(Multiset<Output> outputs, Multiset<String> counted) {
  public static final Reaction NONE = new Reaction(ImmutableMultiset.of(), ImmutableMultiset.of());

  public Reaction {
    outputs = ImmutableMultiset.copyOf(outputs);
    counted = ImmutableSortedMultiset.copyOf(counted);
  }

  public static Reaction of(Output output) {
    return new Reaction(ImmutableMultiset.of(output), ImmutableMultiset.of());
  }

  public static Reaction sum(List<Reaction> parts) {
    ImmutableMultiset.Builder<Output> outputs = ImmutableMultiset.builder();
    ImmutableMultiset.Builder<String> counted = ImmutableMultiset.builder();
    for (Reaction part : parts) {
      outputs.addAll(part.outputs);
      counted.addAll(part.counted);
    }
    return new Reaction(outputs.build(), counted.build());
  }

  public Reaction counting(DropReason reason) {
    return counting(Counters.DROPS, reason.value());
  }

  public Reaction counting(PuntReason reason) {
    return counting(Counters.PUNTS, reason.value());
  }

  public Reaction counting(Fallback fallback) {
    return counting(Counters.FALLBACKS, fallback.value());
  }

  private Reaction counting(CounterArray array, int index) {
    return new Reaction(
        outputs,
        ImmutableMultiset.<String>builder()
            .addAll(counted)
            .add(Program.cell(array, index))
            .build());
  }

  /** Each output, decoded and in hex, and then the counters. */
  public String describe(Describer describer) {
    StringJoiner lines = new StringJoiner("\n").setEmptyValue("nothing");
    for (Output output : outputs) {
      lines.add(output.describe(describer)).add("  " + output.frame().toHex());
    }
    if (!counted.isEmpty()) {
      lines.add("counted " + counted);
    }
    return lines.toString();
  }

  @Override
  public String toString() {
    return describe(Describer.PLAIN);
  }
}
