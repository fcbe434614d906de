package dev.segue.conformance.entries;

import com.google.common.base.Ascii;

/** What is wrong with an update. {@link InvalidUpdates} builds the malformed updates. */
enum UpdateFlaw {
  /** Well formed, though its entry may be there already, or missing. */
  NONE,
  TABLE_FULL,
  NO_UPDATE_TYPE,
  UNKNOWN_TABLE,
  MISSING_EXACT_FIELD,
  REPEATED_FIELD,
  UNKNOWN_FIELD,
  WRONG_MATCH_KIND,
  MATCH_TOO_WIDE,
  EMPTY_MATCH_VALUE,
  ZERO_LENGTH_PREFIX,
  PREFIX_TOO_LONG,
  BITS_BEYOND_PREFIX,
  ZERO_MASK,
  BITS_OUTSIDE_MASK,
  MISSING_PRIORITY,
  NEEDLESS_PRIORITY,
  MISSING_ACTION,
  FOREIGN_ACTION,
  DEFAULT_ONLY_ACTION,
  MISSING_PARAMETER,
  REPEATED_PARAMETER,
  UNKNOWN_PARAMETER,
  PARAMETER_TOO_WIDE,
  NEEDLESS_IDLE_TIMEOUT,
  INSERTED_DEFAULT,
  CONSTANT_DEFAULT,
  INSERTED_METER,
  METER_INDEX_TOO_HIGH,
  NEGATIVE_METER_INDEX;

  String text() {
    return this == NONE ? "well formed" : Ascii.toLowerCase(name()).replace('_', ' ');
  }
}
