package dev.segue.mapping.bindings;

/**
 * Indexes {@code Counters.FALLBACKS}. It is not generated, because P4Info holds only the enums of
 * keys, parameters and packet headers. The packet cases check its values against bmv2.
 */
public enum Fallback {
  RELAY_UNMAPPED(0),
  REPLY_ROUTED(1),
  POLICY_ROUTED(2);

  private final int value;

  Fallback(int value) {
    this.value = value;
  }

  public int value() {
    return value;
  }
}
