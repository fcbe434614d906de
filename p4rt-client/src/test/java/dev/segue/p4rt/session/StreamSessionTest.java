package dev.segue.p4rt.session;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.p4rt.session.ScriptedSwitch.next;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Range;
import com.google.protobuf.ByteString;
import dev.segue.p4rt.entries.SampleProgram;
import dev.segue.p4rt.session.SessionState.Role;
import io.grpc.Status;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.TableEntry;

@Timeout(120)
class StreamSessionTest implements SessionListener {
  @AutoClose final ScriptedSwitch device = new ScriptedSwitch();
  final BlockingQueue<SessionState> states = new LinkedBlockingQueue<>();
  final BlockingQueue<Object> events = new LinkedBlockingQueue<>();

  @Override
  public void stateChanged(SessionState state) {
    states.add(state);
  }

  @Override
  public void packetIn(PacketIn packet) {
    if (packet.getPayload().isEmpty()) {
      throw new IllegalArgumentException("a listener's own fault");
    }
    events.add(packet.getPayload().toStringUtf8());
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    events.add(entries);
  }

  @Override
  public void streamError(StreamError error) {
    events.add(error);
  }

  @Test
  void theReplysStatusDecidesWhoIsPrimaryAndItsElectionIdDoesNot() throws Exception {
    try (P4RuntimeClient client = device.client().listener(this).connect()) {
      ScriptedSwitch.Stream stream = next(device.streams);
      MasterArbitrationUpdate bid = next(stream.received()).getArbitration();
      assertThat(bid.getDeviceId()).isEqualTo(7);
      assertThat(bid.getElectionId().getLow()).isEqualTo(5);

      stream.decide(Status.Code.ALREADY_EXISTS, 5);
      assertThat(next(states).role()).isEqualTo(Role.BACKUP);
      assertThat(client.send(PacketOut.getDefaultInstance())).isFalse();

      stream.decide(Status.Code.NOT_FOUND, -1);
      SessionState vacant = next(states);
      assertThat(vacant.vacant()).isTrue();
      assertThat(vacant.highestElectionId()).isEqualTo(new BigInteger("ffffffffffffffff", 16));

      stream.decide(Status.Code.OK, 9);
      assertThat(next(states).role()).isEqualTo(Role.PRIMARY);
      assertThat(client.send(PacketOut.getDefaultInstance())).isTrue();

      stream.decide(Status.Code.ALREADY_EXISTS, 9);
      assertThat(next(states).role()).isEqualTo(Role.BACKUP);
      assertThat(client.send(PacketOut.getDefaultInstance())).isFalse();
    }
  }

  @Test
  void aClientReconnectsEvenAfterCollidingWithItsOwnStaleStream() throws Exception {
    try (P4RuntimeClient client = device.client().listener(this).connect()) {
      device.elect().responses().onCompleted();
      next(device.streams)
          .responses()
          .onError(Status.INVALID_ARGUMENT.withDescription("id in use").asException());
      device.elect();

      assertThat(
              List.of(
                  next(states).reason(),
                  next(states).reason(),
                  next(states).reason(),
                  next(states).reason()))
          .containsExactly(
              "elected", "the switch ended the stream", "id in use (INVALID_ARGUMENT)", "elected")
          .inOrder();
      assertThat(client.stats().connections()).isEqualTo(2);
    }
  }

  @Test
  void onlyAnArbitrationThatIsTurnedDownIsARefusal() throws Exception {
    try (P4RuntimeClient unused = device.client().listener(this).connect()) {
      next(device.streams).responses().onError(Status.UNAVAILABLE.asException());
      assertThat(next(states).refusal()).isEmpty();

      next(device.streams).responses().onError(Status.NOT_FOUND.asException());
      assertThat(next(states).refusal()).hasValue(Status.Code.NOT_FOUND);

      device.elect().responses().onError(Status.INVALID_ARGUMENT.asException());
      assertThat(next(states).isPrimary()).isTrue();
      assertThat(next(states).refusal()).isEmpty();
    }
  }

  @Test
  void aShutdownWaitsUntilTheSwitchHasReadTheLastPacket() throws Exception {
    try (P4RuntimeClient client = device.client().connect()) {
      ScriptedSwitch.Stream stream = device.elect();
      client.primary().get();
      assertThat(client.send(PacketOut.getDefaultInstance())).isTrue();

      var closed = client.shutdown(Duration.ofHours(1));
      assertThat(client.send(PacketOut.getDefaultInstance())).isFalse();
      assertThat(closed.isDone()).isFalse();
      stream.responses().request(1);

      closed.get();
      assertThat(next(stream.received()).hasPacket()).isTrue();
    }
  }

  @Test
  void aShutdownGivesUpOnASwitchThatDoesNotRead() throws Exception {
    try (P4RuntimeClient client = device.client().connect()) {
      device.elect();
      client.primary().get();
      client.send(PacketOut.getDefaultInstance());

      client.shutdown(Duration.ofMillis(1)).get();

      assertThat(client.primary().handle((done, failure) -> failure).get())
          .isInstanceOf(SwitchException.class);
    }
  }

  @Test
  void theBackOffDoublesUpToItsLimit() {
    SessionTiming timing =
        new SessionTiming(
            Duration.ofMillis(100), Duration.ofSeconds(1), Duration.ZERO, Duration.ZERO);

    assertThat(timing.backOff(0).toMillis()).isIn(Range.closed(80L, 100L));
    assertThat(timing.backOff(3).toMillis()).isIn(Range.closed(640L, 800L));
    assertThat(timing.backOff(5000).toMillis()).isIn(Range.closed(800L, 1000L));
  }

  @Test
  void aHungSwitchIsGivenUp() throws Exception {
    device.hangsAfterArbitration = true;
    try (P4RuntimeClient client =
        device
            .client()
            .listener(this)
            .keepAlive(Duration.ofMillis(10), Duration.ofMillis(200))
            .connect()) {
      // On a busy machine an arbitration may time out first.
      SessionState state;
      do {
        state = next(states);
      } while (!state.isPrimary());

      assertThat(next(states)).isEqualTo(SessionState.disconnected("the switch stopped answering"));
      assertThat(client.stats().connections()).isAtLeast(1);
    }
  }

  @Test
  void aSwitchThatIsAwayIsReportedAndClosingReleasesThoseWhoWait() throws Exception {
    device.close();
    Future<Void> primary;
    try (P4RuntimeClient client = device.client().listener(this).connect()) {
      primary = client.primary();
      assertThat(next(states).reason()).endsWith("(UNAVAILABLE)");
    }

    assertThat(assertThrows(ExecutionException.class, primary::get))
        .hasMessageThat()
        .contains("the client is closed");
  }

  @Test
  void theListenerGetsEachKindOfMessageEvenAfterItThrew() throws Exception {
    TableEntry idle = SampleProgram.route(1, 1).getTableEntry();
    StreamError error = StreamError.newBuilder().setMessage("refused").build();
    StreamMessageResponse.Builder notification = StreamMessageResponse.newBuilder();
    notification.getIdleTimeoutNotificationBuilder().addTableEntry(idle);
    try (P4RuntimeClient client = device.client().listener(this).connect()) {
      ScriptedSwitch.Stream stream = device.elect();
      stream.responses().onNext(packet(""));
      stream.responses().onNext(packet("a"));
      stream.responses().onNext(notification.build());
      stream.responses().onNext(StreamMessageResponse.newBuilder().setError(error).build());

      assertThat(List.of(next(events), next(events), next(events)))
          .containsExactly("a", List.of(idle), error);
      assertThat(client.stats().packetsIn()).isEqualTo(2);
    }
  }

  @Test
  void aStalledListenerStallsNoSwitchAndAFloodCrowdsOutNoOtherKind() throws Exception {
    BlockingQueue<Runnable> stalled = new LinkedBlockingQueue<>();
    try (P4RuntimeClient client =
        device
            .client()
            .listener(this)
            .executor(stalled::add)
            .queueCapacity(3)
            .packetInQueues(2, packet -> packet.getPayload().size() == 1 ? 0 : 1)
            .connect()) {
      ScriptedSwitch.Stream stream = next(device.streams);
      for (int i = 0; i < 1000; i++) {
        stream.responses().onNext(packet("flood" + i));
      }
      stream.responses().onNext(packet("a"));
      stream.decide(Status.Code.OK, 5);
      client.primary().get();

      assertThat(client.stats()).isEqualTo(new SessionStats(1001, 997, 0, 0, 1));
      next(stalled).run();
      assertThat(events).containsExactly("flood0", "a", "flood1", "flood2").inOrder();
    }
  }

  @Test
  void aSwitchThatStopsReadingPushesBackAndLaterGetsEveryAcceptedPacketInOrder() throws Exception {
    try (P4RuntimeClient client = device.client().queueCapacity(8).connect()) {
      ScriptedSwitch.Stream stream = device.elect();
      client.primary().get();
      List<PacketOut> accepted = new ArrayList<>();
      while (true) {
        ByteString payload = ByteString.copyFromUtf8((accepted.size() + " ").repeat(4000));
        PacketOut packet = PacketOut.newBuilder().setPayload(payload).build();
        if (!client.send(packet)) {
          break;
        }
        accepted.add(packet);
        assertThat(accepted.size()).isLessThan(10_000);
      }

      stream.responses().request(accepted.size());
      for (PacketOut packet : accepted) {
        assertThat(next(stream.received()).getPacket()).isEqualTo(packet);
      }
      assertThat(client.stats().packetsOutDropped()).isEqualTo(1);
    }
  }

  @Test
  void badSettingsAreRefusedAtOnce() {
    assertThrows(
        IllegalArgumentException.class, () -> P4RuntimeClient.builder("localhost:99999", 1));
    assertThrows(IllegalArgumentException.class, () -> device.client().electionId(0, 0));
    assertThrows(IllegalArgumentException.class, () -> device.client().deadline(Duration.ZERO));
  }

  private static StreamMessageResponse packet(String payload) {
    return StreamMessageResponse.newBuilder()
        .setPacket(PacketIn.newBuilder().setPayload(ByteString.copyFromUtf8(payload)))
        .build();
  }
}
