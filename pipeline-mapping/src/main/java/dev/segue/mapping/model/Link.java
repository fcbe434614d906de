package dev.segue.mapping.model;

import com.google.common.collect.ImmutableSortedSet;
import java.util.Optional;

/**
 * A link between two nodes, with {@code a} sorting before {@code b}.
 *
 * @param mtu the largest IP packet
 * @param liveness empty when the link is not probed and always counts as up
 * @param srlgs the names of its shared-risk link groups: the links of one group can fail together
 */
public record Link(
    Port a,
    Port b,
    int metric,
    int mtu,
    Optional<Liveness> liveness,
    ImmutableSortedSet<String> srlgs) {
  /** A link in no shared-risk group. */
  public Link(Port a, Port b, int metric, int mtu, Optional<Liveness> liveness) {
    this(a, b, metric, mtu, liveness, ImmutableSortedSet.of());
  }

  /** The end that is not {@code end}. */
  public Port other(Port end) {
    return end.equals(a) ? b : a;
  }

  /** As in {@code B:2-C:1}. */
  public String name() {
    return a + "-" + b;
  }
}
