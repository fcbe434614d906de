package dev.segue.refswitch.server;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.refswitch.server.SampleEntities.DROP;
import static dev.segue.refswitch.server.SampleEntities.ecmp;
import static dev.segue.refswitch.server.SampleEntities.member;
import static dev.segue.refswitch.server.SampleEntities.meter;
import static dev.segue.refswitch.server.SampleEntities.oneShot;
import static dev.segue.refswitch.server.SampleEntities.station;
import static dev.segue.refswitch.server.ServerFixture.entity;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;
import static p4.v1.P4RuntimeOuterClass.Update.Type.MODIFY;

import com.google.protobuf.ByteString;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Installed;
import dev.segue.refswitch.device.Meter.Color;
import dev.segue.refswitch.device.Pipeline;
import dev.segue.refswitch.device.Target;
import dev.segue.refswitch.server.ServerFixture.Controller;
import io.grpc.Status;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/** What passes between the server and a pipeline. This one punts every packet-out. */
class DataPlaneTest implements Target, Pipeline {
  private static final String METADATA =
      " metadata { metadata_id: 1 value: '\\1' } metadata { metadata_id: 2 value: '\\0' } ";
  private static final String PING = "packet { payload: 'ping'" + METADATA + "}";

  private volatile Device device;
  private volatile Installed lastPut;
  @AutoClose final ServerFixture fixture = new ServerFixture(this);
  final Controller primary = fixture.programmed();

  @Override
  public P4Info accept(P4Info pushed) {
    return pushed;
  }

  @Override
  public Pipeline load(P4Info accepted, Device device) {
    this.device = device;
    return this;
  }

  @Override
  public void put(Installed entry) {
    lastPut = entry;
  }

  @Override
  public void remove(Installed entry) {}

  @Override
  public void receive(int port, byte[] frame, int offset, int length) {
    device.punt(
        PacketIn.newBuilder().setPayload(ByteString.copyFrom(frame, offset, length)).build());
  }

  @Override
  public void packetOut(PacketOut packet) {
    device.punt(PacketIn.newBuilder().setPayload(packet.getPayload()).build());
  }

  @Test
  void aPacketOutWithBadMetadataIsReportedAndTheStreamGoesOn() {
    for (String bad :
        List.of("", METADATA + METADATA, METADATA + "metadata { metadata_id: 3 value: '1' }")) {
      assertThat(primary.send("packet {" + bad + "}").message().getError().getCanonicalCode())
          .isEqualTo(Status.Code.INVALID_ARGUMENT.value());
    }
    assertThat(primary.send(PING).message().getPacket().getPayload().toStringUtf8())
        .isEqualTo("ping");
  }

  @Test
  void morePacketsThanOneWindowAllComeBack() {
    for (int i = 0; i < 2000; i++) {
      primary.send(PING);
    }
    for (int i = 0; i < 2000; i++) {
      assertThat(primary.message().hasPacket()).isTrue();
    }
  }

  @Test
  void aPuntWithNoPrimaryIsDroppedAndCounted() {
    fixture.server.inject(1, new byte[1], 0, 1);
    assertThat(primary.message().hasPacket()).isTrue();
    primary.requests.onCompleted();
    assertThat(primary.closingStatus()).isEqualTo(Status.Code.OK);

    fixture.server.inject(1, new byte[1], 0, 1);

    assertThat(fixture.counters.read()).isEqualTo(new Activity(1, 1, 0, 0));
  }

  @Test
  void anEntryIsReportedIdleOnceItHasGoneUnusedForItsTimeOutAndIsNotDeleted() {
    fixture.write(INSERT, station(DROP + "idle_timeout_ns: 100"));
    assertQuietAt(99);
    lastPut.hit(60);
    assertQuietAt(198);

    fixture.nanos.set(199);
    assertThat(primary.message().getIdleTimeoutNotification().getTableEntryList())
        .containsExactly(entity(station("idle_timeout_ns: 100")).getTableEntry());
    assertQuietAt(298);
    assertThat(fixture.read(station("time_since_last_hit {}")))
        .containsExactly(
            entity(station(DROP + "idle_timeout_ns: 100 time_since_last_hit { elapsed_ns: 199 }")));
  }

  @Test
  void aShortenedTimeOutTakesEffectAtOnce() {
    fixture.write(INSERT, station(DROP + "idle_timeout_ns: 1000000"));
    assertQuietAt(10);
    fixture.write(MODIFY, station(DROP + "idle_timeout_ns: 100"));

    fixture.nanos.set(110);
    assertThat(primary.message().hasIdleTimeoutNotification()).isTrue();
  }

  @Test
  void aModifiedMemberReachesTheEntriesThatUseIt() {
    fixture.write(INSERT, member(1, "\\2"));
    fixture.write(INSERT, ecmp("action_profile_member_id: 1"));
    fixture.write(MODIFY, member(1, "\\1"));

    assertThat(lastPut.entry()).isEqualTo(entity(oneShot(1)).getTableEntry());
  }

  @Test
  void aMeterMarksByRfc2698() {
    fixture.write(MODIFY, meter("index {} config { cir: 1 cburst: 1 pir: 2 pburst: 2 }"));
    assertThat(marks(3)).containsExactly(Color.GREEN, Color.YELLOW, Color.RED).inOrder();

    fixture.nanos.set(500_000_000);
    assertThat(marks(2)).containsExactly(Color.YELLOW, Color.RED).inOrder();

    fixture.nanos.set(60_000_000_000L);
    assertThat(marks(3)).containsExactly(Color.GREEN, Color.YELLOW, Color.RED).inOrder();
  }

  private List<Color> marks(int packets) {
    return Stream.generate(() -> device.meters(0x14000001)[0].mark(1500)).limit(packets).toList();
  }

  /** The stream is in order, so a notification would come before the packet. */
  private void assertQuietAt(long nanos) {
    fixture.nanos.set(nanos);
    fixture.state.notifyIdleEntries();
    assertThat(primary.send(PING).message().hasPacket()).isTrue();
  }
}
