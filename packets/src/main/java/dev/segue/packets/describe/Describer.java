package dev.segue.packets.describe;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.NextCsid;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * Describes a packet in one line, one word a header, in the notation of the drafts' figures: {@code
 * IPv6(A>C2) SRH(1;D,C2,B2) IPv4(H1>H2) UDP(40000>9)}. An SRH shows Segments Left, then its list
 * from Segment List[0]. Any bytes have a description: an error is a word that starts with BAD.
 */
public final class Describer {
  /** Prints addresses and labels as they are. */
  public static final Describer PLAIN =
      new Describer(IpAddress::toString, Integer::toString, UnaryOperator.identity());

  final Function<IpAddress, String> addressNames;
  final IntFunction<String> labelNames;
  final UnaryOperator<Ip6Address> expansion;

  private Describer(
      Function<IpAddress, String> addressNames,
      IntFunction<String> labelNames,
      UnaryOperator<Ip6Address> expansion) {
    this.addressNames = addressNames;
    this.labelNames = labelNames;
    this.expansion = expansion;
  }

  public Describer withAddressNames(Function<IpAddress, String> names) {
    return new Describer(names, labelNames, expansion);
  }

  public Describer withLabelNames(IntFunction<String> names) {
    return new Describer(addressNames, names, expansion);
  }

  /** With these, the checksum of a packet whose destination is a CSID container can be checked. */
  public Describer withCsids(Collection<NextCsid> known) {
    List<NextCsid> csids = List.copyOf(known);
    return withExpansion(address -> NextCsid.expand(address, csids));
  }

  /**
   * In place of {@link #withCsids}, where other addresses lie inside a NEXT-CSID SID's prefix.
   *
   * @param expansion gives a destination as its last receiver sees it
   */
  public Describer withExpansion(UnaryOperator<Ip6Address> expansion) {
    return new Describer(addressNames, labelNames, expansion);
  }

  /** Describes a frame. Its own MAC addresses are left out, unless it carries nothing known. */
  public String frame(Bytes frame) {
    return new DescriptionBuilder(this).of(description -> description.ethernet(frame, false));
  }

  /** Describes an IP packet. */
  public String packet(Bytes packet) {
    return new DescriptionBuilder(this).of(description -> description.ip(packet));
  }
}
