package dev.segue.controller.relay;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.Rig.ip6;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.icmp.Rig;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.model.Network;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.FailedUpdate;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip6Packet;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

class MappingsTest {
  private static final Ip6Address SID = ip6("fc00:0:3::b6:0");
  private static final Duration IDLE = Duration.ofMinutes(5);

  /** The switch's two tables, by match. */
  private final Map<TableEntry, TableEntry> installed = new LinkedHashMap<>();

  private Rig rig;
  private int updates;
  private int largestRead;
  private boolean refusing;

  private void start(int length, String options) {
    start(Rig.network(length, options));
  }

  private void start(Network network) {
    rig = new Rig("T", network);
    rig.relay.connected(entities());
    rig.relay.programmed();
    settle();
  }

  /** Plays the switch: answers every read and write, and refuses what P4Runtime refuses. */
  private void settle() {
    rig.advance(Duration.ZERO);
    while (!rig.reads.isEmpty() || !rig.writes.isEmpty()) {
      assertThat(rig.reads.size() + rig.writes.size()).isEqualTo(1);
      if (rig.writes.isEmpty()) {
        answerRead();
      } else {
        FakeContext.Write write = rig.writes.remove();
        write.then().accept(apply(write.stages()));
      }
      rig.advance(Duration.ZERO);
    }
  }

  private void answerRead() {
    FakeContext.Read read = rig.reads.remove();
    List<Entity> found =
        read.queries().equals(Survey.QUERIES)
            ? entities()
            : read.queries().stream()
                .map(query -> installed.get(match(query.getTableEntry())))
                .filter(Objects::nonNull)
                .map(Updates::entity)
                .toList();
    largestRead = Math.max(largestRead, found.size());
    read.then().accept(found);
  }

  private WriteResult apply(List<List<Update>> stages) {
    if (refusing) {
      FailedUpdate failure = new FailedUpdate(stages.get(0).get(0), Status.Code.UNKNOWN, "full");
      return new WriteResult(0, ImmutableList.of(failure), ImmutableList.of());
    }
    for (Update update : stages.stream().flatMap(List::stream).toList()) {
      TableEntry entry = update.getEntity().getTableEntry();
      TableEntry before =
          update.getType() == Update.Type.DELETE
              ? installed.remove(match(entry))
              : installed.put(match(entry), entry);
      assertThat(before == null).isEqualTo(update.getType() == Update.Type.INSERT);
      updates++;
    }
    return new WriteResult(0, ImmutableList.of(), ImmutableList.of());
  }

  private static TableEntry match(TableEntry entry) {
    return entry.toBuilder().clearAction().clearIdleTimeoutNs().clearCounterData().build();
  }

  private List<Entity> entities() {
    return installed.values().stream().map(Updates::entity).toList();
  }

  private void install(Entity entity) {
    installed.put(match(entity.getTableEntry()), entity.getTableEntry());
  }

  private static Ip6Address source(int number) {
    return new Ip6Address(0x2001_0db8_0005_0000L, number);
  }

  private static Mapping mapping(int source, int argument) {
    return new Mapping(SID, source(source), new Ip6Address(SID.high(), SID.low() | argument));
  }

  private void assertInstalled(Mapping... mappings) {
    List<Entity> wanted = new ArrayList<>();
    for (Mapping mapping : mappings) {
      wanted.add(mapping.sourceEntry(IDLE));
      wanted.add(mapping.argumentEntry());
    }
    assertThat(entities()).containsExactlyElementsIn(wanted);
    assertThat(
            FakeContext.rows(rig.relay, MappingStatus.class).stream()
                .map(each -> new Mapping(SID, each.upstreamSource(), each.tunnelSource())))
        .containsExactlyElementsIn(Arrays.asList(mappings));
  }

  private void punt(Ip6Address source) {
    rig.punt(PuntReason.RELAY_SOURCE, Ip6Packet.of(source, SID, 59, Bytes.EMPTY));
  }

  private void arrive(int... sources) {
    Arrays.stream(sources).forEach(each -> punt(source(each)));
    settle();
  }

  private void pass(Duration time) {
    for (long i = 0; i < time.toSeconds(); i++) {
      rig.advance(Duration.ofSeconds(1));
      settle();
    }
  }

  private void idle(Mapping mapping) {
    rig.relay.idleTimeout(List.of(mapping.sourceEntry(IDLE).getTableEntry()));
    settle();
  }

  private long sent(Injection mode) {
    return rig.sent.stream().filter(each -> each.mode() == mode).count();
  }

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
  void sourcesThatNameNoOneGetNoMappingAndStillFlow() {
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

  private void count(Mapping mapping, int packets) {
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
    rig.advance(Mappings.SURVEY_INTERVAL);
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
  void whatASliceFindsAmissIsMended() {
    startWith(1000);
    installed.remove(mapping(500, 500).argumentMatch());
    installed.remove(mapping(900, 900).sourceMatch());
    pass(Mappings.SURVEY_INTERVAL.plusSeconds(20));

    assertThat(installed).containsKey(mapping(500, 500).argumentMatch());
    assertThat(installed).doesNotContainKey(mapping(900, 900).argumentMatch());
    assertThat(FakeContext.rows(rig.relay, MappingStatus.class)).hasSize(999);
  }

  @Test
  void aSurveyThatAReloadOrADisconnectionInterruptsLosesNothing() {
    startWith(1000);
    for (int steps = 1; steps <= 6; steps++) {
      rig = new Rig("T", Rig.network(112, ""));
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
  void restartReadsMappingsBackMendsHalvesAndRestsTheGaps() {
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
  void refusedWriteLosesNoPacketAndIsMadeGoodFromTheSwitch() {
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
  void entryDeletedBehindTheControllersBackIsNoticedWhenTheSwitchAsksAgain() {
    start(112, "");
    arrive(1);
    installed.remove(match(mapping(1, 1).sourceEntry(IDLE).getTableEntry()));
    pass(Duration.ofSeconds(6));
    arrive(1);
    pass(Duration.ofSeconds(1));
    arrive(1);
    assertInstalled(mapping(1, 2));
  }

  @Test
  void reloadKeepsMappingsAndAppliesTheNewSizeAndTimeout() {
    start(112, "idle-timeout: 1h");
    arrive(1, 2, 3);
    rig.network = Rig.network(112, "max-mappings: 2");
    rig.relay.configure();
    settle();
    assertInstalled(mapping(2, 2), mapping(3, 3));
  }

  @Test
  void slowSwitchHoldsABoundedNumberOfPackets() {
    start(112, "");
    for (int i = 0; i < Mappings.MOST_HELD + 11; i++) {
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
