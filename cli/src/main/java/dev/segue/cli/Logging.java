package dev.segue.cli;

/** Settings of slf4j-simple, which logs to standard error. A {@code -D} flag overrides each. */
final class Logging {
  private static final String PREFIX = "org.slf4j.simpleLogger.";

  private Logging() {}

  static void configure(boolean verbose) {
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

  /** For a command that prints the controller's events itself. Call it before making one. */
  static void onlyErrorsUnlessVerbose() {
    System.getProperties().replace(PREFIX + "log.dev.segue", "info", "error");
  }

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent(PREFIX + key, value);
  }
}
