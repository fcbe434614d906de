package dev.segue.conformance.rig;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.segue.mapping.bindings.CounterArray;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4src.CompiledProgram;
import java.util.Arrays;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The compiled program that both switches run. */
public final class Program {
  public static final P4Info P4INFO = parse();
  public static final Schema SCHEMA = Schema.of(P4INFO);

  static final ImmutableList<CounterArray> COUNTERS =
      ImmutableList.of(Counters.DROPS, Counters.PUNTS, Counters.FALLBACKS);

  private Program() {}

  /** The name of a counter's cell. */
  static String cell(CounterArray array, int index) {
    Object reason;
    if (array.equals(Counters.DROPS)) {
      reason = DropReason.of(index);
    } else if (array.equals(Counters.PUNTS)) {
      reason = PuntReason.of(index);
    } else {
      reason =
          Arrays.stream(Fallback.values())
              .filter(each -> each.value() == index)
              .findAny()
              .orElse(null);
    }
    return array.name() + "[" + (reason == null ? index : reason) + "]";
  }

  /** The name of an entry: its table and match. */
  static String name(TableEntry entry) {
    return SCHEMA.describe(SCHEMA.key(Updates.entity(entry)));
  }

  private static P4Info parse() {
    try {
      return P4Info.parseFrom(CompiledProgram.bmv2P4Info());
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("the build has already parsed this P4Info", e);
    }
  }
}
