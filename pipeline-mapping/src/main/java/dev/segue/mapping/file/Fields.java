package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Readers for the kinds of value that several sections have. */
final class Fields {
  static final long MAX_UINT32 = 0xffff_ffffL;
  static final int MIN_LABEL = 16;
  static final int MAX_LABEL = 0xf_ffff;
  static final int MAX_PORT = 509;
  static final Duration DAY = Duration.ofDays(1);

  private static final Duration WAIT_TO_RESTORE = Duration.ofSeconds(2);

  private Fields() {}

  /** An address that can be routed to. */
  static Optional<Ip6Address> address(Value value) {
    return value.parse(Ip6Address::parse).filter(address -> routable(address, value));
  }

  static boolean routable(IpAddress address, Value at) {
    String kind =
        address.isUnspecified()
            ? "the unspecified"
            : address.isLoopback()
                ? "a loopback"
                : address.isMulticast()
                    ? "a multicast"
                    : address.isLinkLocal() ? "a link-local" : "";
    if (!kind.isEmpty()) {
      at.error(address + " is " + kind + " address; write one that can be routed");
    }
    return kind.isEmpty();
  }

  /** A prefix, or an address that stands for itself alone. */
  static Optional<IpPrefix> prefix(Value value) {
    return value.parse(
        text -> text.contains("/") ? IpPrefix.parse(text) : IpAddress.parse(text).hostPrefix());
  }

  static Optional<IpPrefix> ip6Prefix(Value value) {
    Optional<IpPrefix> prefix = prefix(value);
    if (prefix.isPresent() && !prefix.get().isIp6()) {
      value.error("this must be IPv6, as in fc00:0:1::/48");
      return Optional.empty();
    }
    return prefix;
  }

  static Optional<MacAddress> mac(Value value) {
    Optional<MacAddress> mac = value.parse(MacAddress::parse);
    if (mac.isPresent() && (mac.get().isMulticast() || mac.get().equals(MacAddress.ZERO))) {
      value.error(mac.get() + " is not a unicast MAC address; start it with 02");
    }
    return mac;
  }

  /** An address of a host or a service, which leaves the subnet's first for the node. */
  static boolean leavesGateway(InterfaceAddress address, Value at) {
    int spare = address.address().bitLength() - address.length();
    if (spare < 2 || address.length() == 0) {
      at.error(address + " leaves no room for a gateway; write a subnet such as a /24 or a /64");
    } else if (address.address().equals(address.subnet().address())) {
      at.error(address + " is the subnet itself; write an address in it, from the second on");
    } else if (address.equals(Host.gatewayOf(address))) {
      at.error(
          address.address()
              + " is the first address of its subnet, which the node takes as the gateway; choose another");
    } else if (address.address() instanceof Ip4Address ip4
        && Integer.numberOfTrailingZeros(~ip4.value()) >= spare) {
      at.error(address.address() + " is its subnet's broadcast address; choose another");
    } else {
      return true;
    }
    return false;
  }

  static int mtu(Value value) {
    return value.integer(1280, 9216).orElse(1500);
  }

  static Optional<Duration> interval(Value value) {
    return value.duration(Duration.ofMillis(10), Duration.ofHours(1));
  }

  static Optional<Integer> multiplier(Value value) {
    return value.integer(1, 255);
  }

  static Duration waitToRestore(Value value) {
    return value.duration(Duration.ZERO, DAY).orElse(WAIT_TO_RESTORE);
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
    int most = 10_000_000;
    if (!value.isMapping()) {
      return value
          .integer(1, most)
          .map(rate -> new Rate(rate, Math.min(rate, otherwise.burst())))
          .orElse(otherwise);
    }
    Mapping map = value.mapping("a rate", "per-second", "burst");
    int rate = map.require("per-second").integer(1, most).orElse(1);
    return new Rate(
        rate, map.get("burst").integer(1, most).orElse(Math.min(rate, otherwise.burst())));
  }

  /** Every item, or nothing if one is missing. All are read, so that each reports its error. */
  static <T> Optional<ImmutableList<T>> all(List<Value> items, Function<Value, Optional<T>> read) {
    ImmutableList.Builder<T> builder = ImmutableList.builderWithExpectedSize(items.size());
    items.forEach(item -> read.apply(item).ifPresent(builder::add));
    ImmutableList<T> found = builder.build();
    return found.size() == items.size() ? Optional.of(found) : Optional.empty();
  }
}
