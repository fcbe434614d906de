package dev.segue.p4rt.session;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.p4rt.entries.SampleProgram.route;
import static dev.segue.p4rt.session.ScriptedSwitch.next;
import static java.util.Collections.nCopies;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import dev.segue.p4rt.entries.SampleProgram;
import dev.segue.p4rt.entries.Updates;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.ReadResponse;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

@Timeout(120)
class ClientCallsTest {
  private static final PipelineConfig PIPELINE =
      PipelineConfig.of(SampleProgram.INFO, new byte[] {1});
  private static final Update FIRST = Updates.insert(route(1, 1));
  private static final Update SECOND = Updates.insert(route(2, 1));
  private static final Update THIRD = Updates.insert(route(3, 1));

  @AutoClose final ScriptedSwitch device = new ScriptedSwitch();
  @AutoClose final P4RuntimeClient client = device.client().connect();

  @Test
  void aPipelineWhoseCookieMatchesIsNotPushed() throws Exception {
    Future<Boolean> pushed = client.ensurePipeline(PIPELINE);
    next(device.gets).answer(cookie(PIPELINE.cookie()));

    assertThat(pushed.get()).isFalse();
    assertThat(device.pushes).isEmpty();
  }

  @Test
  void anotherDeviceConfigurationIsPushed() throws Exception {
    Future<Boolean> pushed = client.ensurePipeline(PIPELINE);
    next(device.gets)
        .answer(cookie(PipelineConfig.of(SampleProgram.INFO, new byte[] {2}).cookie()));
    var push = next(device.pushes);
    push.answer(SetForwardingPipelineConfigResponse.getDefaultInstance());

    assertThat(pushed.get()).isTrue();
    assertThat(push.request().getAction())
        .isEqualTo(SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT);
    assertThat(push.request().getConfig().getP4Info()).isEqualTo(SampleProgram.INFO);
    assertThat(push.request().getConfig().getCookie().getCookie()).isEqualTo(PIPELINE.cookie());
  }

  @Test
  void aSwitchThatHasNoPipelineYetGetsOneAndItsRefusalIsPassedOn() throws Exception {
    Future<Boolean> pushed = client.ensurePipeline(PIPELINE);
    next(device.gets).fail(Status.FAILED_PRECONDITION);
    next(device.pushes).fail(Status.INVALID_ARGUMENT.withDescription("bad JSON"));

    assertThat(failure(pushed)).hasMessageThat().endsWith(": bad JSON (INVALID_ARGUMENT)");
    assertThat(failure(pushed).unreachable()).isFalse();
  }

  @Test
  void aStageWaitsForEveryBatchOfTheOneBefore() throws Exception {
    Future<WriteResult> result =
        client.writeInOrder(List.of(nCopies(1500, FIRST), List.of(), List.of(SECOND)));
    var one = next(device.writes);
    var other = next(device.writes);
    one.answer(WriteResponse.getDefaultInstance());
    roundTrip();
    assertThat(device.writes).isEmpty();
    other.answer(WriteResponse.getDefaultInstance());
    var last = next(device.writes);
    last.answer(WriteResponse.getDefaultInstance());

    assertThat(one.request().getUpdatesCount() + other.request().getUpdatesCount()).isEqualTo(1500);
    assertThat(last.request().getUpdatesList()).containsExactly(SECOND);
    assertThat(last.request().getDeviceId()).isEqualTo(7);
    assertThat(last.request().getElectionId().getLow()).isEqualTo(5);
    assertThat(result.get().applied()).isEqualTo(1501);
  }

  @Test
  void eachRefusedUpdateIsNamedAndLaterStagesAreHeldBack() throws Exception {
    Future<WriteResult> future =
        client.writeInOrder(List.of(List.of(FIRST, SECOND), List.of(THIRD)));
    refuse(List.of(Status.OK, Status.ALREADY_EXISTS.withDescription("it is there")));

    WriteResult result = future.get();
    assertThat(result.applied()).isEqualTo(1);
    assertThat(result.failures().stream().map(failed -> failed.describe(SampleProgram.SCHEMA)))
        .containsExactly(
            "INSERT route vrf=2 -> forward(port=1, mac=00:00:00:00:00:0a): ALREADY_EXISTS, it is there");
    assertThat(result.skipped()).containsExactly(THIRD);
  }

  @Test
  void errorsFarBeyondTheDefaultSizeOfTrailersArrive() throws Exception {
    Future<WriteResult> result = client.write(nCopies(1000, FIRST));
    refuse(nCopies(1000, Status.NOT_FOUND.withDescription("x".repeat(100))));

    assertThat(result.get().failures()).hasSize(1000);
  }

  @Test
  void errorsThatDoNotPairWithTheUpdatesFailTheWholeWrite() throws Exception {
    Future<WriteResult> result = client.write(List.of(FIRST, SECOND));
    refuse(List.of(Status.NOT_FOUND));

    assertThat(failure(result).code()).isEqualTo(Status.Code.UNKNOWN);
  }

  @Test
  void largeUpdatesAreSplitToFitAServersDefaultLimit() throws Exception {
    List<Update> updates = nCopies(50, Updates.insert(withMetadata(100_000)));
    Future<WriteResult> result = client.write(updates);
    List<Update> received = new ArrayList<>();
    while (received.size() < updates.size()) {
      var write = next(device.writes);
      received.addAll(write.request().getUpdatesList());
      write.answer(WriteResponse.getDefaultInstance());
    }

    assertThat(result.get().applied()).isEqualTo(50);
  }

  @Test
  void batchesGrowAsAWriteGoesOn() throws Exception {
    Future<WriteResult> result = client.write(nCopies(14_500, FIRST));
    List<Integer> sizes = new ArrayList<>();
    while (sizes.size() < 6) {
      var write = next(device.writes);
      sizes.add(write.request().getUpdatesCount());
      write.answer(WriteResponse.getDefaultInstance());
    }

    assertThat(sizes).containsExactly(1000, 1000, 2000, 4000, 4000, 2500);
    assertThat(result.get().applied()).isEqualTo(14_500);
  }

  @Test
  void anEmptyWriteMakesNoCall() throws Exception {
    assertThat(client.write(List.of()).get().ok()).isTrue();
    assertThat(device.writes).isEmpty();
  }

  @Test
  void aReadJoinsItsPartsHoweverLarge() throws Exception {
    Entity large = withMetadata(5 << 20);
    Future<List<Entity>> entities = client.read(List.of(route(0, 0)));
    var read = next(device.reads);
    read.responses().onNext(ReadResponse.newBuilder().addEntities(route(1, 1)).build());
    read.answer(ReadResponse.newBuilder().addEntities(large).build());

    assertThat(entities.get()).containsExactly(route(1, 1), large).inOrder();
  }

  @Test
  void aCallWithNoAnswerEndsAtItsDeadline() {
    try (P4RuntimeClient hasty = device.client().deadline(Duration.ofMillis(20)).connect()) {
      SwitchException failure = failure(hasty.read(List.of()));

      assertThat(failure.unreachable()).isTrue();
      assertThat(failure).hasMessageThat().contains("no answer in time");
    }
  }

  @Test
  void aLostStreamFailsTheOpenCallsAtOnce() throws Exception {
    ScriptedSwitch.Stream stream = device.elect();
    client.primary().get();
    Future<WriteResult> result = client.write(List.of(FIRST));
    next(device.writes);

    stream.responses().onCompleted();

    assertThat(failure(result))
        .hasMessageThat()
        .endsWith("the switch ended the stream (UNAVAILABLE)");
  }

  private void roundTrip() throws Exception {
    Future<List<Entity>> entities = client.read(List.of());
    next(device.reads).answer(ReadResponse.getDefaultInstance());
    assertThat(entities.get()).isEmpty();
  }

  private void refuse(List<Status> outcomes) throws InterruptedException {
    com.google.rpc.Status.Builder status =
        com.google.rpc.Status.newBuilder().setCode(Status.Code.UNKNOWN.value());
    for (Status outcome : outcomes) {
      status.addDetails(
          Any.pack(
              P4RuntimeOuterClass.Error.newBuilder()
                  .setCanonicalCode(outcome.getCode().value())
                  .setMessage(String.valueOf(outcome.getDescription()))
                  .build()));
    }
    next(device.writes).responses().onError(StatusProto.toStatusException(status.build()));
  }

  private static Entity withMetadata(int bytes) {
    return Updates.entity(
        route(1, 1).getTableEntry().toBuilder()
            .setMetadata(ByteString.copyFrom(new byte[bytes]))
            .build());
  }

  private static GetForwardingPipelineConfigResponse cookie(long cookie) {
    GetForwardingPipelineConfigResponse.Builder response =
        GetForwardingPipelineConfigResponse.newBuilder();
    response.getConfigBuilder().getCookieBuilder().setCookie(cookie);
    return response.build();
  }

  private static SwitchException failure(Future<?> future) {
    return (SwitchException) assertThrows(ExecutionException.class, future::get).getCause();
  }
}
