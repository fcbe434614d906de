package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Readers for the kinds of value that several sections have. */
final class CommonValues {

  private static final Duration WAIT_TO_RESTORE = Duration.ofSeconds(2);

  private CommonValues() {}

  static Optional<Long> number(Value value, Bounds bounds) {
    return value.number(bounds.min(), bounds.max());
  }

  static Optional<Integer> integer(Value value, Bounds bounds) {
    return number(value, bounds).map(Math::toIntExact);
  }

  static Optional<Duration> duration(Value value, TimeBounds bounds) {
    return value.duration(bounds.min(), bounds.max());
  }

  /** A prefix, or an address that stands for itself alone. */
  static Optional<IpPrefix> prefix(Value value) {
    return value.parse(
        text -> text.contains("/") ? IpPrefix.parse(text) : IpAddress.parse(text).hostPrefix());
  }

  static int mtu(Value value) {
    return integer(value, Bounds.MTU).orElse(1500);
  }

  static Optional<Duration> interval(Value value) {
    return duration(value, TimeBounds.PROBE_INTERVAL);
  }

  static Optional<Integer> multiplier(Value value) {
    return integer(value, Bounds.MULTIPLIER);
  }

  static Duration waitToRestore(Value value) {
    return duration(value, TimeBounds.WAIT_TO_RESTORE).orElse(WAIT_TO_RESTORE);
  }

  /** Empty for {@code off}. What is left out comes from {@code inherited}. */
  static Optional<Liveness> liveness(Value value, Optional<Liveness> inherited) {
    Liveness base = inherited.orElse(Liveness.DEFAULT);
    if (!value.isPresent()) {
      return inherited;
    } else if (value.isScalar()) {
      return value.bool().orElse(true) ? Optional.of(base) : Optional.empty();
    }
    Mapping map = value.mapping("'liveness'", "interval", "multiplier");
    return Optional.of(
        new Liveness(
            interval(map.get("interval")).orElse(base.interval()),
            multiplier(map.get("multiplier")).orElse(base.multiplier())));
  }

  /** A number of packets a second, or that and a burst. */
  static Rate rate(Value value, Rate otherwise) {

    if (!value.isMapping()) {
      return integer(value, Bounds.RATE)
          .map(rate -> new Rate(rate, Math.min(rate, otherwise.burst())))
          .orElse(otherwise);
    }
    Mapping map = value.mapping("a rate", "per-second", "burst");
    int rate = integer(map.require("per-second"), Bounds.RATE).orElse(1);
    return new Rate(
        rate, integer(map.get("burst"), Bounds.RATE).orElse(Math.min(rate, otherwise.burst())));
  }

  /** Every item, or nothing if one is missing. All are read, so that each reports its error. */
  static <T> Optional<ImmutableList<T>> all(List<Value> items, Function<Value, Optional<T>> read) {
    ImmutableList.Builder<T> builder = ImmutableList.builderWithExpectedSize(items.size());
    items.forEach(item -> read.apply(item).ifPresent(builder::add));
    ImmutableList<T> found = builder.build();
    return found.size() == items.size() ? Optional.of(found) : Optional.empty();
  }
}
