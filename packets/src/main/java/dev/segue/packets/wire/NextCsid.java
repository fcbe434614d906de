package dev.segue.packets.wire;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.Collection;

/**
 * A SID with the NEXT-CSID flavor (RFC 9800, section 4.1). Nothing in a packet says that an address
 * is a container, so finding its last destination needs the list of these SIDs.
 *
 * @param sid the locator block and the CSID; the bits after them are the argument
 */
public record NextCsid(IpPrefix sid, int blockLength) {
  public NextCsid {
    if (!sid.isIp6() || blockLength < 0 || blockLength >= sid.length()) {
      throw new IllegalArgumentException(
          sid + " has no CSID after a block of " + blockLength + " bits");
    }
  }

  /** The destination as its last receiver sees it, which checksums cover (section 6.5). */
  public static Ip6Address expand(Ip6Address address, Collection<NextCsid> known) {
    Ip6Address current = address;
    while (true) {
      NextCsid longest = null;
      for (NextCsid csid : known) {
        if (csid.sid.contains(current)
            && (longest == null || csid.sid.length() > longest.sid.length())) {
          longest = csid;
        }
      }
      if (longest == null || current.equals(longest.sid.address())) {
        return current;
      }
      Ip6Address argument = current.shiftLeft(longest.sid.length());
      current = current.mask(longest.blockLength).or(argument.shiftRight(longest.blockLength));
    }
  }
}
