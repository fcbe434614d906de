package dev.segue.conformance.entries;

import com.google.protobuf.ByteString;
import dev.segue.p4rt.entries.Updates;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.ActionRef;
import p4.config.v1.P4InfoOuterClass.MatchField;
import p4.config.v1.P4InfoOuterClass.MatchField.MatchType;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Makes valid entities for any P4Info, with many values at the ends of their ranges. */
final class RandomEntries {
  final P4Info info;
  final Random random;

  /** The tables that a controller can fill without knowing an action profile's members. */
  final List<Table> tables;

  RandomEntries(P4Info info, long seed) {
    this.info = info;
    random = new Random(seed);
    tables =
        info.getTablesList().stream()
            .filter(table -> !table.getIsConstTable() && table.getImplementationId() == 0)
            .filter(table -> table.getMatchFieldsCount() > 0 && !entryActions(table).isEmpty())
            .toList();
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  Table table(int id) {
    return info.getTablesList().stream()
        .filter(table -> table.getPreamble().getId() == id)
        .findFirst()
        .orElseThrow();
  }

  P4InfoOuterClass.Action action(int id) {
    return info.getActionsList().stream()
        .filter(action -> action.getPreamble().getId() == id)
        .findFirst()
        .orElseThrow();
  }

  TableEntry entry(Table table) {
    TableEntry.Builder entry = TableEntry.newBuilder().setTableId(table.getPreamble().getId());
    for (MatchField field : table.getMatchFieldsList()) {
      if (field.getMatchType() == MatchType.EXACT || random.nextInt(4) > 0) {
        entry.addMatch(match(field));
      }
      if (field.getMatchType() != MatchType.EXACT && field.getMatchType() != MatchType.LPM) {
        entry.setPriority(oneOf(List.of(1, 2, 1 + random.nextInt(1 << 20))));
      }
    }
    if (table.getIdleTimeoutBehavior() != Table.IdleTimeoutBehavior.NO_TIMEOUT) {
      entry.setIdleTimeoutNs(Duration.ofHours(random.nextInt(3)).toNanos());
    }
    if (random.nextInt(8) == 0) {
      entry.setMetadata(bytes(number(64), 64));
    }
    return entry.setAction(call(oneOf(entryActions(table)).getId())).build();
  }

  /** The same key with other contents. */
  TableEntry changed(TableEntry entry) {
    return entry(table(entry.getTableId())).toBuilder()
        .clearMatch()
        .addAllMatch(entry.getMatchList())
        .setPriority(entry.getPriority())
        .build();
  }

  TableAction call(int actionId) {
    Action.Builder action = Action.newBuilder().setActionId(actionId);
    for (P4InfoOuterClass.Action.Param param : action(actionId).getParamsList()) {
      action.addParamsBuilder().setParamId(param.getId()).setValue(value(param.getBitwidth()));
    }
    return TableAction.newBuilder().setAction(action).build();
  }

  /** A cell of a meter, with rates or being reset. The program must have a meter. */
  Entity meter() {
    P4InfoOuterClass.Meter meter = oneOf(info.getMetersList());
    MeterEntry.Builder cell = MeterEntry.newBuilder().setMeterId(meter.getPreamble().getId());
    cell.getIndexBuilder().setIndex(random.nextInt((int) meter.getSize()));
    if (random.nextInt(4) > 0) {
      // The first is the lowest rate that bmv2 cannot return exactly.
      int rate = oneOf(List.of(249, 1, 1 + random.nextInt(10_000_000)));
      int burst = 1 + random.nextInt(1000);
      cell.getConfigBuilder().setCir(rate).setCburst(burst).setPir(2L * rate).setPburst(2L * burst);
    }
    return Entity.newBuilder().setMeterEntry(cell).build();
  }

  Entity entity(Table table) {
    return Updates.entity(entry(table));
  }

  /** In the shortest form or at full width: a switch must take both. */
  ByteString bytes(BigInteger number, int width) {
    byte[] signed = number.toByteArray();
    int shortest = Math.max(1, (number.bitLength() + 7) / 8);
    byte[] bytes = new byte[random.nextBoolean() ? shortest : Math.max(shortest, (width + 7) / 8)];
    System.arraycopy(signed, signed.length - shortest, bytes, bytes.length - shortest, shortest);
    return ByteString.copyFrom(bytes);
  }

  private FieldMatch match(MatchField field) {
    int width = field.getBitwidth();
    FieldMatch.Builder match = FieldMatch.newBuilder().setFieldId(field.getId());
    switch (field.getMatchType()) {
      case LPM -> {
        int length = oneOf(List.of(1, width, 1 + random.nextInt(width)));
        match
            .getLpmBuilder()
            .setPrefixLen(length)
            .setValue(bytes(number(length).shiftLeft(width - length), width));
      }
      case TERNARY -> {
        BigInteger mask = number(width).max(BigInteger.ONE);
        match
            .getTernaryBuilder()
            .setMask(bytes(mask, width))
            .setValue(bytes(number(width).and(mask), width));
      }
      case RANGE -> {
        // From 1, since the whole range must be left out.
        BigInteger low = number(width).max(BigInteger.ONE);
        match
            .getRangeBuilder()
            .setLow(bytes(low, width))
            .setHigh(bytes(number(width).max(low), width));
      }
      case OPTIONAL -> match.getOptionalBuilder().setValue(value(width));
      default -> match.getExactBuilder().setValue(value(width));
    }
    return match.build();
  }

  private ByteString value(int width) {
    return bytes(number(width), width);
  }

  private BigInteger number(int width) {
    return switch (random.nextInt(6)) {
      case 0 -> BigInteger.ZERO;
      case 1 -> BigInteger.ONE.shiftLeft(width).subtract(BigInteger.ONE);
      case 2 -> new BigInteger(Math.min(width, 4), random);
      default -> new BigInteger(width, random);
    };
  }

  private static List<ActionRef> entryActions(Table table) {
    return table.getActionRefsList().stream()
        .filter(ref -> ref.getScope() != ActionRef.Scope.DEFAULT_ONLY)
        .toList();
  }
}
