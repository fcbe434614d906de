package dev.segue.cli.internal.options;

import com.google.common.net.HostAndPort;
import dev.segue.cli.internal.commandline.CommandException;
import java.net.InetSocketAddress;

/** Reads an option's {@code HOST:PORT}. */
public final class HostPortParser {
  private HostPortParser() {}

  /** An empty host means loopback. */
  public static InetSocketAddress parse(String option, String text, int defaultPort) {
    HostAndPort parts;
    try {
      parts = HostAndPort.fromString(text).requireBracketsForIPv6();
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          "%1$s takes HOST:PORT, such as 127.0.0.1:%2$d or [::1]:%2$d, not '%3$s'"
              .formatted(option, defaultPort, text));
    }
    InetSocketAddress address =
        new InetSocketAddress(parts.getHost(), parts.getPortOrDefault(defaultPort));
    if (address.isUnresolved()) {
      throw CommandException.badInput(option + ": there is no host '" + parts.getHost() + "'");
    }
    return address;
  }
}
