package dev.segue.simulator.testbed;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.mapping.model.Network;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.Examples;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class WiresTest {
  private static final Network CHAIN = Examples.network("service-chain");

  private final Wires wires = new Wires();

  @AfterEach
  void close() {
    wires.close();
  }

  private boolean carries(End from, End to) {
    boolean forward = wires.carry(from, to, Bytes.EMPTY, Purpose.DATA);
    assertThat(wires.carry(to, from, Bytes.EMPTY, Purpose.DATA)).isEqualTo(forward);
    return forward;
  }

  @Test
  void eitherEndNamesTheSameLinkFaultAndALinkStaysDownWhileItsNodeIsDown() {
    End near = new End("SFF1", 3);
    End far = new End("SFF2", 3);
    wires.setFailed(Fault.named(CHAIN, "SFF1:3"), true);
    wires.setFailed(Fault.named(CHAIN, "SFF2"), true);
    assertThat(wires.setFailed(Fault.named(CHAIN, "SFF2:3"), false)).isTrue();
    assertThat(carries(near, far)).isFalse();
    wires.setFailed(Fault.named(CHAIN, "SFF2"), false);
    assertThat(carries(near, far)).isTrue();
  }

  @Test
  void aPortFaultCutsOnePortOfAServiceAndAServiceFaultCutsAll() {
    wires.setFailed(Fault.named(CHAIN, "SFF1:4"), true);
    assertThat(carries(new End("SFF1", 4), End.of("SF"))).isFalse();
    assertThat(carries(new End("SFF2", 4), End.of("SF"))).isTrue();
    wires.setFailed(Fault.named(CHAIN, "SF"), true);
    assertThat(carries(new End("SFF2", 4), End.of("SF"))).isFalse();
  }

  @Test
  void stalledWiresDoNotKeepUpUntilTheQueueIsDrained() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    wires.post(release::join);
    awaitKeepingUp(false);
    release.complete(null);
    awaitKeepingUp(true);
  }

  private void awaitKeepingUp(boolean wanted) {
    while (wires.keepsUp() != wanted) {
      assertThat(Thread.interrupted()).isFalse();
      LockSupport.parkNanos(1_000_000);
    }
  }

  @Test
  void aCallOnClosedWiresFailsRatherThanHangs() {
    wires.close();
    assertThrows(IllegalStateException.class, () -> wires.call(() -> 1));
  }
}
