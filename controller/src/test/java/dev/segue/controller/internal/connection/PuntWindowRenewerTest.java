package dev.segue.controller.internal.connection;

import static com.google.common.truth.Truth.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PuntWindowRenewerTest {
  private final List<Integer> sent = new ArrayList<>();
  private long now;
  private final PuntWindowRenewer window = new PuntWindowRenewer(() -> now, sent::add);

  @Test
  void isRenewedAfterAnEighthHasBeenUsed() {
    window.open();
    for (int i = 0; i < 31; i++) {
      window.charge(1024 - 128);
    }
    assertThat(sent).containsExactly(256);

    window.charge(1024 - 128);
    assertThat(sent).containsExactly(256, 256);
  }

  @Test
  void isRenewedBeforeTheFirstPacketAfterAPause() {
    window.open();
    now += Duration.ofSeconds(5).toNanos();
    window.charge(60);
    window.charge(60);

    assertThat(sent).containsExactly(256, 256);
  }

  @Test
  void staysLiftedOnceItIs() {
    window.open();
    assertThat(window.lift()).isTrue();
    window.charge(1 << 20);

    assertThat(sent).containsExactly(256, 0).inOrder();
  }

  @Test
  void aSwitchThatHasNoneIsSentNothing() {
    window.charge(1 << 20);

    assertThat(window.lift()).isFalse();
    assertThat(sent).isEmpty();
  }
}
