package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.P4Action;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.refswitch.device.Installed;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * A table with one exact field, called the scope, and one longest-prefix field. A lookup probes one
 * hash map once for each prefix length in use, so its cost does not grow with the number of
 * entries, and an update rebuilds nothing. An IPv4 address is the top 32 bits of {@code high}.
 */
final class PrefixTable<V> extends Table<V> {
  private static final int BITS = 128;

  private final KeyMap<Row<V>> rows = new KeyMap<>();
  private final Function<TableEntry, KeyMap.Key> keyOf;
  private final int[] entriesOfLength = new int[BITS + 1];
  private int[] longestFirst = {};

  <K extends Record, A extends P4Action> PrefixTable(
      Binding<K, A> binding,
      ToLongFunction<K> scope,
      Function<K, IpPrefix> prefix,
      Function<A, V> decoder) {
    super(binding, decoder);
    keyOf = binding.key().andThen(key -> key(scope.applyAsLong(key), prefix.apply(key)));
  }

  V lookup(Pass pass, long scope, long high, long low) {
    for (int length : longestFirst) {
      Row<V> row =
          rows.get(high & leadingOnes(length), low & leadingOnes(length - 64), scope, length);
      if (row != null) {
        return resultOf(pass, row);
      }
    }
    return resultOf(pass, null);
  }

  /** Looks up the IPv6 address at {@code offset} of the packet. */
  V lookupIp6(Pass pass, long scope, int offset) {
    return lookup(pass, scope, pass.packet.i64(offset), pass.packet.i64(offset + 8));
  }

  V lookupIp4Destination(Pass pass, long scope) {
    return lookup(pass, scope, (long) pass.packet.i32(Ip4Header.DESTINATION) << 32, 0);
  }

  @Override
  void put(Installed installed) {
    KeyMap.Key key = keyOf.apply(installed.entry());
    if (rows.put(key, row(installed)) && entriesOfLength[(int) key.d()]++ == 0) {
      listLengths();
    }
  }

  @Override
  void remove(Installed installed) {
    KeyMap.Key key = keyOf.apply(installed.entry());
    if (rows.remove(key) && --entriesOfLength[(int) key.d()] == 0) {
      listLengths();
    }
  }

  /** A long whose first {@code count} bits are set; any count is allowed. */
  static long leadingOnes(int count) {
    return count <= 0 ? 0 : count >= 64 ? -1 : -1L << (64 - count);
  }

  private void listLengths() {
    longestFirst =
        IntStream.rangeClosed(0, BITS)
            .map(i -> BITS - i)
            .filter(length -> entriesOfLength[length] > 0)
            .toArray();
  }

  private static KeyMap.Key key(long scope, IpPrefix prefix) {
    Ip6Address bits = Ip6Address.of(Arrays.copyOf(prefix.address().bytes(), Ip6Address.BYTES));
    return new KeyMap.Key(bits.high(), bits.low(), scope, prefix.length());
  }
}
