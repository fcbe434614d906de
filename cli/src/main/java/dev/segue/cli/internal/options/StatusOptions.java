package dev.segue.cli.internal.options;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.status.StatusServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options of a command that serves the status page and API. */
public final class StatusOptions {
  @Parameter(
      names = "--status",
      placeholder = "HOST:PORT|off",
      description =
          "Where to serve the status page, API and metrics (127.0.0.1:8986); port 0 picks a free"
              + " one")
  private @Nullable String listen;

  @ParametersDelegate private TokenOption token = new TokenOption();

  public boolean isGiven() {
    return listen != null;
  }

  /** Binds the server and prints its URL. Empty for {@code --status off}. */
  public Optional<StatusServer> bind(Terminal terminal) throws IOException {
    if ("off".equals(listen)) {
      return Optional.empty();
    }
    String secret = token.read().orElse(null);
    InetSocketAddress address =
        HostPortParser.parse(
            "--status", listen == null ? "127.0.0.1" : listen, StatusServer.DEFAULT_PORT);
    StatusServer server;
    try {
      server = StatusServer.bind(address, secret);
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(
          e.getMessage() + (secret == null ? "; give --token-file or SEGUE_TOKEN" : ""));
    } catch (IOException e) {
      if (listen != null) {
        throw CommandException.badInput("cannot listen on " + listen + ": " + e.getMessage());
      }
      // The default port is in use, perhaps by another controller. Run anyway, on a free port.
      server = StatusServer.bind(new InetSocketAddress(address.getAddress(), 0), secret);
      terminal
          .err()
          .printf(
              "segue: warning: port %d is taken; other commands need --controller %s%n",
              StatusServer.DEFAULT_PORT, server.uri().getAuthority());
    }
    terminal.err().println("Status page: " + server.uri());
    return Optional.of(server);
  }
}
