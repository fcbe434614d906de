package dev.segue.refswitch.server;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.List;
import p4.config.v1.P4InfoOuterClass.MatchField;
import p4.config.v1.P4InfoOuterClass.MatchField.MatchType;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.FieldMatch;

/** Checks an entry's match against its table ("Match Format"), and makes it canonical. */
final class MatchRules {
  private MatchRules() {}

  static boolean needsPriority(Table table) {
    return table.getMatchFieldsList().stream()
        .anyMatch(
            field ->
                field.getMatchType() != MatchType.EXACT && field.getMatchType() != MatchType.LPM);
  }

  /** The match in the table's order, with the shortest values. */
  static List<FieldMatch> canonical(Table table, List<FieldMatch> given) {
    List<FieldMatch> matches = new ArrayList<>(given.size());
    for (MatchField field : table.getMatchFieldsList()) {
      FieldMatch match =
          ValueRules.find(given, FieldMatch::getFieldId, field.getId(), field.getName());
      if (match != null) {
        matches.add(canonical(field, match));
      } else if (field.getMatchType() == MatchType.EXACT) {
        throw RequestException.invalid("the exact field " + field.getName() + " is missing");
      }
    }
    if (matches.size() != given.size()) {
      throw RequestException.invalid(
          "the match has a field that " + table.getPreamble().getName() + " lacks");
    }
    return List.copyOf(matches);
  }

  private static FieldMatch canonical(MatchField field, FieldMatch match) {
    if (!match.getFieldMatchTypeCase().name().equals(field.getMatchType().name())) {
      throw RequestException.invalid(
          field.getName()
              + " takes a match of the kind "
              + field.getMatchType()
              + field.getOtherMatchType());
    }
    FieldMatch.Builder result = FieldMatch.newBuilder().setFieldId(field.getId());
    switch (field.getMatchType()) {
      case EXACT -> result.getExactBuilder().setValue(value(field, match.getExact().getValue()));
      case OPTIONAL ->
          result.getOptionalBuilder().setValue(value(field, match.getOptional().getValue()));
      case LPM -> result.setLpm(prefix(field, match.getLpm()));
      case TERNARY -> result.setTernary(ternary(field, match.getTernary()));
      case RANGE -> result.setRange(range(field, match.getRange()));
      default ->
          throw new RequestException(
              Status.Code.UNIMPLEMENTED, field.getName() + " has an unknown match kind");
    }
    return result.build();
  }

  private static FieldMatch.LPM prefix(MatchField field, FieldMatch.LPM lpm) {
    ByteString value = value(field, lpm.getValue());
    int length = lpm.getPrefixLen();
    if (length == 0) {
      throw wildcardGiven(field);
    }
    if (length < 0 || length > field.getBitwidth()) {
      throw RequestException.invalid(
          field.getName() + " cannot have a prefix of " + length + " bits");
    }
    int lowestBit = ValueRules.number(value).getLowestSetBit();
    if (lowestBit >= 0 && lowestBit < field.getBitwidth() - length) {
      throw RequestException.invalid(field.getName() + " has bits set beyond its prefix");
    }
    return FieldMatch.LPM.newBuilder().setValue(value).setPrefixLen(length).build();
  }

  private static FieldMatch.Ternary ternary(MatchField field, FieldMatch.Ternary ternary) {
    ByteString value = value(field, ternary.getValue());
    ByteString mask = value(field, ternary.getMask());
    if (ValueRules.number(mask).signum() == 0) {
      throw wildcardGiven(field);
    }
    if (ValueRules.number(value).andNot(ValueRules.number(mask)).signum() != 0) {
      throw RequestException.invalid(field.getName() + " has bits set outside its mask");
    }
    return FieldMatch.Ternary.newBuilder().setValue(value).setMask(mask).build();
  }

  private static FieldMatch.Range range(MatchField field, FieldMatch.Range range) {
    ByteString low = value(field, range.getLow());
    ByteString high = value(field, range.getHigh());
    if (ValueRules.number(low).compareTo(ValueRules.number(high)) > 0) {
      throw RequestException.invalid(field.getName() + " has a range that ends before it starts");
    }
    if (ValueRules.number(low).signum() == 0
        && ValueRules.number(high).bitCount() == field.getBitwidth()) {
      throw wildcardGiven(field);
    }
    return FieldMatch.Range.newBuilder().setLow(low).setHigh(high).build();
  }

  private static ByteString value(MatchField field, ByteString value) {
    return ValueRules.canonical(value, field.getBitwidth(), field.getName());
  }

  private static RequestException wildcardGiven(MatchField field) {
    return RequestException.invalid(field.getName() + " matches anything, so it must be left out");
  }
}
