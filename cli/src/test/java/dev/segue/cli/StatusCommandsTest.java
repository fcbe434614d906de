package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.segue.controller.status.View;
import dev.segue.mapping.internal.text.Words;
import dev.segue.packets.address.IpAddress;
import dev.segue.simulator.testbed.Message;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatusCommandsTest {
  @TempDir Path folder;

  private static String show(ServedSimulation served, String what) {
    Run run = served.segue("show", what);
    assertThat(run.exit()).isEqualTo(0);
    return run.out().replaceAll(" +", " ");
  }

  @Test
  void failureShowsEverywhereWithItsReasonAndItsOutage() throws Exception {
    try (ServedSimulation served = new ServedSimulation(ServedSimulation.example("two-paths"))) {
      served.simulation.testbed().fail("B:2");
      served.await(() -> show(served, "links").contains("B:2-C:1 10 1500 down"));
      served.await(
          () -> show(served, "bfd").matches("(?s).*\nA A-D preference-200 \\S+ s-bfd down .*"));
      served.await(
          () -> show(served, "policies").contains("path preference-100 preference 100 active"));
      assertThat(show(served, "policies")).containsMatch("list \\S+ <A1, B2, C2> invalid \\w");
      assertThat(show(served, "events")).containsMatch("policy A A-D on preference-100 \\d+ms \\w");

      String metrics = ServedSimulation.http(served.server, "GET /metrics", "").body();
      assertThat(metrics).contains("segue_link_up{link=\"B:2-C:1\"} 0.0");
      assertThat(metrics)
          .contains("segue_path_active{headend=\"A\",path=\"preference-100\",policy=\"A-D\"} 1.0");
      assertThat(metrics)
          .containsMatch("segue_switch_punts_total\\{node=\"A\",reason=\"bfd\"} [1-9]");
      assertThat(metrics).contains("segue_last_outage_seconds{kind=\"policy\",name=\"A-D\"");

      for (View view : View.values()) {
        Run run = served.segue("show", Words.spelling(view), "--json", "--node", "E");
        JsonNode answer = new ObjectMapper().readTree(run.out());
        assertThat(answer.has("time")).isTrue();
        assertThat(answer.findValuesAsText("node").stream().filter(n -> !n.equals("E"))).isEmpty();
      }
    }
  }

  @Test
  void relayMappingsAndTheSwitchesCountersAreShown() throws Exception {
    try (ServedSimulation served = new ServedSimulation(ServedSimulation.example("relay"))) {
      Message large = Message.to(IpAddress.parse("10.0.2.2")).withSize(1300);
      served.simulation.follow(() -> served.simulation.testbed().host("CE1").send(large));
      served.await(() -> show(served, "counters").contains("PE1 icmp carried-on 1"));
      assertThat(show(served, "relay")).contains("T1 Relay fc00:0:3::b6:0/112 1 65535 0 0 0 1 0 0");
      assertThat(show(served, "relay")).contains("T1 Relay 1 fc00:0:3::b6:1 2001:db8:ff::1");
      assertThat(show(served, "counters")).contains("R2 drops too-big 1");
      assertThat(show(served, "entries"))
          .contains(
              "T1 1 relay_argument address=fc00:0:3::b6:1 -> relay_to(source=2001:db8:ff::1)");

      assertThat(ServedSimulation.http(served.server, "GET /health", "").status()).isEqualTo(200);
      served.simulation.testbed().switchOf("R2").stop();
      served.await(() -> show(served, "switches").matches("(?s).*R2 \\S+ unreachable.*"));
      assertThat(ServedSimulation.http(served.server, "GET /health", "").status()).isEqualTo(503);
      assertThat(ServedSimulation.http(served.server, "GET /health/live", "").body())
          .contains("switch R2");
      Run counters = served.segue("show", "counters");
      assertThat(counters.err()).contains("R2 was not read");
      assertThat(counters.out()).contains("relay-message");
    }
  }

  @Test
  void reloadPrintsWritesOrRefusesTheEditedFile() throws Exception {
    Path file = Files.copy(ServedSimulation.example("relay"), folder.resolve("network.yaml"));
    try (ServedSimulation served = new ServedSimulation(file)) {
      Files.writeString(file, Files.readString(file).replace("mtu: 1450", "mtu: 1400"));
      assertThat(served.segue("reload", "--dry-run").out())
          .containsMatch(
              "(?s)R2:\n  \\S+ egress_port .*mtu=1400.*Dry run: 2 updates on 2 switches");
      assertThat(show(served, "links")).contains(" 1450 ");
      assertThat(served.segue("reload").out()).isEqualTo("Reloaded: 2 updates on 2 switches\n");

      Files.writeString(file, Files.readString(file).replace("mtu: 1400", "mtu: narrow"));
      Run refused = served.segue("reload");
      assertThat(refused.exit()).isEqualTo(2);
      assertThat(refused.err()).containsMatch("network.yaml:\\d+:\\d+: ");
      assertThat(show(served, "links")).contains(" 1400 ");
    }
  }

  @Test
  void drainAndHealthAreSeparateMarks() throws Exception {
    try (ServedSimulation served =
        new ServedSimulation(ServedSimulation.example("service-chain"))) {
      assertThat(served.segue("service", "SF", "drain").out()).containsMatch("down .*drained");
      assertThat(served.segue("service", "SF", "up", "--json").out()).contains("\"drained\":true");
      served.segue("service", "SF", "overloaded");
      served.segue("service", "SF", "undrain");
      served.await(() -> show(served, "services").contains(" overloaded "));

      Run unknown = served.segue("service", "SG", "drain");
      assertThat(unknown.exit()).isEqualTo(2);
      assertThat(unknown.err()).contains("there is no service named SG");
      assertThat(served.segue("service", "SF/x", "down").err()).contains("no instance named x");
      assertThat(served.segue("service", "SF", "stop").err()).contains("ACTION is drain");
      assertThat(served.segue("show", "polices").err()).contains("did you mean 'policies'?");
      assertThat(served.segue("show", "bfd", "--node", "SFF3").exit()).isEqualTo(2);
    }
  }

  @Test
  void absentControllerIsUnreachable() throws Exception {
    try (Socket held = new Socket()) {
      held.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      Run run = Run.segue("show", "links", "--controller", "127.0.0.1:" + held.getLocalPort());
      assertThat(run.exit()).isEqualTo(3);
      assertThat(run.err()).contains("no controller answers at 127.0.0.1:");
    }
  }
}
