package dev.segue.controller.status;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.segue.controller.core.Change;
import dev.segue.controller.core.Controller;
import dev.segue.mapping.yaml.InvalidFileException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A controller's status page, API, metrics and health endpoint, over HTTP. */
public final class StatusServer implements AutoCloseable {
  public static final int DEFAULT_PORT = 8986;

  private static final Logger LOG = LoggerFactory.getLogger(StatusServer.class);
  private static final int THREADS = 8;
  private static final int MOST_CONNECTIONS = 128;
  private static final int SHORTEST_TOKEN = 16;
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  static {
    // The JDK's server has no other way to set these. A slow sender must not keep a thread.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "300");
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "" + MOST_CONNECTIONS);
  }

  /** Applies the network file again, or says what that would write. */
  public interface Reload {
    Change reload(boolean dryRun) throws InvalidFileException;
  }

  private final HttpServer server;
  private final AccessControl access;
  private boolean started;
  private final ExecutorService workers =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MOST_CONNECTIONS),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-status-%d").build());

  private StatusServer(HttpServer server, AccessControl access) {
    this.server = server;
    this.access = access;
  }

  /**
   * Takes the address, so that a clash is found before any switch is touched.
   *
   * @param token what every request must bear; null is allowed on loopback alone
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static StatusServer bind(InetSocketAddress address, @Nullable String token)
      throws IOException {
    checkArgument(
        token != null || address.getAddress().isLoopbackAddress(),
        "the status API needs a token on any address but loopback");
    checkArgument(
        token == null || token.matches("[!-~]{" + SHORTEST_TOKEN + ",}"),
        "a token needs at least %s printable ASCII characters, and no spaces",
        SHORTEST_TOKEN);
    return new StatusServer(HttpServer.create(address, 0), new AccessControl(token));
  }

  /** Starts to answer. Until then the address is held, and requests wait. */
  public synchronized void serve(
      Controller controller, @Nullable Reload reload, @Nullable Sandbox sandbox) {
    Api api = new Api(access, controller, reload == null ? null : handlerOf(reload), sandbox);
    server.createContext("/", exchange -> answer(api, exchange));
    server.setExecutor(workers);
    server.start();
    started = true;
  }

  /** The page's address. */
  public URI uri() {
    InetSocketAddress bound = server.getAddress();
    InetAddress host =
        bound.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : bound.getAddress();
    return URI.create("http://" + InetAddresses.toUriString(host) + ":" + bound.getPort() + "/");
  }

  @Override
  public synchronized void close() {
    if (!started) {
      // Only its dispatcher releases the JDK server's socket.
      server.start();
      started = true;
    }
    server.stop(0);
    workers.shutdownNow();
  }

  /**
   * The released signature of {@link Reload} names the file reader's exception. This keeps it out
   * of {@link Api}.
   */
  private static Api.ReloadHandler handlerOf(Reload reload) {
    return dryRun -> {
      try {
        return reload.reload(dryRun);
      } catch (InvalidFileException e) {
        throw new HttpError(422, String.valueOf(e.getMessage()));
      }
    };
  }

  private static void answer(Api api, HttpExchange exchange) throws IOException {
    try (exchange) {
      HttpReply reply = replyTo(api, exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.contentType());
      headers.set("Content-Security-Policy", CONTENT_POLICY);
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Cross-Origin-Resource-Policy", "same-origin");
      headers.set("Cache-Control", "no-store");
      if (reply.status() == 401) {
        headers.set("WWW-Authenticate", "Bearer");
      }
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(reply.status(), head ? -1 : reply.body().length);
      if (!head) {
        exchange.getResponseBody().write(reply.body());
      }
    }
  }

  private static HttpReply replyTo(Api api, HttpExchange exchange) throws IOException {
    try {
      return api.answer(exchange);
    } catch (HttpError e) {
      return error(e.status, e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return error(503, "the controller is stopping");
    } catch (IllegalStateException e) {
      return error(503, e.getMessage());
    } catch (RuntimeException e) {
      LOG.error("the status API failed; please report it with this trace", e);
      return error(500, "internal error; the controller's log has more");
    }
  }

  private static HttpReply error(int status, @Nullable String message) {
    return HttpReply.json(status, Map.of("error", String.valueOf(message)));
  }
}
