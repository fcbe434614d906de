package dev.segue.mapping.routing;

import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Sid;
import java.util.Collection;
import java.util.List;

/**
 * The nodes that a prefix leads to: the nearest of {@code active}, or while none of those can be
 * reached, the nearest of {@code standby}.
 */
public record Destination(ImmutableSortedSet<String> active, ImmutableSortedSet<String> standby) {
  public static Destination of(String node) {
    return of(List.of(node));
  }

  static Destination of(Collection<String> nodes) {
    return new Destination(ImmutableSortedSet.copyOf(nodes), ImmutableSortedSet.of());
  }

  /** For the owners of one SID. */
  public static Destination ofOwners(Collection<Sid> owners) {
    ImmutableSortedSet.Builder<String> active = ImmutableSortedSet.naturalOrder();
    ImmutableSortedSet.Builder<String> standby = ImmutableSortedSet.naturalOrder();
    owners.forEach(sid -> (sid.standby() ? standby : active).add(sid.node()));
    return new Destination(active.build(), standby.build());
  }

  @Override
  public String toString() {
    String nearest = active.size() == 1 ? active.first() : String.join(",", active);
    return standby.isEmpty() ? nearest : nearest + " or " + String.join(",", standby);
  }
}
