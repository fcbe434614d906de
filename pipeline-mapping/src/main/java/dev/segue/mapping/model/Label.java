package dev.segue.mapping.model;

/** An SR-MPLS label. A node label means the same everywhere; others only on their node. */
public record Label(String name, String node, int value, Action action) {
  /** What the label's own node does after popping it. */
  public sealed interface Action {}

  public record Adjacency(int port) implements Action {}

  /** Other nodes forward it towards this one. */
  public record ToNode() implements Action {}

  /** Pushes an SR-MPLS policy whose headend is this node. */
  public record Binding(String policy) implements Action {}

  /** A service label. */
  public record ToVrf(Vrf vrf) implements Action {}
}
