package dev.segue.mapping.model;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;
import java.util.List;

/** An SRv6 SID, with its argument if it has one, or an MPLS label. One list never mixes them. */
public sealed interface Segment {
  record Srv6(Ip6Address address) implements Segment {
    @Override
    public String toString() {
      return address.toString();
    }
  }

  record Mpls(int label) implements Segment {
    @Override
    public String toString() {
      return Integer.toString(label);
    }
  }

  /** The addresses of an SRv6 list. */
  static ImmutableList<Ip6Address> addresses(List<Segment> segments) {
    return segments.stream().map(each -> ((Srv6) each).address()).collect(toImmutableList());
  }

  /** The labels of an SR-MPLS list. */
  static ImmutableList<Integer> labels(List<Segment> segments) {
    return segments.stream().map(each -> ((Mpls) each).label()).collect(toImmutableList());
  }
}
