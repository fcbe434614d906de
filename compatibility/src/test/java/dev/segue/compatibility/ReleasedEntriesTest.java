package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertThat;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A client that was written for a release can still program {@code segue switch}. */
class ReleasedEntriesTest {
  /** The packet-out mode that has the switch route a packet as its own. */
  private static final int ORIGINATE = 1;

  @ParameterizedTest
  @MethodSource("dev.segue.compatibility.Release#all")
  void segueSwitchTakesTheP4InfoAndForwardsByTheEntries(Release release) throws Exception {
    SavedSwitch headend = release.savedSwitch("A");
    try (SegueProcess segue = new SegueProcess("switch", "--listen=127.0.0.1:0", "--trace");
        P4RuntimeClient client = headend.connect(segue.awaitOutput("listening on ([.:0-9]+)"))) {
      headend.install(client, release.pipeline());
      assertThat(client.p4info().join()).hasValue(release.p4info("bmv2"));

      client.send(new PacketOutHeader(ORIGINATE, 0, 0).packet(frameTo("10.0.2.2")));

      // The policy is on its backup, which leaves by port 2. The shortest path leaves by port 1.
      assertThat(segue.awaitOutput("(out on port \\d+|dropped.*)")).isEqualTo("out on port 2");
    }
  }

  private static ByteString frameTo(String destination) {
    MacAddress any = MacAddress.parse("02:00:00:00:00:01");
    Udp datagram = new Udp(40000, 9, Bytes.zeros(64));
    IpPacket packet =
        IpPacket.of(IpAddress.parse("10.0.1.2"), IpAddress.parse(destination), datagram);
    return ByteString.copyFrom(Ethernet.of(any, any, packet).bytes().toArray());
  }
}
