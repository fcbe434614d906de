package dev.segue.controller.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.sun.net.httpserver.HttpExchange;
import dev.segue.controller.core.Change;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Status;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.Marks;
import java.io.IOException;
import java.net.URL;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes of the HTTP API. */
final class Api {
  private static final String ROOT = "/api/v1/";
  private static final int LONGEST_BODY = 4096;
  private static final Pattern FILE = Pattern.compile("/([a-z]+\\.(html|css|js|svg))");
  private static final Map<String, String> FILE_TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");

  record Health(String status, List<String> problems, Map<String, String> reasons) {}

  record Reloaded(
      boolean dryRun,
      String summary,
      Map<String, ? extends List<String>> updates,
      Iterable<String> removedNodes,
      Map<String, SwitchStatus.State> unwritten,
      boolean standby) {}

  /** Reloads, or throws a {@link HttpError} that says what is wrong with the network. */
  interface ReloadHandler {
    Change reload(boolean dryRun);
  }

  private final AccessControl access;
  private final Controller controller;
  private final @Nullable ReloadHandler reload;
  private final @Nullable Sandbox sandbox;
  private final Views views;
  private final Overview overview;

  Api(
      AccessControl access,
      Controller controller,
      @Nullable ReloadHandler reload,
      @Nullable Sandbox sandbox) {
    this.access = access;
    this.controller = controller;
    this.reload = reload;
    this.sandbox = sandbox;
    views = new Views(controller);
    overview = new Overview(controller, sandbox);
  }

  HttpReply answer(HttpExchange exchange) throws IOException, InterruptedException {
    String path = String.valueOf(exchange.getRequestURI().getRawPath());
    return switch (exchange.getRequestMethod()) {
      case "GET", "HEAD" -> get(path.equals("/") ? "/index.html" : path, exchange);
      case "POST" -> post(path, exchange);
      default -> {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD, POST");
        throw new HttpError(405, "use GET or POST");
      }
    };
  }

  private HttpReply get(String path, HttpExchange exchange)
      throws IOException, InterruptedException {
    Matcher file = FILE.matcher(path);
    URL resource = file.matches() ? Api.class.getResource("page/" + file.group(1)) : null;
    if (resource != null) {
      return new HttpReply(
          200, FILE_TYPES.getOrDefault(file.group(2), ""), Resources.toByteArray(resource));
    }
    access.admitReader(exchange.getRequestHeaders());
    return switch (path) {
      case "/metrics" -> Metrics.of(controller);
      case "/health" -> health(503);
      case "/health/live" -> health(200);
      case "/page/overview" -> HttpReply.json(overview.now());
      default -> {
        View view =
            Arrays.stream(View.values())
                .filter(each -> path.equals(ROOT + Words.spelling(each)))
                .findFirst()
                .orElseThrow(() -> new HttpError(404, "there is nothing to GET at this path"));
        yield HttpReply.json(views.of(view, nodeIn(exchange.getRequestURI().getRawQuery())));
      }
    };
  }

  private static Optional<String> nodeIn(@Nullable String query) {
    if (query != null && !query.matches("node=[^&]+")) {
      throw new HttpError(400, "the only parameter is node=NAME");
    }
    return Optional.ofNullable(query)
        .map(each -> URLDecoder.decode(each.substring("node=".length()), UTF_8));
  }

  private HttpReply health(int whenDegraded) {
    Status status = controller.status(SwitchStatus.class);
    List<String> problems = new ArrayList<>();
    Map<String, String> reasons = new LinkedHashMap<>();
    for (SwitchStatus each : status.all(SwitchStatus.class)) {
      if (!isHealthy(each.state())) {
        problems.add("switch " + each.node() + " is " + Words.spelling(each.state()));
        reasons.put(each.node(), each.reason());
      }
    }
    return problems.isEmpty()
        ? HttpReply.json(new Health(status.standsBy() ? "standby" : "ok", problems, reasons))
        : HttpReply.json(whenDegraded, new Health("degraded", problems, reasons));
  }

  private static boolean isHealthy(SwitchStatus.State state) {
    return switch (state) {
      case PROGRAMMED, STANDBY, ELSEWHERE -> true;
      case CONNECTING, UNREACHABLE, FAILED, PROGRAMMING, DEGRADED -> false;
    };
  }

  private HttpReply post(String path, HttpExchange exchange)
      throws IOException, InterruptedException {
    if (path.startsWith("/page/")) {
      access.admitPage(exchange.getRequestHeaders());
    } else {
      access.admitOperator(exchange.getRequestHeaders());
    }
    byte[] body = exchange.getRequestBody().readNBytes(LONGEST_BODY + 1);
    if (body.length > LONGEST_BODY) {
      throw new HttpError(413, "a body has at most " + LONGEST_BODY + " bytes");
    }
    // Ignoring ?dryRun=true would do the very thing that the caller meant to avoid.
    if (exchange.getRequestURI().getRawQuery() != null) {
      throw new HttpError(400, "a POST takes its parameters in the body");
    }
    try {
      return switch (path) {
        case ROOT + "reload" -> reload(Json.read(body, "dryRun").bool("dryRun").orElse(false));
        case ROOT + "services" -> mark(Json.read(body, "service", "instance", "drained", "health"));
        case "/page/fault" -> fault(Json.read(body, "name", "failed"));
        case "/page/trace" -> trace(Json.read(body, "from", "to", "size"));
        default -> throw new HttpError(404, "there is nothing to POST to at this path");
      };
    } catch (IllegalArgumentException e) {
      throw new HttpError(400, String.valueOf(e.getMessage()));
    }
  }

  private HttpReply reload(boolean dryRun) {
    if (reload == null) {
      throw new HttpError(409, "this controller has no network file to read again");
    }
    Change change = reload.reload(dryRun);
    return HttpReply.json(
        new Reloaded(
            dryRun,
            change.summary(),
            change.lines(),
            change.removedNodes(),
            change.unwritten(),
            dryRun ? controller.status().standsBy() : change.standby()));
  }

  private HttpReply mark(Json request) {
    String service = request.requiredText("service");
    String instance = request.text("instance").orElse(null);
    Optional<Boolean> drained = request.bool("drained");
    Optional<Marks.Health> health = request.text("health").map(Api::healthNamed);
    if (drained.isEmpty() && health.isEmpty()) {
      throw new HttpError(400, "give 'drained', 'health' or both");
    }
    drained.ifPresent(value -> controller.drain(service, instance, value));
    health.ifPresent(value -> controller.setHealth(service, instance, value));
    return HttpReply.json(views.instances(service, instance));
  }

  private static Marks.Health healthNamed(String name) {
    return Arrays.stream(Marks.Health.values())
        .filter(each -> Words.spelling(each).equals(name))
        .findFirst()
        .orElseThrow(() -> new HttpError(400, "'health' must be up, overloaded or down"));
  }

  private HttpReply fault(Json request) {
    boolean failed = request.bool("failed").orElseThrow(() -> Json.missing("failed"));
    sandbox().setFailed(request.requiredText("name"), failed);
    return HttpReply.json(Map.of("faults", sandbox().faults()));
  }

  private HttpReply trace(Json request) throws InterruptedException {
    int size = request.integer("size").orElseThrow(() -> Json.missing("size"));
    return HttpReply.json(
        sandbox().trace(request.requiredText("from"), request.requiredText("to"), size));
  }

  private Sandbox sandbox() {
    if (sandbox == null) {
      throw new HttpError(409, "only a simulated network can be failed or traced from the page");
    }
    return sandbox;
  }
}
