package dev.segue.cli.internal.commandline;

import java.util.logging.Level;
import java.util.logging.Logger;

/** What is logged to standard error. A {@code -D} flag overrides each setting of slf4j-simple. */
public final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  /** Apart, since java.util.logging takes long to start and only gRPC uses it. */
  private static final class Grpc {
    // Held here, because a logger that nothing refers to forgets its level.
    static final Logger ALL = Logger.getLogger("io.grpc");
    static final Logger SERVER =
        Logger.getLogger("io.grpc.netty.shaded.io.grpc.netty.NettyServerHandler");
  }

  private Logging() {}

  public static void configure(boolean verbose) {
    set("defaultLogLevel", "warn");
    set("log.dev.segue", verbose ? "debug" : "info");
    // It warns when the machine has no MAC address, which it wants only to name connections.
    set("log.io.grpc.netty.shaded.io.netty.util.internal.MacAddressUtil", "error");
    // They log a trace at each attempt to reconnect; the controller says it in one line.
    set("log.org.apache.curator", verbose ? "warn" : "off");
    set("log.org.apache.zookeeper", verbose ? "warn" : "off");
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    set("showThreadName", String.valueOf(verbose));
    set("showLogName", "false");
  }

  /** gRPC logs a trace when a peer speaks something else, or vanishes in the middle of a write. */
  public static void configureGrpc(boolean verbose) {
    Grpc.ALL.setLevel(Level.WARNING);
    Grpc.SERVER.setLevel(verbose ? Level.WARNING : Level.SEVERE);
  }

  /** For a command that prints the controller's events itself. Call it before making one. */
  public static void onlyErrorsUnlessVerbose() {
    System.getProperties().replace(PREFIX + "log.dev.segue", "info", "error");
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent(PREFIX + key, value);
  }
}
