package dev.segue.verifier.internal.fabric;

import dev.segue.mapping.model.Link;
import dev.segue.simulator.testbed.End;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One direction of a link, from a node's port, a host or a service instance. */
public final class Cable {
  final int id;
  private final End from;
  private final End to;
  private final Optional<Link> link;
  boolean down;

  /** The longest frame that has been put on it, and so one that its sender's MTU allows. */
  int longestFrame;

  /** The switch that it leads to, if it does. */
  @Nullable NodeSwitch into;

  Cable(int id, End from, End to, Optional<Link> link) {
    this.id = id;
    this.from = from;
    this.to = to;
    this.link = link;
  }

  public int id() {
    return id;
  }

  public End from() {
    return from;
  }

  public End to() {
    return to;
  }

  /** Empty unless it joins two nodes. */
  public Optional<Link> link() {
    return link;
  }
}
