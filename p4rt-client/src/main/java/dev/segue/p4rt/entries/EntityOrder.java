package dev.segue.p4rt.entries;

import com.google.protobuf.ByteString;
import java.util.Comparator;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Orders normalized entities by kind, then table name, then priority and match, as numbers. */
final class EntityOrder implements Comparator<Entity> {
  private static final Comparator<FieldMatch> BY_LENGTH_MASK_AND_HIGH =
      Comparator.<FieldMatch>comparingInt(match -> match.getLpm().getPrefixLen())
          .thenComparing(match -> match.getTernary().getMask(), Bytestrings::compare)
          .thenComparing(match -> match.getRange().getHigh(), Bytestrings::compare);

  private final EntityNamer namer;

  EntityOrder(EntityNamer namer) {
    this.namer = namer;
  }

  @Override
  public int compare(Entity a, Entity b) {
    if (a.getEntityCase() != b.getEntityCase()) {
      return Integer.compare(a.getEntityCase().getNumber(), b.getEntityCase().getNumber());
    }
    int order =
        switch (a.getEntityCase()) {
          case TABLE_ENTRY -> compareEntries(a.getTableEntry(), b.getTableEntry());
          case DIRECT_COUNTER_ENTRY ->
              compareEntries(
                  a.getDirectCounterEntry().getTableEntry(),
                  b.getDirectCounterEntry().getTableEntry());
          case DIRECT_METER_ENTRY ->
              compareEntries(
                  a.getDirectMeterEntry().getTableEntry(), b.getDirectMeterEntry().getTableEntry());
          default -> compareNamed(namer.name(a), namer.name(b));
        };
    return order != 0 ? order : Bytestrings.compare(a.toByteString(), b.toByteString());
  }

  private int compareEntries(TableEntry a, TableEntry b) {
    if (a.getTableId() != b.getTableId()) {
      return namer.alias(a.getTableId()).compareTo(namer.alias(b.getTableId()));
    }
    if (a.getIsDefaultAction() != b.getIsDefaultAction()) {
      return a.getIsDefaultAction() ? 1 : -1;
    }
    if (a.getPriority() != b.getPriority()) {
      return Integer.compare(b.getPriority(), a.getPriority());
    }
    for (int i = 0; i < Math.min(a.getMatchCount(), b.getMatchCount()); i++) {
      int order = compareMatches(a.getMatch(i), b.getMatch(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(a.getMatchCount(), b.getMatchCount());
  }

  private static int compareMatches(FieldMatch a, FieldMatch b) {
    int order =
        a.getFieldId() != b.getFieldId()
            ? Integer.compare(a.getFieldId(), b.getFieldId())
            : Bytestrings.compare(value(a), value(b));
    return order != 0 ? order : BY_LENGTH_MASK_AND_HIGH.compare(a, b);
  }

  private static int compareNamed(NamedEntry a, NamedEntry b) {
    // Each of these has one number for a key, so the shorter text is the smaller.
    return Comparator.comparing(NamedEntry::table)
        .thenComparingInt(entry -> entry.match().toString().length())
        .thenComparing(entry -> entry.match().toString())
        .compare(a, b);
  }

  private static ByteString value(FieldMatch match) {
    return switch (match.getFieldMatchTypeCase()) {
      case LPM -> match.getLpm().getValue();
      case TERNARY -> match.getTernary().getValue();
      case RANGE -> match.getRange().getLow();
      case OPTIONAL -> match.getOptional().getValue();
      default -> match.getExact().getValue();
    };
  }
}
