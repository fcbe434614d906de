package dev.segue.conformance.packets;

import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Random choices. {@link Random}'s sequence is specified, so a seed gives the same on every JDK.
 */
final class SeededRandom {
  private final Random source;

  SeededRandom(long seed) {
    source = new Random(seed);
  }

  int below(int bound) {
    return source.nextInt(bound);
  }

  boolean oneIn(int times) {
    return below(times) == 0;
  }

  int oneOf(int... values) {
    return values[below(values.length)];
  }

  <T> T oneOf(List<T> values) {
    return values.get(below(values.size()));
  }

  <T> T oneOf(List<T> values, T ifNone) {
    return values.isEmpty() ? ifNone : oneOf(values);
  }

  /** At most {@code limit} of the values. */
  <T> List<T> someOf(Collection<T> values, int limit) {
    List<T> all = new ArrayList<>(values);
    Collections.shuffle(all, source);
    return all.subList(0, Math.min(limit, all.size()));
  }

  /** An address of the prefix: its first, its last, or one near the first. */
  IpAddress within(IpPrefix prefix) {
    byte[] bytes = prefix.address().bytes();
    int bits = 8 * bytes.length;
    boolean last = oneIn(8);
    int from = last ? prefix.length() : Math.max(prefix.length(), bits - oneOf(0, 2, 2, 4));
    for (int bit = from; bit < bits; bit++) {
      if (last || oneIn(2)) {
        bytes[bit / 8] |= (byte) (0x80 >> (bit % 8));
      }
    }
    return IpAddress.of(bytes);
  }
}
