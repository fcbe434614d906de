package dev.segue.cli.internal.commandline;

import java.util.logging.Level;
import java.util.logging.Logger;

/** What is logged to standard error. A {@code -D} flag overrides each setting of slf4j-simple. */
public final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  /** A class of its own, so that java.util.logging, which is slow to start, loads only for gRPC. */
  private static final class Grpc {
    // Held here, because an unreferenced logger is garbage-collected and loses its level.
    static final Logger ALL = Logger.getLogger("io.grpc");
    static final Logger SERVER =
        Logger.getLogger("io.grpc.netty.shaded.io.grpc.netty.NettyServerHandler");
  }

  private Logging() {}

  public static void configure(boolean verbose) {
    set("defaultLogLevel", "warn");
    set("log.dev.segue", verbose ? "debug" : "info");
    // Netty warns when the machine has no MAC address, which it uses only in connection ids.
    set("log.io.grpc.netty.shaded.io.netty.util.internal.MacAddressUtil", "error");
    // These log a stack trace at each attempt to reconnect. The controller logs one line instead.
    set("log.org.apache.curator", verbose ? "warn" : "off");
    set("log.org.apache.zookeeper", verbose ? "warn" : "off");
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    set("showThreadName", String.valueOf(verbose));
    set("showLogName", "false");
  }

  /**
   * Hides the stack traces that gRPC logs when a peer uses another protocol, or disconnects during
   * a write.
   */
  public static void configureGrpc(boolean verbose) {
    Grpc.ALL.setLevel(Level.WARNING);
    Grpc.SERVER.setLevel(verbose ? Level.WARNING : Level.SEVERE);
  }

  /**
   * For a command that prints the controller's events itself. Call it before creating the
   * controller.
   */
  public static void onlyErrorsUnlessVerbose() {
    System.getProperties().replace(PREFIX + "log.dev.segue", "info", "error");
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent(PREFIX + key, value);
  }
}
