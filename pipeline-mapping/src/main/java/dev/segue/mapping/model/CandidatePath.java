package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import java.math.BigInteger;
import java.util.Comparator;

/**
 * A candidate path (RFC 9256, 2.2), with 1 to 16 lists in the order given.
 *
 * @param name unique in its policy
 * @param minimumUp how many lists must be valid for the path to be valid
 */
public record CandidatePath(
    String name,
    long preference,
    long discriminator,
    int minimumUp,
    ImmutableList<SegmentList> lists,
    Origin origin) {

  /**
   * The order of selection (RFC 9256, 2.9): the higher preference, the higher Protocol-Origin, the
   * lower originator, and then the higher discriminator. The optional step that prefers the
   * installed path is left out, so the choice does not depend on the order of past events.
   */
  public static final Comparator<CandidatePath> BEST_FIRST =
      Comparator.comparingLong((CandidatePath path) -> -path.preference)
          .thenComparingInt(path -> -path.origin.protocol().value())
          .thenComparingLong(path -> path.origin.asn())
          .thenComparing(path -> new BigInteger(1, path.origin.address().bytes()))
          .thenComparingLong(path -> -path.discriminator);

  /** How the headend learned of a path (RFC 9256, 2.3). */
  public enum ProtocolOrigin {
    PCEP(10),
    BGP(20),
    CONFIGURATION(30);

    private final int value;

    ProtocolOrigin(int value) {
      this.value = value;
    }

    /** The value that the RFC recommends. The higher wins between paths of equal preference. */
    public int value() {
      return value;
    }
  }

  /**
   * A path's Protocol-Origin and its Originator (RFC 9256, 2.4), which is the AS number and the
   * address of the node that provisioned or signaled it.
   */
  public record Origin(ProtocolOrigin protocol, long asn, IpAddress address) {
    /** A configured path, whose originator is 0 by default. */
    public static final Origin CONFIGURATION =
        new Origin(ProtocolOrigin.CONFIGURATION, 0, Ip6Address.UNSPECIFIED);
  }

  /** A configured path. */
  public CandidatePath(
      String name,
      long preference,
      long discriminator,
      int minimumUp,
      ImmutableList<SegmentList> lists) {
    this(name, preference, discriminator, minimumUp, lists, Origin.CONFIGURATION);
  }

  public CandidatePath withLists(ImmutableList<SegmentList> others) {
    return new CandidatePath(name, preference, discriminator, minimumUp, others, origin);
  }
}
