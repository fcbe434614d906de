package dev.segue.controller.relay;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.ip6;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.icmp.IcmpRig;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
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
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Node T's relay feature, and a fake of its switch's two relay tables. */
abstract class RelayFixture {
  static final Ip6Address SID = ip6("fc00:0:3::b6:0");
  static final Duration IDLE = Duration.ofMinutes(5);

  /** The switch's two tables, by match. */
  final Map<TableEntry, TableEntry> installed = new LinkedHashMap<>();

  IcmpRig rig;
  int updates;
  int largestRead;
  boolean refusing;

  void start(int length, String options) {
    start(IcmpRig.network(length, options));
  }

  void start(Network network) {
    rig = new IcmpRig("T", network);
    rig.relay.connected(entities());
    rig.relay.programmed();
    settle();
  }

  /** Acts as the switch: answers every read and write, and refuses what P4Runtime refuses. */
  void settle() {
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

  void answerRead() {
    FakeContext.Read read = rig.reads.remove();
    List<Entity> found =
        read.queries().equals(RelayTableAudit.QUERIES)
            ? entities()
            : read.queries().stream()
                .map(query -> installed.get(match(query.getTableEntry())))
                .filter(Objects::nonNull)
                .map(Updates::entity)
                .toList();
    largestRead = Math.max(largestRead, found.size());
    read.then().accept(found);
  }

  WriteResult apply(List<List<Update>> stages) {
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

  static TableEntry match(TableEntry entry) {
    return entry.toBuilder().clearAction().clearIdleTimeoutNs().clearCounterData().build();
  }

  List<Entity> entities() {
    return installed.values().stream().map(Updates::entity).toList();
  }

  void install(Entity entity) {
    installed.put(match(entity.getTableEntry()), entity.getTableEntry());
  }

  static Ip6Address source(int number) {
    return new Ip6Address(0x2001_0db8_0005_0000L, number);
  }

  static RelayMapping mapping(int source, int argument) {
    return new RelayMapping(SID, source(source), new Ip6Address(SID.high(), SID.low() | argument));
  }

  void assertInstalled(RelayMapping... mappings) {
    List<Entity> wanted = new ArrayList<>();
    for (RelayMapping mapping : mappings) {
      wanted.add(mapping.sourceEntry(IDLE));
      wanted.add(mapping.argumentEntry());
    }
    assertThat(entities()).containsExactlyElementsIn(wanted);
    assertThat(
            FakeContext.rows(rig.relay, MappingStatus.class).stream()
                .map(each -> new RelayMapping(SID, each.upstreamSource(), each.tunnelSource())))
        .containsExactlyElementsIn(Arrays.asList(mappings));
  }

  void punt(Ip6Address source) {
    rig.punt(PuntReason.RELAY_SOURCE, Ip6Packet.of(source, SID, 59, Bytes.EMPTY));
  }

  void arrive(int... sources) {
    Arrays.stream(sources).forEach(each -> punt(source(each)));
    settle();
  }

  void pass(Duration time) {
    for (long i = 0; i < time.toSeconds(); i++) {
      rig.advance(Duration.ofSeconds(1));
      settle();
    }
  }

  void idle(RelayMapping mapping) {
    rig.relay.idleTimeout(List.of(mapping.sourceEntry(IDLE).getTableEntry()));
    settle();
  }

  long sent(Injection mode) {
    return rig.sent.stream().filter(each -> each.mode() == mode).count();
  }
}
