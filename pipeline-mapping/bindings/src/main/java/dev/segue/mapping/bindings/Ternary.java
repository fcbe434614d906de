package dev.segue.mapping.bindings;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;

/** Matches the bits of a field that are set in {@code mask}. A key cuts the mask to its width. */
public record Ternary<T>(T value, T mask) {
  public static Ternary<Boolean> exactly(boolean value) {
    return new Ternary<>(value, true);
  }

  public static Ternary<Integer> exactly(int value) {
    return new Ternary<>(value, -1);
  }

  public static Ternary<Long> exactly(long value) {
    return new Ternary<>(value, -1L);
  }

  public static Ternary<Ip6Address> exactly(Ip6Address value) {
    return new Ternary<>(value, new Ip6Address(-1, -1));
  }

  public static Ternary<Ip4Address> exactly(Ip4Address value) {
    return new Ternary<>(value, Ip4Address.BROADCAST);
  }

  public static Ternary<MacAddress> exactly(MacAddress value) {
    return new Ternary<>(value, MacAddress.BROADCAST);
  }
}
