package dev.segue.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Headless Chromium, driven over W3C WebDriver. Name resolution is turned off, so it reaches only
 * loopback.
 */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private final HttpClient http =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final Process driver;
  private String session;

  private Browser(Process driver) {
    this.driver = driver;
  }

  /** Skips the test when there is no chromedriver, unless -Dsegue.browser=required. */
  static Browser start() throws IOException {
    Browser browser;
    try {
      browser =
          new Browser(
              new ProcessBuilder("chromedriver", "--port=0")
                  .redirectError(ProcessBuilder.Redirect.DISCARD)
                  .start());
    } catch (IOException e) {
      if ("required".equals(System.getProperty("segue.browser"))) {
        throw e;
      }
      String why = "Skipping the web pages' tests: install chromium and chromium-driver.";
      System.out.println(why);
      return abort(why);
    }
    try {
      browser.connect();
      return browser;
    } catch (IOException | RuntimeException e) {
      browser.endProcesses();
      throw e;
    }
  }

  private void connect() throws IOException {
    BufferedReader output = driver.inputReader(UTF_8);
    Matcher port =
        CompletableFuture.supplyAsync(
                () -> output.lines().map(STARTED::matcher).filter(Matcher::find).findFirst())
            .orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
            .join()
            .orElseThrow(() -> new IOException("chromedriver ended before it listened"));
    session = "http://127.0.0.1:" + port.group(1) + "/session";
    List<String> flags =
        List.of(
            "--headless",
            // Chromium will not start as root or in most containers with its sandbox on.
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--force-prefers-reduced-motion",
            "--hide-scrollbars",
            "--window-size=1360,1180");
    Map<String, ?> wanted =
        Map.of(
            "goog:chromeOptions", Map.of("args", flags),
            "goog:loggingPrefs", Map.of("browser", "SEVERE"),
            "timeouts", Map.of("implicit", TIMEOUT.toMillis() / 2));
    JsonNode made = post("", Map.of("capabilities", Map.of("alwaysMatch", wanted)));
    session += "/" + made.path("sessionId").asText();
  }

  void open(URI page) {
    post("/url", Map.of("url", page.toString()));
  }

  /** Waits until some element matches, and returns its path for other commands. */
  String await(String selector) {
    JsonNode found = post("/element", Map.of("using", "css selector", "value", selector));
    return "/element/" + found.elements().next().asText();
  }

  /** Clicks with the mouse, in the middle of the element. */
  void click(String selector) {
    String id = await(selector).substring("/element/".length());
    Map<String, ?> origin = Map.of("element-6066-11e4-a52e-4f735466cecf", id);
    List<?> steps =
        List.of(
            Map.of("type", "pointerMove", "origin", origin, "x", 0, "y", 0),
            Map.of("type", "pointerDown", "button", 0),
            Map.of("type", "pointerUp", "button", 0));
    post(
        "/actions",
        Map.of("actions", List.of(Map.of("type", "pointer", "id", "mouse", "actions", steps))));
  }

  void type(String selector, String text) {
    post(await(selector) + "/clear", Map.of());
    post(await(selector) + "/value", Map.of("text", text));
  }

  JsonNode run(String script, Object... arguments) {
    return post("/execute/sync", Map.of("script", script, "args", List.of(arguments)));
  }

  /** The text of each element that matches now. */
  List<String> texts(String selector) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].map(e => ({text: e.textContent}))";
    return run(script, selector).findValuesAsText("text");
  }

  /** What the console has logged as an error since the last call. */
  List<String> errors() {
    return post("/se/log", Map.of("type", "browser")).findValuesAsText("message");
  }

  void screenshot(Path file) throws IOException {
    String png = call(request(await("body") + "/screenshot").GET()).asText();
    Files.write(file, Base64.getMimeDecoder().decode(png));
  }

  private JsonNode post(String path, Map<String, ?> body) {
    String text = JSON.valueToTree(body).toString();
    return call(request(path).POST(HttpRequest.BodyPublishers.ofString(text)));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(session + path)).timeout(TIMEOUT);
  }

  private JsonNode call(HttpRequest.Builder request) {
    try {
      HttpResponse<String> answer =
          http.send(request.build(), HttpResponse.BodyHandlers.ofString());
      JsonNode value = JSON.readTree(answer.body()).path("value");
      if (answer.statusCode() != 200) {
        throw new IllegalStateException(value.path("message").asText());
      }
      return value;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private void endProcesses() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }

  @Override
  public void close() {
    try {
      call(request("").DELETE());
    } finally {
      endProcesses();
    }
  }
}
