package dev.segue.cli.internal.options;

import static dev.segue.cli.internal.commandline.CommandException.badInput;

import com.beust.jcommander.Parameter;
import com.google.common.net.HostAndPort;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.p4rt.session.ClientTls;
import dev.segue.p4rt.session.P4RuntimeClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The switch that {@code segue conform} tests: a bmv2 that it starts, or one of the user's. */
public final class ConformTarget {
  private static final String OWN_BMV2 = "bmv2";

  @Parameter(
      names = "--target",
      placeholder = "bmv2|HOST:PORT",
      description = "A simple_switch_grpc from PATH (the default), or a switch that is listening")
  String name = OWN_BMV2;

  @Parameter(names = "--yes", description = "Erase the switch at HOST:PORT without asking")
  boolean confirmed;

  @Parameter(
      names = "--device-id",
      placeholder = "N",
      description = "That switch's P4Runtime device id (default 1)")
  @Nullable Long deviceId;

  @Parameter(
      names = "--tls-ca",
      placeholder = "FILE",
      description = "Reach it over TLS, trusting these certificates")
  @Nullable String ca;

  @Parameter(
      names = "--tls-cert",
      placeholder = "FILE",
      description = "A client certificate, for mutual TLS")
  @Nullable String certificate;

  @Parameter(names = "--tls-key", placeholder = "FILE", description = "That certificate's key")
  @Nullable String key;

  public boolean isOwnBmv2() {
    return name.equalsIgnoreCase(OWN_BMV2);
  }

  public void check() {
    if (isOwnBmv2()) {
      if (deviceId != null || usesTls()) {
        throw badInput("--device-id and the TLS options are for --target HOST:PORT");
      }
      return;
    }
    // The port is required, so that a misspelt "bmv2" is not taken for a host to erase.
    if (!hasPort()) {
      throw badInput(
          "--target takes bmv2 or HOST:PORT, such as 127.0.0.1:9559, not '" + name + "'");
    }
    if ((certificate == null) != (key == null)) {
      throw badInput("--tls-cert and --tls-key go together");
    }
    try {
      // This validates the TLS files. A client with no election id connects only at its first read.
      client().connect().close();
    } catch (IllegalArgumentException e) {
      throw badInput(String.valueOf(e.getMessage()));
    }
  }

  private boolean hasPort() {
    try {
      HostAndPort address = HostAndPort.fromString(name);
      return address.hasPort() && !address.getHost().isEmpty();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  /** Throws unless Segue starts the switch itself, or the user agrees to have it erased. */
  public void confirm(Terminal terminal) throws IOException {
    if (isOwnBmv2() || confirmed) {
      return;
    }
    String warning =
        "this replaces the pipeline of the switch at " + name + " and erases its tables";
    if (!terminal.interactive()) {
      throw badInput(warning + "; add --yes to go ahead");
    }
    terminal.err().print("Warning: " + warning + ". Type yes to go ahead: ");
    terminal.err().flush();
    String answer = terminal.in().readLine();
    if (answer == null || !answer.strip().equalsIgnoreCase("yes")) {
      throw badInput("not confirmed, so nothing was changed");
    }
  }

  public P4RuntimeClient.Builder client() {
    return P4RuntimeClient.builder(name, Objects.requireNonNullElse(deviceId, 1L))
        .tls(usesTls() ? new ClientTls(path(ca), path(certificate), path(key), null) : null);
  }

  private boolean usesTls() {
    return ca != null || certificate != null || key != null;
  }

  private static @Nullable Path path(@Nullable String file) {
    return file == null ? null : Path.of(file);
  }
}
