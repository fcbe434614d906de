package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;

/** Packs SIDs into NEXT-CSID containers (RFC 9800, 6.2). */
final class Compression {
  private Compression() {}

  static ImmutableList<Ip6Address> compress(List<Ip6Address> segments, Network network) {
    List<Ip6Address> packed = new ArrayList<>();
    // The open container is the last of `packed`: its block's length, and the bits in use.
    int block = 0;
    int used = 0;
    for (Ip6Address segment : segments) {
      Sid sid = network.sidAt(segment).filter(each -> each.address().equals(segment)).orElse(null);
      if (sid == null) {
        packed.add(segment);
        block = 0;
        continue;
      }
      Flavors flavors = sid.behavior().flavors();
      int length = sid.prefix().length();
      // A proxy or a binding SID reads the SRH as if it were the active segment, so it stays whole.
      boolean packable =
          flavors.nextCsid() ? flavors.blockBits() == block : sid.behavior().decapsulates();
      int last = packed.size() - 1;
      if (block != 0
          && packable
          && length > block
          && used + length - block <= 128
          && segment.mask(block).equals(packed.get(last).mask(block))) {
        packed.set(last, packed.get(last).or(segment.shiftLeft(block).shiftRight(used)));
        used += length - block;
      } else {
        packed.add(segment);
        used = length;
      }
      block = flavors.blockBits();
    }
    return ImmutableList.copyOf(packed);
  }
}
