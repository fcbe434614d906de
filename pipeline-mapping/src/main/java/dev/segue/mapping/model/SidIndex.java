package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds SIDs by name, and by longest match of an address. */
final class SidIndex {
  private final ImmutableListMultimap<String, Sid> byName;
  private final ImmutableListMultimap<IpPrefix, Sid> byPrefix;
  private final ImmutableSortedSet<Integer> lengths;

  SidIndex(List<Sid> sids) {
    List<Sid> activeFirst = new ArrayList<>(sids);
    activeFirst.sort(Comparator.comparing(Sid::standby));
    byName = Multimaps.index(activeFirst, Sid::name);
    byPrefix = Multimaps.index(activeFirst, Sid::prefix);
    lengths =
        ImmutableSortedSet.<Integer>reverseOrder()
            .addAll(Lists.transform(sids, sid -> sid.prefix().length()))
            .build();
  }

  ImmutableList<Sid> named(String name) {
    return byName.get(name);
  }

  ImmutableList<Sid> at(Ip6Address address) {
    for (int length : lengths) {
      ImmutableList<Sid> found = byPrefix.get(address.prefix(length));
      if (!found.isEmpty()) {
        return found;
      }
    }
    return ImmutableList.of();
  }
}
