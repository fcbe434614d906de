package dev.segue.mapping.model;

import java.util.Optional;

/**
 * A policy's choice among a service's instances. The draft gives it no encoding; Segue's is the low
 * 16 bits of the proxy SID: the instance in bits 0 to 7, exclusive use in bit 8 and the second
 * choice in bits 12 and 13. Argument 0 has no preference.
 *
 * @param instance the preferred instance's {@link Service.Instance#number}
 * @param exclusive whether all other traffic stays off that instance
 */
public record Affinity(int instance, boolean exclusive, SecondChoice secondChoice) {
  public static final int BITS = 16;
  public static final int MAX_INSTANCE = 0xff;

  /** Where flows go while the preferred instance is down or overloaded. */
  public enum SecondChoice {
    /** Any shared instance. */
    ANY(0),
    /** Only a shared instance that has every attribute of the preferred one. */
    SAME_ATTRIBUTES(1),
    /** No other instance: the SID's protection methods apply. */
    NONE(2);

    private final int code;

    SecondChoice(int code) {
      this.code = code;
    }
  }

  public int argument() {
    return secondChoice.code << 12 | (exclusive ? 1 << 8 : 0) | instance;
  }

  /** Empty for argument 0, and for one that is not of this encoding. */
  public static Optional<Affinity> ofArgument(long argument) {
    for (SecondChoice choice : SecondChoice.values()) {
      Affinity affinity =
          new Affinity((int) (argument & MAX_INSTANCE), (argument & 1 << 8) != 0, choice);
      if (affinity.instance != 0 && affinity.argument() == argument) {
        return Optional.of(affinity);
      }
    }
    return Optional.empty();
  }
}
