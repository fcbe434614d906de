package dev.segue.mapping.model;

import java.nio.file.Path;
import java.util.Optional;

/** Where a node's switch listens. Paths are resolved against the network file's folder. */
public record P4RuntimeEndpoint(String host, int port, long deviceId, Optional<Tls> tls) {
  /**
   * TLS to a switch; mutual when it has a certificate, and then it has a key too.
   *
   * @param ca the authorities to trust, or empty for the JVM's
   * @param serverName the name to verify, or empty for the host's
   */
  public record Tls(
      Optional<Path> ca,
      Optional<Path> certificate,
      Optional<Path> key,
      Optional<String> serverName) {}

  /** {@code HOST:PORT}, with an IPv6 host in brackets. */
  public String address() {
    return (host.indexOf(':') >= 0 ? "[" + host + "]" : host) + ":" + port;
  }
}
