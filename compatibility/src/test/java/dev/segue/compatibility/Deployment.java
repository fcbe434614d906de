package dev.segue.compatibility;

import static com.google.common.collect.MoreCollectors.onlyElement;
import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Streams;
import com.google.common.io.Closer;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.packets.address.IpAddress;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Message;
import dev.segue.simulator.testbed.Testbed;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** The switches of fixtures/network.yaml in this JVM, and {@code segue run} in another. */
final class Deployment implements AutoCloseable {
  static final Path FIXTURES = Release.ROOT.resolve("compatibility/fixtures");

  private static final HttpClient HTTP = HttpClient.newHttpClient();

  final Testbed testbed;

  private final Path file;
  private final Closer closer = Closer.create();
  private SegueProcess controller;
  private String statusAddress;

  /** Starts the switches, with no pipeline. */
  Deployment(Path file, SwitchKind kind) throws Exception {
    this.file = file;
    testbed = Testbed.start(NetworkFile.read(file).network(), kind, false);
    closer.register(testbed::close);
  }

  Set<String> nodes() {
    return testbed.network().nodes().keySet();
  }

  /** The words of a command, followed by the flags that say where the switches are. */
  Object[] withSwitches(Object... words) {
    Stream<String> flags =
        nodes().stream().map(node -> "--switch=" + node + "=" + testbed.switchOf(node).target());
    return Stream.concat(Stream.of(words), flags).toArray();
  }

  /** The words of a command, followed by the flag that says where the controller is. */
  Object[] withController(Object... words) {
    return Stream.concat(Stream.of(words), Stream.of("--controller=" + statusAddress)).toArray();
  }

  /** Returns once the switches are programmed, and every kind of probe has been answered. */
  SegueProcess startController(String... flags) throws Exception {
    List<Object> words = new ArrayList<>(List.of("run", file, "--status=127.0.0.1:0"));
    words.addAll(List.of(flags));
    controller = new SegueProcess(withSwitches(words.toArray()));
    closer.register(controller::close);
    statusAddress = controller.awaitOutput("http://(127\\.0\\.0\\.1:\\d+)/");
    awaitAll("switches", "switches", "programmed");
    awaitLinksAndSessions();
    await(
        "each service instance to answer a probe",
        () ->
            rows("services", "services").stream()
                .allMatch(row -> row.path("received").asLong() > 0));
    return controller;
  }

  /**
   * Drains an instance, marks another, makes two relay mappings and moves a policy to its backup.
   */
  void createLiveState() throws Exception {
    SegueProcess.run(0, withController("service", "Firewall/drained", "drain"));
    SegueProcess.run(0, withController("service", "Firewall/marked", "overloaded"));
    // C's source comes first. A controller that lost the mappings would number A's source 1.
    path("H2", "10.0.1.2");
    path("H1", "10.2.3.1");
    testbed.fail("A:1");
    await("the failover", () -> activePath().equals("backup"));
    testbed.restore("A:1");
    awaitLinksAndSessions();
  }

  /** What {@link #createLiveState} changes, as the controller reports it. */
  List<String> liveState() throws Exception {
    List<String> lines = new ArrayList<>(List.of("policy protected is on " + activePath()));
    for (JsonNode row : rows("services", "services")) {
      lines.add(
          "instance %s is %s, and drained is %s"
              .formatted(
                  row.path("instance").asText(), row.path("state").asText(), row.path("drained")));
    }
    for (JsonNode row : rows("relay", "mappings")) {
      lines.add(
          "relay argument %s stands for %s"
              .formatted(row.path("argument"), row.path("upstreamSource").asText()));
    }
    return lines.stream().sorted().toList();
  }

  /**
   * Sends packets until one arrives, and returns the nodes and service instances that it passed.
   */
  List<String> path(String host, String destination) throws Exception {
    Message message = Message.to(IpAddress.parse(destination));
    try (Flow flow = testbed.host(host).startFlow(message, Duration.ofMillis(50))) {
      await("a packet from " + host + " to " + destination, () -> flow.latest().isPresent());
      return flow.latest().orElseThrow().path();
    }
  }

  /** One list of the answer to {@code GET /api/v1/WHAT}. */
  List<JsonNode> rows(String what, String list) throws Exception {
    HttpResponse<String> answer = get("/api/v1/" + what);
    assertWithMessage("GET /api/v1/%s", what).that(answer.statusCode()).isEqualTo(200);
    return Streams.stream(new ObjectMapper().readTree(answer.body()).path(list)).toList();
  }

  HttpResponse<String> get(String path) throws Exception {
    return send(request(path).GET());
  }

  HttpResponse<String> post(String path, String json) throws Exception {
    return send(
        request(path)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(json)));
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }

  private String activePath() throws Exception {
    return rows("policies", "policies").stream()
        .filter(row -> row.path("name").asText().equals("protected"))
        .collect(onlyElement())
        .path("activePath")
        .asText();
  }

  private void awaitLinksAndSessions() throws Exception {
    awaitAll("links", "links", "up");
    awaitAll("bfd", "sessions", "up");
  }

  private void awaitAll(String what, String list, String state) throws Exception {
    await(
        "the state of all " + list + " to be " + state,
        () ->
            rows(what, list).stream()
                .map(row -> row.path("state").asText())
                .distinct()
                .toList()
                .equals(List.of(state)));
  }

  private void await(String what, Callable<Boolean> condition) throws Exception {
    try {
      Polling.until(what, condition);
    } catch (AssertionError e) {
      String log = controller == null ? "" : "; the controller's log:\n" + controller.output();
      throw new AssertionError(e.getMessage() + log, e);
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create("http://" + statusAddress + path))
        .version(HttpClient.Version.HTTP_1_1)
        .timeout(Duration.ofSeconds(60));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
