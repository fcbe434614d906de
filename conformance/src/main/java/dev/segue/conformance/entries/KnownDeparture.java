package dev.segue.conformance.entries;

import com.google.common.collect.ImmutableSet;
import io.grpc.Status.Code;
import java.util.Arrays;
import java.util.Optional;

/** The known ways in which bmv2 departs from the P4Runtime specification. */
enum KnownDeparture {
  ROUNDED_RATE(
      Code.OK,
      Code.OK,
      "some meter rates are read back one too low, having been kept as fractions"),
  WIDE_VALUE(
      Code.OUT_OF_RANGE,
      Code.INVALID_ARGUMENT,
      "a value that is too wide gets the general code for a malformed update",
      UpdateFlaw.MATCH_TOO_WIDE,
      UpdateFlaw.PARAMETER_TOO_WIDE),
  EMPTY_VALUE(
      Code.OUT_OF_RANGE,
      Code.OK,
      "an empty byte string is taken for zero",
      UpdateFlaw.EMPTY_MATCH_VALUE),
  REPEATED_PARAMETER(
      Code.INVALID_ARGUMENT,
      Code.OK,
      "parameters are only counted, so one given twice passes for one that is missing",
      UpdateFlaw.REPEATED_PARAMETER),
  METER_INDEX(
      Code.OUT_OF_RANGE,
      Code.UNKNOWN,
      "an index beyond a meter fails in the data plane, whose reason is lost",
      UpdateFlaw.METER_INDEX_TOO_HIGH),
  FULL_TABLE(
      Code.RESOURCE_EXHAUSTED,
      Code.UNKNOWN,
      "an insertion into a full table fails in the data plane, whose reason is lost",
      UpdateFlaw.TABLE_FULL);

  private final Code specified;
  private final Code given;
  private final String reason;
  private final ImmutableSet<UpdateFlaw> flaws;

  KnownDeparture(Code specified, Code given, String reason, UpdateFlaw... flaws) {
    this.specified = specified;
    this.given = given;
    this.reason = reason;
    this.flaws = ImmutableSet.copyOf(flaws);
  }

  static Optional<KnownDeparture> of(UpdateFlaw flaw, Code specified, Code given) {
    return Arrays.stream(values())
        .filter(
            known ->
                known.flaws.contains(flaw) && known.specified == specified && known.given == given)
        .findFirst();
  }

  String describe() {
    return "known departure of bmv2: "
        + reason
        + (given == specified ? "" : " (" + given + ", not " + specified + ")");
  }
}
