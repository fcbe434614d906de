package dev.segue.mapping.internal.text;

import com.google.common.base.Ascii;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people write them: {@code 100ms}, {@code 100 ms}, {@code 1.5s}. */
public final class DurationText {
  private static final Pattern FORM =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,6})?)[\\h\\u202f]*(\\p{L}*)");
  private static final long MILLISECOND = 1_000;
  private static final long SECOND = 1_000 * MILLISECOND;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;

  private DurationText() {}

  /**
   * Parses a number and a unit, to the microsecond.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static Duration parse(String text) {
    Matcher matcher = FORM.matcher(text.strip());
    if (matcher.matches()) {
      BigDecimal count = new BigDecimal(matcher.group(1));
      long unit =
          switch (Ascii.toLowerCase(matcher.group(2))) {
            case "us", "\u00b5s", "\u03bcs" -> 1;
            case "ms", "msec" -> MILLISECOND;
            case "s", "sec" -> SECOND;
            case "m", "min" -> MINUTE;
            case "h" -> HOUR;
            case "" -> count.signum() == 0 ? 1 : 0;
            default -> 0;
          };
      if (unit != 0) {
        long micros = count.multiply(BigDecimal.valueOf(unit)).longValue();
        return Duration.ofSeconds(micros / SECOND, micros % SECOND * 1_000);
      }
    }
    throw new IllegalArgumentException(
        Words.quote(text)
            + " is not a length of time; write a number and us, ms, s, min or h, as in 100ms");
  }

  /** In the largest unit that keeps it whole. */
  public static String format(Duration duration) {
    long micros = duration.toSeconds() * SECOND + duration.toNanosPart() / 1_000;
    if (micros == 0) {
      return "0s";
    } else if (micros % HOUR == 0) {
      return micros / HOUR + "h";
    } else if (micros % MINUTE == 0) {
      return micros / MINUTE + "min";
    } else if (micros % SECOND == 0) {
      return micros / SECOND + "s";
    }
    return micros % MILLISECOND == 0 ? micros / MILLISECOND + "ms" : micros + "us";
  }
}
