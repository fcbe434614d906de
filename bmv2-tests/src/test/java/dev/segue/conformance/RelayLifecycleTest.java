package dev.segue.conformance;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.core.Controller;
import dev.segue.controller.relay.MappingStatus;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Purpose;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Tests of the relay and of fragmentation that need both a switch and a controller. */
class RelayLifecycleTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Ip6Address NODE = Ip6Address.parse("2001:db8:ff::1");
  private static final Ip6Address SID = Ip6Address.parse("fc00:0:1::b6:0");
  private static final Ip6Address FIRST = Ip6Address.parse("2001:db8:1::2");
  private static final Ip6Address SECOND = Ip6Address.parse("2001:db8:1::3");
  private static final Ip6Address FAR = Ip6Address.parse("2001:db8:2::2");
  private static final String NETWORK =
      """
      version: 1
      nodes:
        T:
          address: 2001:db8:ff::1
          locator: fc00:0:1::/48
          sids:
            Relay:
              {sid: "fc00:0:1::b6:0/112", behavior: End.B6.Encaps.Relay, policy: tunnel,
               max-mappings: 1, idle-timeout: %s}
      hosts:
        Up: {port: "T:1", addresses: [10.0.1.2/24, "2001:db8:1::2/64"], trusted: true}
        Far: {port: "T:2", addresses: [10.0.2.2/24, "2001:db8:2::2/64"], trusted: true, mtu: 1400}
      policies:
        tunnel:
          headend: T
          endpoint: "2001:db8:2::2"
          color: 1
          candidate-paths: [{segment-lists: [{segments: ["2001:db8:2::2"]}]}]
      """;

  private final BlockingQueue<IpPacket> left = new LinkedBlockingQueue<>();
  private Testbed testbed;

  @Test
  void mappingsOutliveTheControllerAndThenAgeOutOnTheReferenceSwitch() throws Exception {
    live(SwitchKind.REFERENCE);
  }

  @Test
  @NeedsBmv2
  void mappingsOutliveTheControllerAndThenAgeOutOnBmv2() throws Exception {
    live(SwitchKind.BMV2);
  }

  private void live(SwitchKind kind) throws Exception {
    try (Testbed started = Testbed.start(network("1h"), kind);
        Testbed.Subscription unused = started.listen(this::collect)) {
      testbed = started;
      Ip6Address argument = Ip6Address.parse("fc00:0:1::b6:1");
      try (Controller first = controller()) {
        assertThat(tunnelled(FIRST).source()).isEqualTo(argument);
        ipv4IsFragmented();
      }

      assertThat(tunnelled(FIRST).source()).isEqualTo(argument);
      // The first packet is punted, and lost because no controller is running.
      send(SECOND);
      assertThat(tunnelled(SECOND).source()).isEqualTo(NODE);

      try (Controller second = controller()) {
        assertThat(second.status(MappingStatus.class).all(MappingStatus.class)).hasSize(1);
        errorReaches(FIRST, argument);
        // The table is full.
        errorReaches(SECOND, NODE);
        Entity unmapped = Counters.FALLBACKS.entry(Fallback.RELAY_UNMAPPED.value());
        Entity count = second.read("T", List.of(unmapped)).get().get(0);
        assertThat(count.getCounterEntry().getData().getPacketCount()).isEqualTo(2);

        second.reload(network("1s"));
        List<Entity> tables =
            Stream.of(RelaySourceTable.ID, RelayArgumentTable.ID)
                .map(id -> Updates.entity(TableEntry.newBuilder().setTableId(id).build()))
                .toList();
        // Shorter than the audit interval, so only the switch's idle notification can end the
        // mapping.
        Duration limit = Duration.ofSeconds(30);
        Simulation simulation = new Simulation(testbed, second);
        assertThat(simulation.await(() -> second.read("T", tables).join().isEmpty(), limit))
            .isTrue();
        assertThat(tunnelled(SECOND).source().toString()).startsWith("fc00:0:1::b6:");
      }
    }
  }

  private void ipv4IsFragmented() throws InterruptedException {
    Udp large = new Udp(1, 9, Bytes.zeros(1472));
    Ip4Packet packet =
        (Ip4Packet) IpPacket.of(IpAddress.parse("10.0.1.2"), IpAddress.parse("10.0.2.2"), large);
    testbed.host("Up").sendPacket(packet.withFragmentation(7, 0).bytes());
    assertThat(next().payload().concat(next().payload())).isEqualTo(packet.payload());
  }

  private void errorReaches(Ip6Address upstream, Ip6Address by) throws InterruptedException {
    IpPacket tunnelled = tunnelled(upstream);
    assertThat(tunnelled.source()).isEqualTo(by);
    Icmp error = new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1400, tunnelled.bytes());
    testbed.host("Far").sendPacket(Ip6Packet.of(FAR, by, error).bytes());
    Icmp relayed =
        new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1400 - tunnelled.headerLength(), tunnelled.payload());
    assertThat(next()).isEqualTo(Ip6Packet.of(NODE, upstream, relayed));
  }

  private static Network network(String idle) throws Exception {
    return NetworkFile.parse("relay.yaml", NETWORK.formatted(idle)).network();
  }

  private Controller controller() throws InterruptedException {
    Controller controller =
        Controller.builder(testbed.network()).endpoints(testbed.endpoints()).log(false).start();
    new Simulation(testbed, controller).awaitReady();
    return controller;
  }

  private void send(Ip6Address source) {
    Ip6Packet packet = Ip6Packet.of(source, FAR, new Udp(1, 9, Bytes.zeros(8)));
    testbed.host("Up").sendPacket(packet.via(Srh.ofPath(List.of(SID, FAR))).bytes());
  }

  private IpPacket tunnelled(Ip6Address source) throws InterruptedException {
    send(source);
    return next();
  }

  private IpPacket next() throws InterruptedException {
    IpPacket packet = left.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(packet).isNotNull();
    return packet;
  }

  private void collect(Observation seen) {
    if (seen instanceof Observation.Crossed hop
        && hop.from().isNode()
        && hop.purpose() == Purpose.DATA) {
      left.add(Ethernet.parse(hop.frame()).ip());
    }
  }
}
