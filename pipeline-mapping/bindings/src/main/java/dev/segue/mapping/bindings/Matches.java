package dev.segue.mapping.bindings;

import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Three operations for each kind of match: check it, add it to an entry, and read it back. A
 * wildcard match is left out of the entry (P4Runtime, "Match Format").
 */
final class Matches {
  private Matches() {}

  static <T> void addExact(TableEntry.Builder entry, Field<T> field, T value) {
    entry.addMatch(on(field).setExact(FieldMatch.Exact.newBuilder().setValue(field.encode(value))));
  }

  static <T> T readExact(TableEntry entry, Field<T> field) {
    FieldMatch match = find(entry, field);
    if (match == null) {
      throw field.refuse("is missing");
    }
    return field.decode(match.getExact().getValue());
  }

  static <T> Lpm<T> checkLpm(Field<T> field, Lpm<T> lpm) {
    BigInteger value = number(field, lpm.value());
    if (lpm.length() < 0 || lpm.length() > field.width) {
      throw field.refuse("the prefix length " + lpm.length() + " is not from 0 to " + field.width);
    }
    if (value.signum() != 0 && value.getLowestSetBit() < field.width - lpm.length()) {
      throw field.refuse(lpm + " has bits set beyond its length");
    }
    return new Lpm<>(field.normal(lpm.value()), lpm.length());
  }

  static <T> void addLpm(TableEntry.Builder entry, Field<T> field, Lpm<T> lpm) {
    if (lpm.length() > 0) {
      entry.addMatch(
          on(field)
              .setLpm(
                  FieldMatch.LPM
                      .newBuilder()
                      .setValue(field.encode(lpm.value()))
                      .setPrefixLen(lpm.length())));
    }
  }

  static <T> Lpm<T> readLpm(TableEntry entry, Field<T> field) {
    FieldMatch match = find(entry, field);
    return match == null
        ? new Lpm<>(field.zero(), 0)
        : new Lpm<>(field.decode(match.getLpm().getValue()), match.getLpm().getPrefixLen());
  }

  static IpPrefix checkPrefix(Field<? extends IpAddress> field, IpPrefix prefix) {
    if (prefix.address().bitLength() != field.width) {
      throw field.refuse(prefix + " is of the other address family");
    }
    return prefix;
  }

  @SuppressWarnings("unchecked") // checkPrefix has compared the family.
  static <T extends IpAddress> void addPrefix(
      TableEntry.Builder entry, Field<T> field, IpPrefix prefix) {
    addLpm(entry, field, new Lpm<>((T) prefix.address(), prefix.length()));
  }

  static IpPrefix readPrefix(TableEntry entry, Field<? extends IpAddress> field) {
    Lpm<? extends IpAddress> lpm = readLpm(entry, field);
    return new IpPrefix(lpm.value(), lpm.length());
  }

  static <T> @Nullable Ternary<T> checkTernary(Field<T> field, @Nullable Ternary<T> ternary) {
    if (ternary == null) {
      return null;
    }
    T mask = field.truncate(ternary.mask());
    BigInteger maskBits = number(field, mask);
    if (number(field, ternary.value()).andNot(maskBits).signum() != 0) {
      throw field.refuse(ternary + " has bits set outside its mask");
    }
    return maskBits.signum() == 0 ? null : new Ternary<>(field.normal(ternary.value()), mask);
  }

  static <T> void addTernary(
      TableEntry.Builder entry, Field<T> field, @Nullable Ternary<T> ternary) {
    if (ternary != null) {
      entry.addMatch(
          on(field)
              .setTernary(
                  FieldMatch.Ternary.newBuilder()
                      .setValue(field.encode(ternary.value()))
                      .setMask(field.encode(ternary.mask()))));
    }
  }

  static <T> @Nullable Ternary<T> readTernary(TableEntry entry, Field<T> field) {
    FieldMatch match = find(entry, field);
    return match == null
        ? null
        : new Ternary<>(
            field.decode(match.getTernary().getValue()),
            field.decode(match.getTernary().getMask()));
  }

  static <T> @Nullable T checkOptional(Field<T> field, @Nullable T value) {
    return value == null ? null : field.normal(value);
  }

  static <T> void addOptional(TableEntry.Builder entry, Field<T> field, @Nullable T value) {
    if (value != null) {
      entry.addMatch(
          on(field).setOptional(FieldMatch.Optional.newBuilder().setValue(field.encode(value))));
    }
  }

  static <T> @Nullable T readOptional(TableEntry entry, Field<T> field) {
    FieldMatch match = find(entry, field);
    return match == null ? null : field.decode(match.getOptional().getValue());
  }

  static <T> @Nullable Range<T> checkRange(Field<T> field, @Nullable Range<T> range) {
    if (range == null) {
      return null;
    }
    BigInteger low = number(field, range.low());
    BigInteger high = number(field, range.high());
    if (low.compareTo(high) > 0) {
      throw field.refuse(range + " is empty");
    }
    boolean everything = low.signum() == 0 && high.bitCount() == field.width;
    return everything ? null : new Range<>(field.normal(range.low()), field.normal(range.high()));
  }

  static <T> void addRange(TableEntry.Builder entry, Field<T> field, @Nullable Range<T> range) {
    if (range != null) {
      entry.addMatch(
          on(field)
              .setRange(
                  FieldMatch.Range.newBuilder()
                      .setLow(field.encode(range.low()))
                      .setHigh(field.encode(range.high()))));
    }
  }

  static <T> @Nullable Range<T> readRange(TableEntry entry, Field<T> field) {
    FieldMatch match = find(entry, field);
    return match == null
        ? null
        : new Range<>(
            field.decode(match.getRange().getLow()), field.decode(match.getRange().getHigh()));
  }

  private static FieldMatch.Builder on(Field<?> field) {
    return FieldMatch.newBuilder().setFieldId(field.id);
  }

  private static @Nullable FieldMatch find(TableEntry entry, Field<?> field) {
    for (FieldMatch match : entry.getMatchList()) {
      if (match.getFieldId() == field.id) {
        return match;
      }
    }
    return null;
  }

  private static <T> BigInteger number(Field<T> field, T value) {
    return new BigInteger(1, field.bytes(value));
  }
}
