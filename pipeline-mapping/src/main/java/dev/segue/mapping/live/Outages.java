package dev.segue.mapping.live;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Link;

/** The links and nodes that are down, by name: all that shortest paths depend on. */
public record Outages(ImmutableSet<String> links, ImmutableSet<String> nodes) {
  public static final Outages NONE = new Outages(ImmutableSet.of(), ImmutableSet.of());

  /** Whether the link and both its nodes are up. */
  public boolean carries(Link link) {
    return (links.isEmpty() || !links.contains(link.name()))
        && !nodes.contains(link.a().node())
        && !nodes.contains(link.b().node());
  }
}
