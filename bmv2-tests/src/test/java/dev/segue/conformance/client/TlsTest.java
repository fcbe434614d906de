package dev.segue.conformance.client;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.client.CertificateAuthority.Identity;
import dev.segue.p4rt.session.ClientTls;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.SwitchException;
import dev.segue.refswitch.server.ReferenceSwitch;
import dev.segue.refswitch.server.ServerTls;
import dev.segue.simulator.switches.Bmv2Switch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class TlsTest {
  // A server logs a trace for each handshake that these tests make fail. The field keeps the
  // logger,
  // and so its level, from being garbage-collected.
  private static final Logger GRPC_LOG = Logger.getLogger("io.grpc");

  static {
    GRPC_LOG.setLevel(Level.WARNING);
  }

  private static final String NAME = "a.switch.test";
  private static final Duration DAY = Duration.ofDays(1);

  @TempDir Path folder;
  CertificateAuthority ours;
  CertificateAuthority theirs;
  Identity device;
  Identity controller;

  @BeforeEach
  void issue() throws Exception {
    ours = new CertificateAuthority(folder, "ours");
    theirs = new CertificateAuthority(folder, "theirs");
    device = ours.issue(NAME, DAY);
    controller = ours.issue("controller.test", DAY);
  }

  @Test
  void theReferenceSwitchsCertificateAndNameAreVerified() throws Exception {
    try (ReferenceSwitch running = ReferenceSwitch.builder().tls(server(device, null)).start()) {
      verifiesTheSwitch(running.address().getPort());
    }
  }

  @Test
  @NeedsBmv2
  void bmv2sCertificateAndNameAreVerified() throws Exception {
    try (Bmv2Switch running = Bmv2Switch.builder().tls(server(device, null)).start()) {
      verifiesTheSwitch(running.address().getPort());
    }
  }

  @Test
  void theReferenceSwitchAdmitsOnlyItsAuthoritysClients() throws Exception {
    try (ReferenceSwitch running =
        ReferenceSwitch.builder().tls(server(device, ours.certificate())).start()) {
      verifiesTheClient(running.address().getPort());
    }
  }

  @Test
  @NeedsBmv2
  void bmv2AdmitsOnlyItsAuthoritysClients() throws Exception {
    try (Bmv2Switch running =
        Bmv2Switch.builder().tls(server(device, ours.certificate())).start()) {
      verifiesTheClient(running.address().getPort());
    }
  }

  @Test
  void anExpiredCertificateIsRefused() throws Exception {
    try (ReferenceSwitch running =
        ReferenceSwitch.builder().tls(server(ours.issue(NAME, DAY.negated()), null)).start()) {
      assertThat(refusal(running.address().getPort(), trusting(ours, NAME))).contains("NotAfter");
    }
  }

  @Test
  void aClientNeverFallsBackToClearText() throws Exception {
    try (ReferenceSwitch running = ReferenceSwitch.builder().start()) {
      assertThat(refusal(running.address().getPort(), trusting(ours, NAME)))
          .contains("UNAVAILABLE");
    }
  }

  @Test
  void aFileThatIsMissingOrHoldsSomethingElseIsNamedBeforeAnyConnection() {
    Path missing = folder.resolve("missing.pem");
    ClientTls swapped = new ClientTls(null, controller.key(), controller.certificate(), null);

    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () -> client(1, new ClientTls(missing, null, null, null)).connect()))
        .hasMessageThat()
        .contains(missing.toString());
    assertThat(assertThrows(IllegalArgumentException.class, () -> client(1, swapped).connect()))
        .hasMessageThat()
        .contains(
            controller.key() + ", " + controller.certificate() + " for TLS: each must be PEM");
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () -> ReferenceSwitch.builder().tls(server(device, device.key())).start()))
        .hasMessageThat()
        .contains(device.key() + ": each must be PEM");
  }

  private void verifiesTheSwitch(int port) throws Exception {
    becomesPrimary(port, trusting(ours, NAME));
    assertThat(refusal(port, trusting(ours, "b.switch.test"))).contains("b.switch.test");
    assertThat(refusal(port, trusting(ours, null))).contains("localhost found");
    assertThat(refusal(port, trusting(theirs, NAME))).contains("certification path");
    assertThat(refusal(port, null)).contains("UNAVAILABLE");
  }

  private void verifiesTheClient(int port) throws Exception {
    becomesPrimary(port, presenting(controller));
    assertThat(refusal(port, trusting(ours, NAME))).contains("UNAVAILABLE");
    assertThat(refusal(port, presenting(theirs.issue("controller.test", DAY))))
        .contains("UNAVAILABLE");
  }

  private static void becomesPrimary(int port, ClientTls tls) throws Exception {
    try (P4RuntimeClient client = client(port, tls).electionId(0, 1).connect()) {
      client.primary().get();
      assertThat(client.cookie().get()).isEmpty();
    }
  }

  private static String refusal(int port, ClientTls tls) {
    try (P4RuntimeClient client = client(port, tls).connect()) {
      Throwable failure = assertThrows(ExecutionException.class, client.cookie()::get).getCause();
      assertThat(((SwitchException) failure).unreachable()).isTrue();
      return failure.getMessage();
    }
  }

  private static P4RuntimeClient.Builder client(int port, ClientTls tls) {
    return P4RuntimeClient.builder("localhost:" + port, 1).tls(tls);
  }

  private static ClientTls trusting(CertificateAuthority authority, String name) {
    return new ClientTls(authority.certificate(), null, null, name);
  }

  private ClientTls presenting(Identity identity) {
    return new ClientTls(ours.certificate(), identity.certificate(), identity.key(), NAME);
  }

  private static ServerTls server(Identity identity, Path clientCa) {
    return new ServerTls(identity.certificate(), identity.key(), clientCa);
  }
}
