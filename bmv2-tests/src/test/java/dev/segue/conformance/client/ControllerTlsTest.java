package dev.segue.conformance.client;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.client.CertificateAuthority.Identity;
import dev.segue.controller.core.Controller;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.refswitch.server.ReferenceSwitch;
import dev.segue.refswitch.server.ServerTls;
import dev.segue.simulator.switches.Bmv2Switch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The {@code tls} key of a network file, from the file to the switch. */
@Timeout(300)
class ControllerTlsTest {
  private static final String NAME = "server-name: a.switch.test";

  @TempDir Path folder;
  private ServerTls server;
  private String ca;
  private String identity;

  @BeforeEach
  void issue() throws Exception {
    CertificateAuthority authority = new CertificateAuthority(folder, "ours");
    Identity device = authority.issue("a.switch.test", Duration.ofDays(1));
    Identity controller = authority.issue("controller.test", Duration.ofDays(1));
    server = new ServerTls(device.certificate(), device.key(), authority.certificate());
    ca = "ca: " + authority.certificate().getFileName();
    identity =
        "certificate: %s, key: %s"
            .formatted(controller.certificate().getFileName(), controller.key().getFileName());
  }

  @Test
  void programsAReferenceSwitchOnlyWhenBothEndsAreVerified() throws Exception {
    try (ReferenceSwitch device = ReferenceSwitch.builder().tls(server).start()) {
      check(device.address().getPort());
    }
  }

  @Test
  @NeedsBmv2
  void programsBmv2OnlyWhenBothEndsAreVerified() throws Exception {
    try (Bmv2Switch device = Bmv2Switch.builder().tls(server).start()) {
      check(device.address().getPort());
    }
  }

  private void check(int port) throws Exception {
    assertThat(firstEvent(port, ca, identity, "server-name: b.switch.test"))
        .containsMatch("unreachable .*b.switch.test");
    assertThat(firstEvent(port, identity, NAME)).containsMatch("unreachable .*certification path");
    assertThat(firstEvent(port, ca, NAME)).contains("unreachable");
    assertThat(firstEvent(port, ca, identity, NAME)).contains("programmed (pushed the pipeline");
  }

  private String firstEvent(int port, String... tls) throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("network.yaml"),
            """
            version: 1
            nodes:
              A:
                address: 2001:db8:ff::a
                p4runtime: {address: "127.0.0.1:%d", tls: {%s}}
            """
                .formatted(port, String.join(", ", tls)));
    CompletableFuture<Event> first = new CompletableFuture<>();
    try (Controller unused =
        Controller.builder(NetworkFile.read(file).network())
            .log(false)
            .listener(first::complete)
            .start()) {
      return first.get().describe();
    }
  }
}
