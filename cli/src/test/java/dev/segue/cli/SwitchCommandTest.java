package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad flags only. The tests in bmv2-tests/outside-clients start the switch. */
@Timeout(120)
class SwitchCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -i veth1                           | takes PORT@NAME
          -i 0@a                             | a port is from 1 to 509
          -i 510@a                           | a port is from 1 to 509
          -i 1@a -i 1@b                      | 1@b: that port or interface is already given
          -i 1@a -i 2@a                      | 2@a: that port or interface is already given
          -i 1@segue-absent                  | interface
          --device-id -1                     | cannot be negative
          --tls-key k                        | needs both --tls-cert and --tls-key
          --tls-client-ca c                  | needs both --tls-cert and --tls-key
          --tls-cert no.pem --tls-key no.key | cannot read a TLS file: no.pem
          """)
  void aBadFlagIsExplained(String flags, String message) {
    assertRefused(
        Run.segue((Object[]) ("switch --listen 127.0.0.1:0 " + flags).split(" ", -1)), message);
  }

  @Test
  void anAddressThatIsMalformedOrTakenIsExplained() throws IOException {
    assertRefused(Run.segue("switch", "--listen", "127.0.0.1:70000"), "--listen takes HOST:PORT");
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "localhost:" + taken.getLocalPort();
      assertRefused(Run.segue("switch", "--listen", address), "cannot listen on " + address);
    }
  }

  private static void assertRefused(Run run, String message) {
    assertThat(run.err()).contains(message);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }
}
