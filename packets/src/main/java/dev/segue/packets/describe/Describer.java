package dev.segue.packets.describe;

import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.NextCsid;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Describes a packet in one line, one word a header, in the notation of the drafts' figures: {@code
 * IPv6(A>C2) SRH(1;D,C2,B2) IPv4(H1>H2) UDP(40000>9)}. An SRH shows Segments Left, then its list
 * from Segment List[0]. Any bytes have a description: a fault is a word that starts with BAD.
 */
public final class Describer {
  /** Prints addresses and labels as they are. */
  public static final Describer PLAIN =
      new Describer(IpAddress::toString, Integer::toString, List.of());

  final Function<IpAddress, String> addressNames;
  final IntFunction<String> labelNames;
  final List<NextCsid> csids;

  private Describer(
      Function<IpAddress, String> addressNames,
      IntFunction<String> labelNames,
      List<NextCsid> csids) {
    this.addressNames = addressNames;
    this.labelNames = labelNames;
    this.csids = csids;
  }

  public Describer withAddressNames(Function<IpAddress, String> names) {
    return new Describer(names, labelNames, csids);
  }

  public Describer withLabelNames(IntFunction<String> names) {
    return new Describer(addressNames, names, csids);
  }

  /** With these, the checksum of a packet that is bound for a container can be judged. */
  public Describer withCsids(Collection<NextCsid> known) {
    return new Describer(addressNames, labelNames, List.copyOf(known));
  }

  /** Describes a frame. Its own MAC addresses are left out, unless it carries nothing known. */
  public String frame(Bytes frame) {
    return new Description(this).of(description -> description.ethernet(frame, false));
  }

  /** Describes an IP packet. */
  public String packet(Bytes packet) {
    return new Description(this).of(description -> description.ip(packet));
  }
}
