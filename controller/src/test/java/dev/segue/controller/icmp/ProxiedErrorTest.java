package dev.segue.controller.icmp;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import org.junit.jupiter.api.Test;

/** An error quotes its packet, so one about a VRF's packet at a proxy must stay in that VRF. */
class ProxiedErrorTest {
  private static final String HOME = "A-Red: {sid: \"fc00:0:a::4\", behavior: End.DT4, vrf: red}";
  private static final String FILE =
      """
      version: 1
      vrfs: {red: {id: 1}}
      nodes:
        A: {address: "2001:db8:ff::a", sids: {%s}}
        F:
          address: 2001:db8:ff::f
          sids:
            FW: {sid: "fc00:0:f::1", behavior: End.AD, service: SF, inner: ipv4}
            Red: {sid: "fc00:0:f::4", behavior: End.DT4, vrf: red}
      links: [{ends: ["A:1", "F:1"]}]
      services: {SF: {ports: ["F:4"]}}
      hosts:
        Sender: {port: "A:2", vrf: red, addresses: [10.0.1.2/24]}
        Namesake: {port: "A:3", addresses: [10.0.1.2/24]}
        Server: {port: "F:2", vrf: red, addresses: [10.0.2.2/24]}
      policies:
        P:
          headend: A
          endpoint: F
          color: 1
          steer: [{prefix: 10.0.2.0/24, vrf: red, service-sid: Red}]
          candidate-paths: [{segment-lists: [{segments: [FW]}]}]
      """;
  private static final IpPacket PACKET = IcmpRig.udp("10.0.1.2", "10.0.2.2", 100).withHopLimit(1);

  private static IcmpRig forwarder(String sidsOfA) {
    return new IcmpRig("F", TwoPaths.parse(FILE.formatted(sidsOfA)));
  }

  private static void assertTunnelledToTheSendersVrf(IcmpRig rig, int type) {
    Ip6Packet tunnel = (Ip6Packet) rig.originated(0);
    assertThat(tunnel.destination()).isEqualTo(IcmpRig.ip6("fc00:0:a::4"));
    IpPacket error = IpPacket.parseQuote(tunnel.payload());
    assertThat(error.destination()).isEqualTo(PACKET.source());
    assertThat(Icmp.parse(error.payload()).type()).isEqualTo(type);
  }

  @Test
  void anErrorAboutWhatAServiceReturnsGoesToTheVrfOfItsCache() {
    IcmpRig rig = forwarder(HOME);
    rig.drop(DropReason.HOP_LIMIT, 4, 0, 14, 0, IcmpRig.frame(PACKET));

    assertTunnelledToTheSendersVrf(rig, Icmp.V4.TIME_EXCEEDED);
  }

  @Test
  void anErrorAboutAPacketOnItsWayToTheServiceGoesToItsVrf() {
    IcmpRig rig = forwarder(HOME);
    Ip6Packet arriving = IcmpRig.tunnel("2001:db8:ff::a", PACKET, 1, "fc00:0:f::1", "fc00:0:f::4");
    int offset = IcmpRig.frame(arriving).length() - PACKET.bytes().length();
    rig.drop(DropReason.HOP_LIMIT, 1, 0, offset, 0, IcmpRig.frame(arriving));

    assertTunnelledToTheSendersVrf(rig, Icmp.V4.TIME_EXCEEDED);
  }

  @Test
  void withNoWayIntoTheVrfNoErrorIsSent() {
    IcmpRig rig = forwarder("");
    rig.drop(DropReason.HOP_LIMIT, 4, 0, 14, 0, IcmpRig.frame(PACKET));

    assertThat(rig.sent).isEmpty();
  }
}
