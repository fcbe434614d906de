package dev.segue.benchmarks.liveness;

import com.google.protobuf.ByteString;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.SessionListener;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/**
 * The packet-ins a second that bmv2 gives a bare client that keeps its queues full.
 *
 * @param reflected for S-BFD probes that a second bmv2 answers
 * @param looped for packets that the switch punts straight back
 */
record PacketInCeiling(List<Double> reflected, List<Double> looped) {
  /** bmv2's queues hold 64. */
  private static final int IN_FLIGHT = 48;

  static PacketInCeiling measure(Effort effort) throws Exception {
    Network network = LivenessNetworks.pair(1);
    Ip6Address a = network.node("A").address();
    Ip6Address d = network.node("D").address();
    Bytes control =
        new BfdControl(0, BfdControl.State.UP, BfdControl.DEMAND, 3, 1, 13, 100_000, 0, 0).bytes();
    Ip6Packet probe =
        Ip6Packet.of(a, d, new Udp(49152, BfdControl.SEAMLESS_PORT, control))
            .via(Srh.ofPath(List.of(network.sidsNamed("A1").get(0).address(), d)));
    Ip6Packet loop = Ip6Packet.of(a, a, new Udp(49152, BfdControl.ECHO_PORT, control));

    Semaphore answers = new Semaphore(0);
    SessionListener listener =
        new SessionListener() {
          @Override
          public void packetIn(PacketIn packet) {
            answers.release();
          }
        };
    try (Simulation simulation = Simulations.start(network, SwitchKind.BMV2, event -> {})) {
      simulation.controller().close();
      P4RuntimeEndpoint at = Objects.requireNonNull(simulation.testbed().endpoints().get("A"));
      try (P4RuntimeClient client =
          P4RuntimeClient.builder(at.host() + ":" + at.port(), at.deviceId())
              .electionId(Long.MAX_VALUE, 0)
              .listener(listener)
              .connect()) {
        client.primary().get(30, TimeUnit.SECONDS);
        return new PacketInCeiling(
            rates(client, answers, probe, effort), rates(client, answers, loop, effort));
      }
    }
  }

  private static List<Double> rates(
      P4RuntimeClient client, Semaphore answers, Ip6Packet packet, Effort effort)
      throws InterruptedException {
    Bytes frame = Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet).bytes();
    PacketOut out =
        new PacketOutHeader(Injection.ORIGINATE.value(), 0, 0)
            .packet(ByteString.copyFrom(frame.toArray()));
    long length = TimeUnit.MILLISECONDS.toNanos(effort.pick(200, 1000));
    int warmUp = effort.pick(1, 4);
    List<Double> rates = new ArrayList<>();
    while (rates.size() < warmUp + effort.pick(1, 9)) {
      answers.drainPermits();
      long start = System.nanoTime();
      for (int i = 0; i < IN_FLIGHT; i++) {
        client.send(out);
      }
      long count = 0;
      for (;
          System.nanoTime() - start < length && answers.tryAcquire(1, TimeUnit.SECONDS);
          count++) {
        client.send(out);
      }
      rates.add(count * 1e9 / (System.nanoTime() - start));
      boolean unused = answers.tryAcquire(IN_FLIGHT, 1, TimeUnit.SECONDS);
    }
    return rates.subList(warmUp, rates.size());
  }
}
