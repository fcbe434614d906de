package dev.segue.conformance.client;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.ByteString;
import dev.segue.conformance.NeedsBmv2;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.FailedUpdate;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4rt.session.SwitchException;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.simulator.switches.Bmv2Switch;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

@NeedsBmv2
@Timeout(300)
class ClientOnBmv2Test implements SessionListener {
  private static final Schema SCHEMA = Schema.of(Tables.p4info());
  private static final PipelineConfig PIPELINE =
      PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json());

  final BlockingQueue<SessionState> states = new LinkedBlockingQueue<>();
  final BlockingQueue<PacketIn> packets = new LinkedBlockingQueue<>();
  final BlockingQueue<TableEntry> idle = new LinkedBlockingQueue<>();
  @AutoClose final Bmv2Switch bmv2 = Bmv2Switch.builder().start();

  @AutoClose
  final P4RuntimeClient client =
      P4RuntimeClient.builder(bmv2.target(), 1).electionId(0, 1).listener(this).connect();

  @Override
  public void stateChanged(SessionState state) {
    states.add(state);
  }

  @Override
  public void packetIn(PacketIn packet) {
    packets.add(packet);
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    idle.addAll(entries);
  }

  @BeforeEach
  void program() throws Exception {
    await(SessionState.Role.PRIMARY);
    assertThat(client.ensurePipeline(PIPELINE).get()).isTrue();
  }

  @Test
  void thousandsOfErrorsAndAReadOfOverFourMegabytesArrive() throws Exception {
    List<Entity> entries =
        IntStream.range(0, 4000)
            .mapToObj(
                i ->
                    mapping(i, Duration.ZERO).toBuilder()
                        .setMetadata(ByteString.copyFrom(new byte[1100]))
                        .build())
            .map(Updates::entity)
            .toList();
    List<Update> inserts = entries.stream().map(Updates::insert).toList();
    assertThat(client.write(inserts).get().applied()).isEqualTo(4000);

    List<FailedUpdate> failures = client.write(inserts).get().failures();

    assertThat(failures.stream().map(FailedUpdate::update).toList()).isEqualTo(inserts);
    assertThat(failures.stream().map(FailedUpdate::code).distinct())
        .containsExactly(Status.Code.ALREADY_EXISTS);
    assertThat(
            EntityDiff.between(SCHEMA, entries, client.read(SCHEMA.queriesFor(entries)).get())
                .lines())
        .isEmpty();
  }

  @Test
  void packetsAndIdleTimeOutsReachTheListener() throws Exception {
    ByteString arp = ByteString.fromHex("ffffffffffff0200000000010806" + "00".repeat(46));
    TableEntry entry = mapping(1, Duration.ofMillis(100));
    client.write(List.of(Updates.insert(Updates.entity(entry)))).get();
    bmv2.awaitPorts(Duration.ofMinutes(1));

    client.send(new PacketOutHeader(Injection.RESUME.value(), 3, 0).packet(arp));

    PacketIn packet = packets.take();
    assertThat(packet.getPayload()).isEqualTo(arp);
    assertThat(PacketInHeader.of(packet).reason()).isEqualTo(PuntReason.NEIGHBOUR.value());
    assertThat(RelaySourceTable.key(idle.take())).isEqualTo(RelaySourceTable.key(entry));
  }

  @Test
  void aHigherClientFencesThisOneAndFindsThePipelineButARestartLosesIt() throws Exception {
    try (P4RuntimeClient higher =
        P4RuntimeClient.builder(bmv2.target(), 1).electionId(0, 2).connect()) {
      higher.primary().get();
      await(SessionState.Role.BACKUP);
      Throwable fenced =
          assertThrows(
                  ExecutionException.class,
                  client.write(List.of(Updates.insert(Updates.entity(mapping(1, Duration.ZERO)))))
                      ::get)
              .getCause();

      assertThat(((SwitchException) fenced).code()).isEqualTo(Status.Code.PERMISSION_DENIED);
      assertThat(higher.ensurePipeline(PIPELINE).get()).isFalse();
    }

    bmv2.restart();
    await(SessionState.Role.DISCONNECTED);
    await(SessionState.Role.PRIMARY);
    assertThat(client.cookie().get()).isEmpty();
  }

  private void await(SessionState.Role role) throws InterruptedException {
    SessionState state;
    do {
      state = states.take();
    } while (state.role() != role);
  }

  private static TableEntry mapping(int source, Duration idle) {
    Ip6Address sid = Ip6Address.parse("fc00::");
    return RelaySourceTable.entry(
        new RelaySourceTable.Key(sid, new Ip6Address(1, source)), new Actions.SendFrom(sid), idle);
  }
}
