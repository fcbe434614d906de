package dev.segue.conformance.entries;

import com.google.protobuf.ByteString;
import dev.segue.p4rt.entries.Updates;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import p4.config.v1.P4InfoOuterClass.ActionRef;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Turns the insertion of a valid entry into an update with exactly one flaw. */
final class InvalidUpdates {
  private static final ByteString ZERO = ByteString.copyFrom(new byte[] {0});
  private static final ByteString ONE = ByteString.copyFrom(new byte[] {1});
  private static final ByteString TWO = ByteString.copyFrom(new byte[] {2});
  private static final int UNKNOWN_ID = 99;

  private final RandomEntries entries;
  private final Table table;
  private final Update.Builder update;
  private final TableEntry.Builder entry;

  private InvalidUpdates(RandomEntries entries, TableEntry valid) {
    this.entries = entries;
    table = entries.table(valid.getTableId());
    update = Updates.insert(Updates.entity(valid)).toBuilder();
    entry = update.getEntityBuilder().getTableEntryBuilder();
  }

  /** Empty if this entry cannot have that flaw. */
  static Optional<Update> withFlaw(RandomEntries entries, TableEntry valid, UpdateFlaw flaw) {
    InvalidUpdates builder = new InvalidUpdates(entries, valid);
    return builder.apply(flaw) ? Optional.of(builder.update.build()) : Optional.empty();
  }

  private boolean apply(UpdateFlaw flaw) {
    return switch (flaw) {
      case NONE, TABLE_FULL -> false;
      case NO_UPDATE_TYPE -> when(true, update::clearType);
      case UNKNOWN_TABLE -> when(true, () -> entry.setTableId(entry.getTableId() | 0xffffff));
      case MISSING_EXACT_FIELD ->
          match(
              FieldMatch.Builder::hasExact,
              match -> entry.removeMatch(entry.getMatchList().indexOf(match.build())));
      case REPEATED_FIELD -> match(match -> true, match -> entry.addMatch(match.build()));
      case UNKNOWN_FIELD ->
          when(
              true,
              () -> entry.addMatchBuilder().setFieldId(UNKNOWN_ID).getExactBuilder().setValue(ONE));
      case WRONG_MATCH_KIND ->
          match(
              FieldMatch.Builder::hasExact,
              match -> match.getTernaryBuilder().setValue(ONE).setMask(ONE));
      case MATCH_TOO_WIDE ->
          match(
              FieldMatch.Builder::hasExact,
              match -> match.getExactBuilder().setValue(tooWide(width(match))));
      case EMPTY_MATCH_VALUE ->
          match(FieldMatch.Builder::hasExact, match -> match.getExactBuilder().clearValue());
      case ZERO_LENGTH_PREFIX ->
          match(
              FieldMatch.Builder::hasLpm,
              match -> match.getLpmBuilder().setValue(ZERO).setPrefixLen(0));
      case PREFIX_TOO_LONG ->
          match(
              FieldMatch.Builder::hasLpm,
              match -> match.getLpmBuilder().setPrefixLen(width(match) + 1));
      case BITS_BEYOND_PREFIX ->
          match(
              match -> match.hasLpm() && width(match) > 1,
              match -> match.getLpmBuilder().setValue(ONE).setPrefixLen(1));
      case ZERO_MASK ->
          match(
              FieldMatch.Builder::hasTernary,
              match -> match.getTernaryBuilder().setValue(ZERO).setMask(ZERO));
      case BITS_OUTSIDE_MASK ->
          match(
              match -> match.hasTernary() && width(match) > 1,
              match -> match.getTernaryBuilder().setValue(TWO).setMask(ONE));
      case MISSING_PRIORITY -> when(entry.getPriority() != 0, entry::clearPriority);
      case NEEDLESS_PRIORITY -> when(entry.getPriority() == 0, () -> entry.setPriority(1));
      case MISSING_ACTION -> when(true, entry::clearAction);
      case FOREIGN_ACTION -> action(foreignActions());
      case DEFAULT_ONLY_ACTION ->
          action(
              table.getActionRefsList().stream()
                  .filter(ref -> ref.getScope() == ActionRef.Scope.DEFAULT_ONLY)
                  .map(ActionRef::getId)
                  .toList());
      case MISSING_PARAMETER -> parameters(1, action -> action.removeParams(0));
      case REPEATED_PARAMETER -> parameters(2, action -> action.setParams(1, action.getParams(0)));
      case UNKNOWN_PARAMETER ->
          parameters(1, action -> action.getParamsBuilder(0).setParamId(UNKNOWN_ID));
      case PARAMETER_TOO_WIDE ->
          parameters(
              1,
              action ->
                  action
                      .getParamsBuilder(0)
                      .setValue(
                          tooWide(
                              entries.action(action.getActionId()).getParams(0).getBitwidth())));
      case NEEDLESS_IDLE_TIMEOUT ->
          when(
              table.getIdleTimeoutBehavior() == Table.IdleTimeoutBehavior.NO_TIMEOUT,
              () -> entry.setIdleTimeoutNs(1_000_000_000));
      case INSERTED_DEFAULT -> when(true, () -> asDefault(Update.Type.INSERT));
      case CONSTANT_DEFAULT ->
          when(table.getConstDefaultActionId() != 0, () -> asDefault(Update.Type.MODIFY));
      case INSERTED_METER -> meter(Update.Type.INSERT, cell -> {});
      case METER_INDEX_TOO_HIGH ->
          meter(Update.Type.MODIFY, cell -> cell.getIndexBuilder().setIndex(Integer.MAX_VALUE));
      case NEGATIVE_METER_INDEX ->
          meter(Update.Type.MODIFY, cell -> cell.getIndexBuilder().setIndex(-1));
    };
  }

  private static boolean when(boolean possible, Runnable change) {
    if (possible) {
      change.run();
    }
    return possible;
  }

  private boolean match(Predicate<FieldMatch.Builder> fits, Consumer<FieldMatch.Builder> change) {
    List<FieldMatch.Builder> matches = entry.getMatchBuilderList().stream().filter(fits).toList();
    return when(!matches.isEmpty(), () -> change.accept(entries.oneOf(matches)));
  }

  private boolean action(List<Integer> ids) {
    return when(!ids.isEmpty(), () -> entry.setAction(entries.call(entries.oneOf(ids))));
  }

  private boolean parameters(int fewest, Consumer<Action.Builder> change) {
    Action.Builder action = entry.getActionBuilder().getActionBuilder();
    return when(action.getParamsCount() >= fewest, () -> change.accept(action));
  }

  private boolean meter(Update.Type type, Consumer<MeterEntry.Builder> change) {
    return when(
        entries.info.getMetersCount() > 0,
        () ->
            change.accept(
                update
                    .setType(type)
                    .getEntityBuilder()
                    .setMeterEntry(entries.meter().getMeterEntry())
                    .getMeterEntryBuilder()));
  }

  private void asDefault(Update.Type type) {
    update.setType(type);
    entry.clearMatch().clearPriority().clearIdleTimeoutNs().setIsDefaultAction(true);
  }

  private List<Integer> foreignActions() {
    return entries.info.getActionsList().stream()
        .map(action -> action.getPreamble().getId())
        .filter(id -> table.getActionRefsList().stream().noneMatch(ref -> ref.getId() == id))
        .toList();
  }

  private int width(FieldMatch.Builder match) {
    return table.getMatchFieldsList().stream()
        .filter(field -> field.getId() == match.getFieldId())
        .findFirst()
        .orElseThrow()
        .getBitwidth();
  }

  /** The smallest value that does not fit. */
  private ByteString tooWide(int width) {
    return entries.bytes(BigInteger.ONE.shiftLeft(width), width);
  }
}
