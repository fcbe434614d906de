package dev.segue.cli;

import java.util.logging.Level;
import java.util.logging.Logger;

/** What is logged to standard error. A {@code -D} flag overrides each setting of slf4j-simple. */
final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  // Held here, because a logger that nothing refers to forgets its level.
  private static final Logger GRPC = Logger.getLogger("io.grpc");
  private static final Logger GRPC_SERVER =
      Logger.getLogger("io.grpc.netty.shaded.io.grpc.netty.NettyServerHandler");

  private Logging() {}

  static void configure(boolean verbose) {
    set("defaultLogLevel", "warn");
    set("log.dev.segue", verbose ? "debug" : "info");
    // It warns when the machine has no MAC address, which it wants only to name connections.
    set("log.io.grpc.netty.shaded.io.netty.util.internal.MacAddressUtil", "error");
    // They log a trace at each attempt to reconnect; the controller says it in one line.
    set("log.org.apache.curator", verbose ? "warn" : "off");
    set("log.org.apache.zookeeper", verbose ? "warn" : "off");
    // gRPC logs a trace when a peer speaks something else, or vanishes in the middle of a write.
    GRPC.setLevel(Level.WARNING);
    GRPC_SERVER.setLevel(verbose ? Level.WARNING : Level.SEVERE);
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    set("showThreadName", String.valueOf(verbose));
    set("showLogName", "false");
  }

  /** For a command that prints the controller's events itself. Call it before making one. */
  static void onlyErrorsUnlessVerbose() {
    System.getProperties().replace(PREFIX + "log.dev.segue", "info", "error");
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent(PREFIX + key, value);
  }
}
