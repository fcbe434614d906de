package dev.segue.p4src;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** What {@code p4src/compile} wrote. Each call reads the class path afresh. */
public final class CompiledProgram {
  private CompiledProgram() {}

  /** The v1model program's P4Info, in protobuf's binary form. */
  public static byte[] bmv2P4Info() {
    return read("bmv2/segue.p4info.binpb");
  }

  /** The v1model program as bmv2 loads it: P4Runtime's device configuration. */
  public static byte[] bmv2Json() {
    return read("bmv2/segue.json");
  }

  /** The Tofino program's P4Info, in protobuf's binary form. */
  public static byte[] tofinoP4Info() {
    return read("tofino/segue.p4info.binpb");
  }

  /** The SHA-256, in hex, of the P4Info followed by the JSON. It names this build. */
  public static String bmv2Hash() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(bmv2P4Info());
      return HexFormat.of().formatHex(digest.digest(bmv2Json()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  private static byte[] read(String name) {
    try (InputStream in = CompiledProgram.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException(name + " is missing from the class path: rebuild Segue");
      }
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
