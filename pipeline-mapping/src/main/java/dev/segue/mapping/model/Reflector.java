package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.IpPrefix;
import java.time.Duration;

/**
 * A node's S-BFD reflector (RFC 7880, 7.2).
 *
 * @param sources the initiators that it answers; {@code ::/0} unless the file narrows it
 */
public record Reflector(
    long discriminator,
    Placement placement,
    Duration requiredMinRx,
    ImmutableList<IpPrefix> sources,
    boolean adminDown) {
  public enum Placement {
    SWITCH,
    CONTROLLER
  }
}
