package dev.segue.benchmarks.harness.internal;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** What the generated network files of several benchmarks have in common. */
public final class NetworkText {
  private NetworkText() {}

  /**
   * The {@code nodes} section. Node {@code nN} has a reflector, End SID {@code eN} and End.DT46 SID
   * {@code dN}.
   */
  public static String nodes(int count) {
    StringBuilder text = new StringBuilder("nodes:\n");
    for (int n = 0; n < count; n++) {
      text.append(
          format(
              """
                n%1$d:
                  address: 2001:db8:ff::%2$x
                  locator: fc00:0:%2$x::/48
                  sbfd-discriminator: %2$d
                  sids:
                    e%1$d: {sid: "fc00:0:%2$x::1", behavior: End}
                    d%1$d: {sid: "fc00:0:%2$x::46", behavior: End.DT46}
              """,
              n, n + 1));
    }
    return text.toString();
  }

  @FormatMethod
  public static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }
}
