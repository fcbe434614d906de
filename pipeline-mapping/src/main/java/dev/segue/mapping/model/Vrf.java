package dev.segue.mapping.model;

/** A routing table. Its id is the same on every node, and only the global one holds SIDs. */
public record Vrf(String name, int id) {
  public static final Vrf GLOBAL = new Vrf("global", 0);

  public boolean isGlobal() {
    return id == 0;
  }
}
