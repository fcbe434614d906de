package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.cli.ServedSimulation.http;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.controller.service.InstanceStatus;
import dev.segue.controller.status.StatusServer;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatusSecurityTest {
  private static final String JSON = "Content-Type: application/json";
  private static final String MARK = "POST /api/v1/services";
  private static final String DRAIN = "{\"service\": \"SF\", \"drained\": true}";
  private static final String FAIL = "{\"name\": \"SF\", \"failed\": true}";
  private static final String TOKEN = "sixteen-characters";

  private static ServedSimulation served;

  @BeforeAll
  static void start() throws Exception {
    served = new ServedSimulation(ServedSimulation.example("service-chain"));
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @AfterEach
  void nothingHasChanged() {
    assertThat(served.simulation.testbed().faults()).isEmpty();
    assertThat(
            served
                .simulation
                .controller()
                .status(InstanceStatus.class)
                .all(InstanceStatus.class)
                .stream()
                .filter(InstanceStatus::drained))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "localhost:1, 200",
    "[::1]:1, 200",
    "rebound.example:8986, 403",
    "127.0.0.1.rebound.example, 403",
    "localhost.rebound.example, 403"
  })
  void withoutATokenOnlyLoopbackHostNamesAreServed(String host, int status) throws Exception {
    assertThat(http(served.server, "GET /api/v1/links", "", "Host: " + host).status())
        .isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Origin: http://other.example",
        "Origin: http://127.0.0.1:1",
        "Origin: null",
        "Sec-Fetch-Site: cross-site",
        "Sec-Fetch-Site: same-site",
        "Host: rebound.example"
      })
  void otherSitesCanNeitherReadNorChange(String header) throws Exception {
    assertThat(http(served.server, "GET /metrics", "", header).status()).isEqualTo(403);
    assertThat(http(served.server, MARK, DRAIN, JSON, header).status()).isEqualTo(403);
    assertThat(http(served.server, "POST /page/fault", FAIL, JSON, header).status()).isEqualTo(403);
  }

  @Test
  void notEvenTheStatusPageCanChangeTheController() throws Exception {
    String own = "Origin: http://" + served.server.uri().getAuthority();
    assertThat(http(served.server, MARK, DRAIN, JSON, own).status()).isEqualTo(403);
    assertThat(http(served.server, "POST /api/v1/reload", "", JSON, own).status()).isEqualTo(403);
  }

  @Test
  void formsAndPreflightsAreRefused() throws Exception {
    assertThat(http(served.server, MARK, DRAIN, "Content-Type: text/plain").status())
        .isEqualTo(415);
    assertThat(http(served.server, "GET /api/v1/reload", "").status()).isEqualTo(404);
    ServedSimulation.Response preflight = http(served.server, "OPTIONS /page/fault", "");
    assertThat(preflight.status()).isEqualTo(405);
    assertThat(preflight.headers()).ignoringCase().doesNotContain("access-control");
    assertThat(http(served.server, "GET /", "").headers()).contains("frame-ancestors 'none'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          POST /api/v1/services | {"service": "SF", "drained": true} x | not JSON
          POST /api/v1/services | [] | must be a JSON object
          POST /api/v1/services | {"service": "SF", "drained": "true"} | true or false
          POST /api/v1/services | {"service": "SF", "drained": true, "health": "ill"} | up, overloaded or down
          POST /api/v1/services | {"drained": true} | is missing
          POST /api/v1/reload | {"dryrun": true} | did you mean
          POST /api/v1/reload?dryRun=true | {} | in the body
          POST /page/fault | {"name": "SFF1:77", "failed": true} | there is no port
          POST /page/trace | {"from": "H9", "to": "10.0.2.2", "size": 100} | no host named
          POST /page/trace | {"from": "H1", "to": "2001:db8::1", "size": 100} | no IPv6 address
          POST /page/trace | {"from": "H1", "to": "10.0.2.2", "size": 1} | from 64 to
          GET /api/v1/links?nod=A | {} | node=NAME
          """)
  void badRequestsAreExplained(String line, String body, String message) throws Exception {
    ServedSimulation.Response response = http(served.server, line, body, JSON);
    assertThat(response.status()).isEqualTo(400);
    assertThat(response.body()).contains(message);
  }

  @Test
  void onlyThePagesOwnFilesAreServedAndBodiesAreBounded() throws Exception {
    assertThat(http(served.server, "GET /../Api.class", "").status()).isEqualTo(404);
    assertThat(http(served.server, MARK, " ".repeat(4097), JSON).status()).isEqualTo(413);
  }

  @Test
  void anyAddressButLoopbackNeedsATokenAndNoneMayBeShort() {
    assertThrows(
        IllegalArgumentException.class,
        () -> StatusServer.bind(new InetSocketAddress("192.0.2.1", 0), null));
    assertThrows(IllegalArgumentException.class, () -> ServedSimulation.bind("short"));
  }

  @Test
  void tokenGuardsEverythingButThePagesFiles(@TempDir Path folder) throws Exception {
    try (StatusServer guarded = ServedSimulation.bind(TOKEN)) {
      guarded.serve(served.simulation.controller(), null, null);
      for (String path : new String[] {"/metrics", "/health", "/api/v1/links", "/page/overview"}) {
        assertThat(http(guarded, "GET " + path, "").status()).isEqualTo(401);
      }
      assertThat(http(guarded, MARK, DRAIN, JSON, "Authorization: Bearer x").status())
          .isEqualTo(401);
      assertThat(http(guarded, "GET /app.js", "").status()).isEqualTo(200);
      String bearer = "Authorization: Bearer " + TOKEN;
      assertThat(http(guarded, "GET /health", "", bearer, "Host: noc.example").status())
          .isEqualTo(200);
      assertThat(http(guarded, "POST /page/fault", FAIL, JSON, bearer).status()).isEqualTo(409);

      Path file = Files.writeString(folder.resolve("token"), TOKEN + "\r\n");
      assertThat(Run.segue("show", "links", "--controller", guarded.uri()).err())
          .contains("--token-file");
      assertThat(
              Run.segue("show", "links", "--controller", guarded.uri(), "--token-file", file).out())
          .contains("SFF1:3-SFF2:3");
    }
  }
}
