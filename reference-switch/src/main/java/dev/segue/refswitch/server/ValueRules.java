package dev.segue.refswitch.server;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.math.BigInteger;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.MeterConfig;

/** Checks the byte strings and rates in a request. */
final class ValueRules {
  private ValueRules() {}

  /** The shortest form of a value that fits ("Bytestrings"). Width 0 is a translated string. */
  static ByteString canonical(ByteString value, int width, String name) {
    if (value.isEmpty()) {
      throw new RequestException(Status.Code.OUT_OF_RANGE, name + " is an empty byte string");
    }
    if (width == 0) {
      return value;
    }
    int zeros = 0;
    while (zeros + 1 < value.size() && value.byteAt(zeros) == 0) {
      zeros++;
    }
    long bits =
        8L * (value.size() - zeros - 1)
            + 32
            - Integer.numberOfLeadingZeros(value.byteAt(zeros) & 0xff);
    if (bits > width) {
      throw new RequestException(
          Status.Code.OUT_OF_RANGE, name + " does not fit " + width + " bits");
    }
    return zeros == 0 ? value : ByteString.copyFrom(value.substring(zeros).toByteArray());
  }

  static BigInteger number(ByteString value) {
    return new BigInteger(1, value.toByteArray());
  }

  /** The one item with this id, or null. */
  static <T> @Nullable T find(List<T> items, ToIntFunction<T> idOf, int id, String name) {
    T found = null;
    for (T item : items) {
      if (idOf.applyAsInt(item) == id) {
        if (found != null) {
          throw RequestException.invalid(name + " is given twice");
        }
        found = item;
      }
    }
    return found;
  }

  /** The rates to give a meter: null, for all green, when the request has none. */
  static @Nullable MeterConfig rates(boolean present, MeterConfig config) {
    if (config.getCir() < 0 || config.getCburst() < 0 || config.getPburst() < 0) {
      throw RequestException.invalid("a meter's rates and bursts cannot be negative");
    }
    if (config.getPir() < config.getCir()) {
      throw RequestException.invalid("a meter's peak rate cannot be under its committed rate");
    }
    return present ? config : null;
  }
}
