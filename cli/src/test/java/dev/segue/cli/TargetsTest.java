package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.refswitch.server.ReferenceSwitch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands on nodes whose switch is not the default one. */
class TargetsTest {
  private static final String TOFINO =
      """
      version: 1
      hosts:
        H: {port: "A:1", addresses: [10.0.1.2/24]}
      nodes:
        A:
          address: 2001:db8::1
          p4runtime: 127.0.0.1:1
          target: {pipeline: tofino, ports: {1: 136}}
      """;

  @TempDir Path folder;

  private String write(String text) throws IOException {
    return Files.writeString(folder.resolve("network.yaml"), text).toString();
  }

  @Test
  void planShowsWhatTheChipWillHold() throws IOException {
    Run plan = Run.segue("plan", write(TOFINO));
    assertThat(plan.out()).containsMatch("egress_port.*port=136");
    assertThat(plan.out()).contains("cpu_port");
  }

  @Test
  void checkCountsEntriesAgainstTheChipsTables() throws IOException {
    String routes =
        IntStream.range(0, 2049)
            .mapToObj(n -> "{prefix: 11.%d.%d.0/24, via: H}".formatted(n / 256, n % 256))
            .collect(Collectors.joining(", ", "    routes: [", "]\n"));
    Run check = Run.segue("check", write(TOFINO + routes));
    assertThat(check.exit()).isEqualTo(2);
    assertThat(check.err()).containsMatch("network.yaml:\\d+:.*route_ipv4, which holds 2048");
  }

  @Test
  void tofinoNodeNeedsItsDeviceConfiguration() throws IOException {
    Run diff = Run.segue("diff", write(TOFINO));
    assertThat(diff.exit()).isEqualTo(2);
    assertThat(diff.err()).contains("add device-config");
  }

  @Test
  void switchOptionPutsTheNodeOnSoftware() throws IOException {
    try (ReferenceSwitch soft = ReferenceSwitch.builder().start()) {
      Run diff =
          Run.segue("diff", write(TOFINO), "--switch", "A=127.0.0.1:" + soft.address().getPort());
      assertThat(diff.out()).contains("A: the switch has no pipeline");
    }
  }

  @Test
  void switchOptionRefusesAnUnknownNode() throws IOException {
    Run diff = Run.segue("diff", write(TOFINO), "--switch", "B=127.0.0.1:1");
    assertThat(diff.exit()).isEqualTo(2);
    assertThat(diff.err()).contains("no node named 'B'");
  }
}
