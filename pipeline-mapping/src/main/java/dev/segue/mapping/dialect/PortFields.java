package dev.segue.mapping.dialect;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.primitives.Shorts;
import com.google.protobuf.ByteString;
import java.math.BigInteger;
import java.util.function.IntUnaryOperator;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The keys and parameters that hold a port: those named "port", with or without a digit. */
final class PortFields {
  private static final String NAME = "port\\d?";

  /** By the id of a table or of an action. */
  private final ImmutableSetMultimap<Integer, Integer> fields;

  PortFields(P4Info p4info) {
    ImmutableSetMultimap.Builder<Integer, Integer> found = ImmutableSetMultimap.builder();
    for (P4InfoOuterClass.Table table : p4info.getTablesList()) {
      table.getMatchFieldsList().stream()
          .filter(key -> key.getName().matches(NAME))
          .forEach(key -> found.put(table.getPreamble().getId(), key.getId()));
    }
    for (P4InfoOuterClass.Action action : p4info.getActionsList()) {
      action.getParamsList().stream()
          .filter(param -> param.getName().matches(NAME))
          .forEach(param -> found.put(action.getPreamble().getId(), param.getId()));
    }
    fields = found.build();
  }

  Entity renumber(Entity entity, IntUnaryOperator ports) {
    Entity.Builder copy = entity.toBuilder();
    if (entity.hasTableEntry()) {
      renumber(copy.getTableEntryBuilder(), ports);
    } else if (entity.hasDirectCounterEntry()) {
      renumber(copy.getDirectCounterEntryBuilder().getTableEntryBuilder(), ports);
    }
    return copy.build();
  }

  private void renumber(TableEntry.Builder entry, IntUnaryOperator ports) {
    for (FieldMatch.Builder key : entry.getMatchBuilderList()) {
      if (fields.containsEntry(entry.getTableId(), key.getFieldId())) {
        key.getExactBuilder().setValue(renumber(key.getExact().getValue(), ports));
      }
    }
    if (entry.getAction().hasAction()) {
      Action.Builder action = entry.getActionBuilder().getActionBuilder();
      for (Action.Param.Builder param : action.getParamsBuilderList()) {
        if (fields.containsEntry(action.getActionId(), param.getParamId())) {
          param.setValue(renumber(param.getValue(), ports));
        }
      }
    }
  }

  private static ByteString renumber(ByteString port, IntUnaryOperator ports) {
    return bytes(ports.applyAsInt(new BigInteger(1, port.toByteArray()).intValue()));
  }

  /** A number of at most 16 bits, in P4Runtime's canonical form. */
  static ByteString bytes(int number) {
    return ByteString.copyFrom(Shorts.toByteArray((short) number)).substring(number < 256 ? 1 : 0);
  }
}
