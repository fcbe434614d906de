package dev.segue.cli.internal.options;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.net.InetAddresses;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.controller.status.StatusServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options of a command that talks to a running controller, and the calls that it makes. */
public final class ControllerClient {
  private static final int CONNECT_MILLIS = 5_000;
  private static final int ANSWER_MILLIS = 300_000;

  @Parameter(
      names = "--controller",
      placeholder = "HOST:PORT",
      description = "The controller's status API (SEGUE_CONTROLLER, or else 127.0.0.1:8986)")
  private String controller =
      Objects.requireNonNullElse(
          System.getenv("SEGUE_CONTROLLER"), "127.0.0.1:" + StatusServer.DEFAULT_PORT);

  @ParametersDelegate private TokenOption token = new TokenOption();

  /** The controller has refused its network file. The message has a line for each error. */
  public static final class FileRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    FileRefusedException(String message) {
      super(message);
    }
  }

  public JsonNode get(String route) throws IOException {
    return call(route, null);
  }

  public JsonNode post(String route, Map<String, ?> body) throws IOException {
    return call(route, body);
  }

  private JsonNode call(String route, @Nullable Map<String, ?> body) throws IOException {
    // Accept the status page's URL too, since that is the address that users have.
    String where = controller.replaceAll("^http://|/$", "");
    InetSocketAddress address =
        HostPortParser.parse("--controller", where, StatusServer.DEFAULT_PORT);
    String host = InetAddresses.toUriString(address.getAddress());
    URI uri = URI.create("http://" + host + ":" + address.getPort() + "/api/v1/" + route);
    Optional<String> secret = token.read();
    ObjectMapper json = new ObjectMapper();
    HttpURLConnection http = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    http.setConnectTimeout(CONNECT_MILLIS);
    http.setReadTimeout(ANSWER_MILLIS);
    http.setInstanceFollowRedirects(false);
    secret.ifPresent(value -> http.setRequestProperty("Authorization", "Bearer " + value));
    try {
      if (body != null) {
        http.setDoOutput(true);
        http.setRequestProperty("Content-Type", "application/json");
        try (OutputStream out = http.getOutputStream()) {
          out.write(json.writeValueAsBytes(body));
        }
      }
      int status = http.getResponseCode();
      if (status == 401) {
        throw CommandException.badInput(
            "the controller's token is missing or wrong; give --token-file or SEGUE_TOKEN");
      }
      if (!"application/json".equals(http.getContentType())) {
        throw CommandException.unreachable(
            "what answers at " + where + " is not a Segue controller");
      }
      try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
        return requireSuccess(
            status, json.readTree(in == null ? InputStream.nullInputStream() : in));
      }
    } catch (IOException e) {
      throw CommandException.unreachable(
          "no controller answers at %s (%s); start 'segue run', or give --controller"
              .formatted(where, e.getMessage()));
    } finally {
      http.disconnect();
    }
  }

  private static JsonNode requireSuccess(int status, JsonNode answer) {
    String error = answer.path("error").asText("HTTP status " + status);
    if (status == 200) {
      return answer;
    } else if (status == 422) {
      throw new FileRefusedException(error);
    }
    throw status / 100 == 4
        ? CommandException.badInput(error)
        : CommandException.unreachable(error);
  }
}
