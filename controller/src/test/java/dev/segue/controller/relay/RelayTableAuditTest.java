package dev.segue.controller.relay;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.icmp.IcmpRig;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.RelaySourceTable;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.CounterData;

/** How the controller's tables and the switch's are kept in agreement. */
class RelayTableAuditTest extends RelayFixture {
  @Test
  void countersAgeMappingsWhenTheSwitchSendsNoNotice() {
    start(112, "");
    arrive(1, 2);
    for (int minute = 0; minute < 7; minute++) {
      count(mapping(1, 1), 5);
      count(mapping(2, 2), minute);
      pass(Duration.ofMinutes(1));
    }
    assertThat(FakeContext.rows(rig.relay, MappingStatus.class).stream().map(m -> m.argument()))
        .containsExactly(2L);
    assertThat(installed).hasSize(2);
  }

  @Test
  void largeTablesAreAgedInSlices() {
    startWith(1000);
    for (int minute = 0; minute < 7; minute++) {
      for (int i = 1; i <= 1000; i++) {
        count(mapping(i, i), i % 2 * minute);
      }
      pass(Duration.ofMinutes(1));
    }
    assertThat(installed).hasSize(1000);
    assertThat(installed).containsKey(mapping(999, 999).sourceMatch());
    assertThat(largestRead).isEqualTo(200);
  }

  @Test
  void aNewSourceWaitsForOneSliceAtMost() {
    startWith(1000);
    rig.advance(RelayTableManager.AUDIT_INTERVAL);
    punt(source(2000));
    answerRead();
    assertThat(rig.writes).hasSize(1);

    punt(source(2001));
    FakeContext.Write write = rig.writes.remove();
    rig.advance(Duration.ofMillis(10));
    write.then().accept(apply(write.stages()));
    assertThat(rig.reads).hasSize(1);
  }

  @Test
  void aDifferenceThatASliceFindsIsRepaired() {
    startWith(1000);
    installed.remove(mapping(500, 500).argumentMatch());
    installed.remove(mapping(900, 900).sourceMatch());
    pass(RelayTableManager.AUDIT_INTERVAL.plusSeconds(20));

    assertThat(installed).containsKey(mapping(500, 500).argumentMatch());
    assertThat(installed).doesNotContainKey(mapping(900, 900).argumentMatch());
    assertThat(FakeContext.rows(rig.relay, MappingStatus.class)).hasSize(999);
  }

  @Test
  void aFullAuditThatAReloadOrADisconnectionInterruptsLosesNothing() {
    startWith(1000);
    for (int steps = 1; steps <= 6; steps++) {
      rig = new IcmpRig("T", IcmpRig.network(112, ""));
      rig.relay.connected(entities());
      for (int i = 0; i < steps; i++) {
        rig.relay.programmed();
      }
      rig.relay.configure();
      if (steps % 2 == 1) {
        rig.relay.disconnected();
        rig.relay.connected(entities());
        rig.relay.programmed();
      }
      arrive(2000 + steps);
      assertThat(installed).containsKey(mapping(2000 + steps, 1000 + steps).argumentMatch());
      assertThat(updates).isEqualTo(2 * steps);
    }
  }

  @Test
  void restartReadsMappingsBackCompletesHalfWrittenOnesAndRestsTheGaps() {
    install(mapping(1, 2).sourceEntry(IDLE));
    install(mapping(1, 2).argumentEntry());
    install(mapping(2, 4).sourceEntry(IDLE));
    install(mapping(3, 5).argumentEntry());
    install(mapping(4, 4).sourceEntry(IDLE));
    install(mapping(5, 0).sourceEntry(IDLE));
    start(112, "");
    assertInstalled(mapping(1, 2), mapping(2, 4));
    assertThat(updates).isEqualTo(4);
    arrive(6);
    pass(Duration.ofSeconds(10));
    arrive(7);
    assertInstalled(mapping(1, 2), mapping(2, 4), mapping(6, 5), mapping(7, 1));
  }

  @Test
  void switchThatRestartedEmptyGetsFreshArguments() {
    start(112, "");
    arrive(1);
    rig.relay.disconnected();
    installed.clear();
    rig.relay.connected(List.of());
    rig.relay.programmed();
    arrive(2);
    assertInstalled(mapping(2, 2));
  }

  @Test
  void refusedWriteLosesNoPacketAndIsFollowedByAFullAudit() {
    start(112, "");
    refusing = true;
    arrive(1);
    arrive(2);
    assertThat(sent(Injection.RESUME)).isEqualTo(2);
    refusing = false;
    pass(Duration.ofSeconds(1));
    arrive(1);
    assertInstalled(mapping(1, 2));
    assertThat(rig.events.stream().map(Event::state)).containsExactly("write refused", "writable");
  }

  @Test
  void entryDeletedByOthersIsNoticedWhenTheSwitchPuntsItsSourceAgain() {
    start(112, "");
    arrive(1);
    installed.remove(match(mapping(1, 1).sourceEntry(IDLE).getTableEntry()));
    pass(Duration.ofSeconds(6));
    arrive(1);
    pass(Duration.ofSeconds(1));
    arrive(1);
    assertInstalled(mapping(1, 2));
  }

  private void count(RelayMapping mapping, int packets) {
    CounterData count = CounterData.newBuilder().setPacketCount(packets).build();
    installed.computeIfPresent(
        RelaySourceTable.match(new RelaySourceTable.Key(SID, mapping.source())),
        (key, entry) -> entry.toBuilder().setCounterData(count).build());
  }

  private void startWith(int mappings) {
    for (int i = 1; i <= mappings; i++) {
      install(mapping(i, i).sourceEntry(IDLE));
      install(mapping(i, i).argumentEntry());
    }
    start(112, "");
    largestRead = 0;
  }
}
