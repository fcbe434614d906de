package dev.segue.mapping.model;

import com.google.common.hash.Hashing;
import dev.segue.packets.address.MacAddress;
import java.nio.charset.StandardCharsets;

/** Locally administered MAC addresses that depend only on a name, so that no edit moves them. */
public final class Macs {
  private Macs() {}

  /** 02, three bytes for the node, and the port's number. */
  public static MacAddress of(Port port) {
    return new MacAddress(0x02L << 40 | (hash(port.node()) & 0xff_ffff) << 16 | port.number());
  }

  /** 06 and five bytes for a host or a service. */
  public static MacAddress of(String name) {
    return new MacAddress(0x06L << 40 | (hash(name) & 0xff_ffff_ffffL));
  }

  private static long hash(String name) {
    return Hashing.farmHashFingerprint64().hashString(name, StandardCharsets.UTF_8).asLong();
  }
}
