package dev.segue.mapping.model;

/** A node's port, by the number that the network file gives it. */
public record Port(String node, int number) implements Comparable<Port> {
  @Override
  public int compareTo(Port other) {
    int order = node.compareTo(other.node);
    return order != 0 ? order : Integer.compare(number, other.number);
  }

  @Override
  public String toString() {
    return node + ":" + number;
  }
}
