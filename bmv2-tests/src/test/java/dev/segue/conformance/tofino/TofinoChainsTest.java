package dev.segue.conformance.tofino;

import com.google.common.collect.ImmutableMap;
import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.ScenarioAssertions;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Target;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Transport;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.scenario.Scenario;
import dev.segue.simulator.switches.SwitchKind;
import java.util.List;
import org.junit.jupiter.api.Test;

/** OAM and a static backup's bypass, which no example shows, on the Tofino program's stages. */
@NeedsBmv2
class TofinoChainsTest {
  private static final String NETWORK =
      """
      version: 1
      nodes:
        A: {address: "2001:db8:ff::a"}
        B:
          address: 2001:db8:ff::b
          sids:
            Mask: {sid: "fc00:0:b::1", behavior: End.AM, service: Filter}
            Bind: {sid: "fc00:0:b::2", behavior: End.B6.Encaps, policy: Inner}
            X1: {sid: "fc00:0:b::3", behavior: End.AS, inner: ipv4, service: SF, cache: {source: A, segments: [X1, DT]}, protection: [{method: backup-sff, sid: X2}]}
        D:
          address: 2001:db8:ff::d
          sids:
            End: {sid: "fc00:0:d::1", behavior: End, flavors: [USD]}
            DT: {sid: "fc00:0:d::4", behavior: End.DT4}
            X2: {sid: "fc00:0:d::3", behavior: End.ASBK, inner: ipv4, service: SF, cache: {source: A, segments: [DT]}, protection: [bypass]}
      links: [{ends: ["A:1", "B:1"]}, {ends: ["B:2", "D:1"]}]
      hosts:
        H1: {port: "A:3", addresses: [10.0.1.2/24]}
        H2: {port: "D:3", addresses: [10.0.2.2/24]}
        Ops: {port: "A:4", addresses: ["2001:db8:9::2/64"], trusted: true}
      services: {SF: {ports: ["B:4", "D:4"]}, Filter: {ports: ["B:5"]}}
      policies:
        P: {headend: A, endpoint: D, color: 1, steer: [10.0.2.0/24], candidate-paths: [{segment-lists: [{segments: [X1, DT]}]}]}
        Inner: {headend: B, endpoint: D, color: 1, candidate-paths: [{segment-lists: [{segments: [Mask, End]}]}]}
      """;

  private static String send(String first, int flags, Transport message) {
    Ip6Address last = Ip6Address.parse("fc00:0:d::1");
    Srh srh = new Srh(1, flags, 0, List.of(last, Ip6Address.parse(first)), Bytes.EMPTY);
    Ip6Packet packet = Ip6Packet.of(Ip6Address.parse("2001:db8:9::2"), last, message).via(srh);
    return "  - send: {from: Ops, packet: \"" + packet.bytes().toHex() + "\"}\n";
  }

  @Test
  void oamPassesAServiceAndAStaticBackupBypassesOne() throws Exception {
    Icmp ping = Icmp.echo(Icmp.V6.ECHO_REQUEST, 1, 1, Bytes.EMPTY);
    StringBuilder steps = new StringBuilder("steps:\n");
    for (String first : List.of("fc00:0:b::1", "fc00:0:b::2")) {
      steps
          .append(send(first, 0x20, ping))
          .append("  - expect: {avoid: [Filter], answered: true}\n")
          .append(send(first, 0, new Udp(50_000, 3785, Bytes.zeros(24))))
          .append("  - expect: {avoid: [Filter], via: [D]}\n")
          .append(send(first, 0, ping))
          .append("  - expect: {via: [Filter], answered: true}\n");
    }
    steps.append(
        """
          - fail: SF
          - expect: {service: SF, state: down}
          - send: {from: H1, to: H2}
          - expect: {delivered: H2}
        """);
    Network network = NetworkFile.parse("chains.yaml", NETWORK).network();
    Target standIn = TofinoNetworks.target(Target.BMV2.cpuPort(), ImmutableMap.of());

    ScenarioAssertions.assertHolds(
        TofinoNetworks.move(network, node -> standIn),
        Scenario.parse("steps.yaml", steps.toString(), network),
        SwitchKind.BMV2);
  }
}
