package dev.segue.controller.relay;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.ip6;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.icmp.IcmpRig;
import dev.segue.mapping.bindings.Injection;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How sources get their arguments, and lose them. */
class RelayMappingTest extends RelayFixture {
  @Test
  void firstPacketIsResumedOnlyOnceItsMappingIsInstalled() {
    start(112, "");
    punt(source(1));
    punt(source(1));
    assertThat(sent(Injection.RESUME)).isEqualTo(0);
    settle();
    assertThat(sent(Injection.RESUME)).isEqualTo(2);
    assertInstalled(mapping(1, 1));
  }

  @Test
  void sourcesThatAreNotGlobalUnicastGetNoMappingAndStillFlow() {
    start(112, "");
    List.of("::", "::1", "ff02::1", "fe80::1").forEach(each -> punt(ip6(each)));
    assertThat(sent(Injection.RESUME)).isEqualTo(4);
    assertInstalled();
  }

  @Test
  void switchIsTickedEachSecondWhileConnected() {
    start(112, "");
    pass(Duration.ofSeconds(3));
    rig.relay.disconnected();
    pass(Duration.ofSeconds(3));
    assertThat(sent(Injection.TICK)).isEqualTo(4);
  }

  @Test
  void fullTableRejectsNewSourcesButResumesTheirPackets() {
    start(112, "max-mappings: 2");
    arrive(1, 2, 3, 4);
    assertInstalled(mapping(1, 1), mapping(2, 2));
    assertThat(sent(Injection.RESUME)).isEqualTo(4);
    assertThat(rig.events.stream().map(Event::state)).containsExactly("full");
  }

  @Test
  void fullTableReplacesTheOldestEvenWithinOneWrite() {
    start(112, "max-mappings: 2, when-full: replace-oldest");
    arrive(1, 2, 3, 4, 5, 1);
    assertInstalled(mapping(5, 5), mapping(1, 6));
  }

  @Test
  void freedArgumentRestsBeforeItIsUsedAgain() {
    start(127, "when-full: replace-oldest, rest: 10s");
    arrive(1);
    arrive(2);
    pass(Duration.ofSeconds(9));
    arrive(2);
    assertInstalled();
    pass(Duration.ofSeconds(1));
    arrive(2);
    assertInstalled(mapping(2, 1));
  }

  @Test
  void idleMappingIsRemovedButALateNoticeSparesItsSuccessor() {
    start(112, "");
    arrive(1, 2);
    pass(IDLE);
    idle(mapping(1, 1));
    assertInstalled(mapping(2, 2));
    arrive(1);
    idle(mapping(1, 1));
    assertInstalled(mapping(2, 2), mapping(1, 3));
  }

  @Test
  void reloadKeepsMappingsAndAppliesTheNewSizeAndTimeout() {
    start(112, "idle-timeout: 1h");
    arrive(1, 2, 3);
    rig.network = IcmpRig.network(112, "max-mappings: 2");
    rig.relay.configure();
    settle();
    assertInstalled(mapping(2, 2), mapping(3, 3));
  }

  @Test
  void slowSwitchHoldsABoundedNumberOfPackets() {
    start(112, "");
    for (int i = 0; i < RelayTableManager.MOST_HELD + 11; i++) {
      punt(source(i));
    }
    assertThat(sent(Injection.RESUME)).isEqualTo(10);
  }

  @Test
  void everyArgumentOfSixteenBitsIsUsedAndReadBack() {
    start(112, "");
    for (int i = 1; i <= 65_536; i++) {
      punt(source(i));
      if (i % 1024 == 0) {
        settle();
        rig.sent.clear();
      }
    }
    assertThat(updates).isEqualTo(2 * 65_535);
    start(112, "");
    assertThat(updates).isEqualTo(2 * 65_535);
    assertThat(FakeContext.rows(rig.relay, RelayStatus.class).get(0).mappings()).isEqualTo(65_535);
  }
}
