package dev.segue.controller.icmp;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.neighbours.NeighbourFeature;
import dev.segue.controller.relay.RelayFeature;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.Arrays;
import java.util.List;

/** One node's neighbour, ICMP and relay features, fed punts as its switch would. */
public class IcmpRig extends FakeContext {
  public static final MacAddress PEER_MAC = MacAddress.parse("02:00:00:00:00:99");

  private static final String NETWORK =
      """
      version: 1
      vrfs: {red: {id: 1}, blue: {id: 2}}
      nodes:
        PE: {address: "2001:db8:ff::1", locator: "fc00:0:1::/48"}
        T:
          address: "2001:db8:ff::3"
          locator: "fc00:0:3::/48"
          sids:
            Relay: {sid: "fc00:0:3::b6:0/%d", behavior: End.B6.Encaps.Relay, policy: tunnel%s}
            Plain: {sid: "fc00:0:3::b7", behavior: End.B6.Encaps, policy: tunnel}
            Proxy:
              sid: "fc00:0:3::a5"
              behavior: End.AS
              service: SF
              inner: ipv4
              cache: {source: PE, segments: [Proxy, DT], segments-left: 0}
              protection: [{method: backup-sff, sid: Backup}]
        R:
          address: "2001:db8:ff::4"
          locator: "fc00:0:4::/48"
          labels: {ToR: {label: 16004}, Vpn: {label: 24001, vrf: red}}
          sids:
            End: {sid: "fc00:0:4::1", behavior: End, flavors: [USD]}
            DT: {sid: "fc00:0:4::46", behavior: End.DT46}
            Red: {sid: "fc00:0:4::1:46", behavior: End.DT46, vrf: red}
            Blue: {sid: "fc00:0:4::2:46", behavior: End.DT46, vrf: blue}
            Inner: {sid: "fc00:0:4::b6:0/112", behavior: End.B6.Encaps.Relay, policy: back}
            Backup:
              sid: "fc00:0:4::a5"
              behavior: End.AS
              flavors: [BAK]
              service: SF
              inner: ipv4
              cache: {source: PE, segments: [Proxy, DT], segments-left: 0}
      links:
        - ends: ["PE:9", "T:1"]
        - ends: ["T:2", "R:1"]
      hosts:
        CE: {port: "PE:1", addresses: [10.0.1.2/24, "2001:db8:1::2/64"]}
        RedCE: {port: "PE:2", vrf: red, addresses: [10.9.0.2/24, "2001:db8:9::2/64"]}
        BlueCE: {port: "PE:3", vrf: blue, addresses: [10.9.0.2/24], mac: "02:00:00:00:0b:01"}
        Far: {port: "R:2", addresses: [10.0.2.2/24, "2001:db8:2::2/64"]}
      services:
        SF: {ports: ["T:4", "R:4"]}
      policies:
        outbound:
          headend: PE
          endpoint: R
          color: 1
          steer:
            - {prefix: 10.0.2.0/24, service-sid: DT}
            - {prefix: "2001:db8:2::/64", service-sid: DT}
            - {prefix: 10.8.0.0/16, vrf: red, service-sid: Red}
            - {prefix: 10.8.0.0/16, vrf: blue, service-sid: Blue}
          candidate-paths: [{segment-lists: [{segments: [Relay]}]}]
        tunnel:
          headend: T
          endpoint: R
          color: 2
          candidate-paths: [{segment-lists: [{segments: [End]}]}]
        back:
          headend: R
          endpoint: T
          color: 3
          candidate-paths: [{segment-lists: [{segments: ["2001:db8:ff::3"]}]}]
      """;

  public final NeighbourFeature neighbours = new NeighbourFeature(this);
  public final IcmpFeature icmp = new IcmpFeature(this);
  public final RelayFeature relay = new RelayFeature(this, icmp);

  public IcmpRig(String node) {
    this(node, network(112, ""));
  }

  public IcmpRig(String node, Network network) {
    super(network, node);
    neighbours.configure();
    icmp.configure();
    relay.configure();
  }

  /** The network, with this length and these options for T's relay SID. */
  public static Network network(int length, String options) {
    try {
      String text = NETWORK.formatted(length, options.isEmpty() ? "" : ", " + options);
      return NetworkFile.parse("rig.yaml", text).network();
    } catch (InvalidFileException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  public static Ip6Address ip6(String text) {
    return Ip6Address.parse(text);
  }

  /** A UDP packet of {@code size} bytes in all. */
  public static IpPacket udp(String source, String destination, int size) {
    int headers = source.contains(":") ? 48 : 28;
    return IpPacket.of(
        IpAddress.parse(source),
        IpAddress.parse(destination),
        new Udp(40000, 9, Bytes.zeros(size - headers)));
  }

  public static Ip6Packet tunnel(String source, IpPacket inner, int left, String... path) {
    Srh srh = Srh.ofPath(Arrays.stream(path).map(IcmpRig::ip6).toList()).withSegmentsLeft(left);
    return Ip6Packet.of(ip6(source), ip6(source), inner).via(srh);
  }

  /** The error that a router far away sends about a packet. */
  public static Ip6Packet errorAbout(Ip6Packet packet, int type, int code, int word) {
    Icmp error = new Icmp(type, code, word, packet.bytes().limit(1232));
    return Ip6Packet.of(ip6("2001:db8:ee::1"), packet.source(), error);
  }

  public static Bytes frame(IpPacket packet) {
    return Ethernet.of(MacAddress.parse("02:00:00:00:00:01"), PEER_MAC, packet).bytes();
  }

  public void punt(PuntReason reason, PacketInHeader header, Bytes frame) {
    for (Feature feature : List.of(neighbours, icmp, relay)) {
      if (feature.punts().contains(reason)) {
        feature.packetIn(new Punt(reason, header, frame));
      }
    }
  }

  public void punt(PuntReason reason, int port, int vrf, Bytes frame) {
    punt(reason, new PacketInHeader(reason.value(), 0, port, vrf, 14, 0, ip6("::")), frame);
  }

  public void punt(PuntReason reason, IpPacket packet) {
    punt(reason, 1, 0, frame(packet));
  }

  public void drop(DropReason cause, int port, int vrf, int offset, int value, Bytes frame) {
    PuntReason reason = PuntReason.UNREACHABLE;
    punt(
        reason,
        new PacketInHeader(reason.value(), cause.value(), port, vrf, offset, value, ip6("::")),
        frame);
  }

  public void drop(DropReason cause, int value, IpPacket packet) {
    drop(cause, 1, 0, 14, value, frame(packet));
  }

  /** The one packet that has been sent, which must be originated in {@code vrf} and be sound. */
  public IpPacket originated(int vrf) {
    assertThat(sent).hasSize(1);
    Sent only = sent.remove();
    assertThat(only.mode()).isEqualTo(Injection.ORIGINATE);
    assertThat(only.vrf()).isEqualTo(vrf);
    IpPacket packet = Ethernet.parse(only.frame()).ip();
    assertThat(Checksums.isValid(packet)).isTrue();
    return packet;
  }

  /** As {@link #originated}, for an ICMP message between these addresses. */
  public Icmp icmpSent(int vrf, String source, String destination) {
    IpPacket packet = originated(vrf);
    assertThat(packet.source() + " > " + packet.destination())
        .isEqualTo(source + " > " + destination);
    return Icmp.parse(packet.payload());
  }
}
