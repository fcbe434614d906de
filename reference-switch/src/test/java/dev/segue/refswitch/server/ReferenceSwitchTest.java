package dev.segue.refswitch.server;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.p4rt.session.SessionState;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.Trace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;

@Timeout(120)
class ReferenceSwitchTest implements SessionListener {
  private static final Bytes PROBE =
      Bytes.fromHex("020000000002020000000001" + "88b5" + "00".repeat(46));
  private static final Bytes BOUNCED =
      Bytes.fromHex("020000000001020000000002" + "88b583" + "00".repeat(45));
  private static final Entity PORT =
      Updates.entity(
          IngressPortTable.entry(
              new IngressPortTable.Key(3, null), 1, new Actions.RoutedPort(true, 0)));
  private static final Entity PEER =
      Updates.entity(
          EgressPortTable.entry(
              new EgressPortTable.Key(3),
              new Actions.ToPeer(
                  MacAddress.parse("02:00:00:00:00:02"),
                  MacAddress.parse("02:00:00:00:00:01"),
                  1500)));

  private final Semaphore elections = new Semaphore(0);
  private final List<Trace> traces = new ArrayList<>();

  @Override
  public void stateChanged(SessionState state) {
    elections.release(state.isPrimary() ? 1 : 0);
  }

  @Test
  void aFrameHasLeftOrBeenDroppedWithItsReasonWhenInjectReturns() throws Exception {
    List<String> sent = new ArrayList<>();
    try (ReferenceSwitch device =
            ReferenceSwitch.builder()
                .output(
                    (port, frame, offset, length) ->
                        sent.add(port + " " + Bytes.of(frame, offset, length)))
                .traces(traces::add)
                .start();
        P4RuntimeClient client = connect(device)) {
      device.inject(3, PROBE.toArray());
      assertThat(traces).isEmpty();
      client.pushPipeline(config(own())).get();
      client.write(List.of(Updates.insert(PORT), Updates.insert(PEER))).get();

      device.inject(3, PROBE.toArray());
      device.inject(4, PROBE.toArray());

      assertThat(device.address().getAddress().isLoopbackAddress()).isTrue();
      assertThat(sent).containsExactly("3 " + BOUNCED);
      assertThat(traces.stream().map(Trace::outcome))
          .containsExactly(
              new Trace.Sent(3, BOUNCED),
              new Trace.Dropped(DropReason.UNKNOWN_PORT, Optional.empty()))
          .inOrder();
    }
  }

  @Test
  void aRestartedSwitchIsEmptyAndItsClientReconnects() throws Exception {
    try (ReferenceSwitch device = ReferenceSwitch.builder().start();
        P4RuntimeClient client = connect(device)) {
      assertThat(client.ensurePipeline(config(own())).get()).isTrue();
      assertThat(client.ensurePipeline(config(own())).get()).isFalse();
      client.write(List.of(Updates.insert(PORT))).get();

      device.restart();
      elections.acquire();

      assertThat(client.ensurePipeline(config(own())).get()).isTrue();
      assertThat(client.write(List.of(Updates.insert(PORT))).get().ok()).isTrue();
      assertThat(device.activity().updates()).isEqualTo(2);
    }
  }

  @Test
  void aP4InfoWithOneOtherWidthIsRefusedButOneWithoutAnnotationsIsNot() throws Exception {
    P4Info.Builder wider = own().toBuilder();
    wider.getTablesBuilder(0).getMatchFieldsBuilder(0).setBitwidth(77);
    P4Info.Builder bare = own().toBuilder().clearPkgInfo().clearTypeInfo();
    bare.getTablesBuilderList()
        .forEach(
            table -> table.getMatchFieldsBuilderList().forEach(field -> field.clearAnnotations()));
    try (ReferenceSwitch device = ReferenceSwitch.builder().start();
        P4RuntimeClient client = connect(device)) {
      assertThat(
              assertThrows(
                  ExecutionException.class, client.pushPipeline(config(wider.build()))::get))
          .hasMessageThat()
          .contains("the P4Info is another's (INVALID_ARGUMENT)");
      assertThat(client.ensurePipeline(config(bare.build())).get()).isTrue();
    }
  }

  @Test
  void onRequestAnyProgramsEntriesAreKeptAndNothingIsForwarded() throws Exception {
    Entity entry = ServerFixture.entity(SampleEntities.oneShot(2));
    try (ReferenceSwitch device =
            ReferenceSwitch.builder().acceptAnyProgram().traces(traces::add).start();
        P4RuntimeClient client = connect(device)) {
      client.pushPipeline(config(ServerFixture.SAMPLE)).get();
      client.write(List.of(Updates.insert(entry))).get();
      device.inject(3, PROBE.toArray());

      assertThat(client.read(List.of(ServerFixture.entity(SampleEntities.ALL))).get())
          .containsExactly(entry);
      assertThat(traces).isEmpty();
    }
  }

  private P4RuntimeClient connect(ReferenceSwitch device) throws InterruptedException {
    P4RuntimeClient client =
        P4RuntimeClient.builder("localhost:" + device.address().getPort(), 1)
            .electionId(0, 1)
            .listener(this)
            .connect();
    elections.acquire();
    return client;
  }

  private static PipelineConfig config(P4Info info) {
    return PipelineConfig.of(info, new byte[0]);
  }

  private static P4Info own() throws IOException {
    return P4Info.parseFrom(CompiledProgram.bmv2P4Info());
  }
}
