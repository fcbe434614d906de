package dev.segue.benchmarks.relay;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.math.Quantiles;
import dev.segue.controller.core.Controller;
import dev.segue.controller.relay.MappingStatus;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;
import dev.segue.refswitch.server.ReferenceSwitch;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** One reference switch and its controller, with a relay SID that stays full of mappings. */
final class RelayNode implements AutoCloseable {
  private static final int UPSTREAM = 1;
  private static final int TUNNEL = 2;
  private static final int IN_FLIGHT = 64;
  private static final Ip6Address SID = Ip6Address.parse("fc00:0:1:b6::");
  private static final Ip6Address FAR = Ip6Address.parse("2001:db8:2::2");
  private static final String NETWORK =
      """
      version: 1
      nodes:
        T:
          address: 2001:db8:ff::1
          locator: fc00:0:1::/48
          p4runtime: {address: "127.0.0.1:%1$d", device-id: 1}
          rate-limits: {punts: {relay-source: %3$s, relay-message: %3$s}}
          sids:
            Relay:
              sid: "fc00:0:1:b6::/96"
              behavior: End.B6.Encaps.Relay
              policy: tunnel
              max-mappings: %2$d
              when-full: replace-oldest
              rate-limit: %3$s
      hosts:
        Up: {port: "T:1", addresses: ["2001:db8:1::2/64"], trusted: true, mac: "02:00:00:00:00:01"}
        Far: {port: "T:2", addresses: ["2001:db8:2::2/64"], trusted: true, mac: "02:00:00:00:00:02"}
      policies:
        tunnel:
          headend: T
          endpoint: "2001:db8:2::2"
          color: 1
          candidate-paths: [{segment-lists: [{segments: ["2001:db8:2::2"]}]}]
      """;

  private final Semaphore relayed = new Semaphore(0);
  private final Semaphore mapped = new Semaphore(0);
  private final Random random = new Random(1);
  private final ReferenceSwitch device;
  private final Controller controller;
  private final List<MappingStatus> live;
  private long sources;

  RelayNode(int mappings) throws IOException, InvalidFileException, InterruptedException {
    device = ReferenceSwitch.builder().output(this::onFrameSent).start();
    String text =
        NETWORK.formatted(
            device.address().getPort(), mappings, "{per-second: 10000000, burst: 100000}");
    controller =
        Controller.builder(NetworkFile.parse("relay.yaml", text).network()).log(false).start();
    checkState(controller.awaitProgrammed(Duration.ofMinutes(1)), "the switch was not programmed");
    while (sources < mappings) {
      int burst = (int) Math.min(IN_FLIGHT, mappings - sources);
      for (int i = 0; i < burst; i++) {
        device.inject(UPSTREAM, frame(packetFrom(nextSource())));
      }
      await(mapped, burst);
    }
    live = controller.status(MappingStatus.class).all(MappingStatus.class);
    checkState(live.size() == mappings, "%s mappings were made, not %s", live.size(), mappings);
  }

  /** Errors a second, each for a mapping picked at random. Call it before {@link #mapTime}. */
  double errorRate(int count) throws InterruptedException {
    List<byte[]> errors = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      MappingStatus mapping = live.get(random.nextInt(live.size()));
      Ip6Packet quote =
          Ip6Packet.of(mapping.tunnelSource(), FAR, packetFrom(mapping.upstreamSource()));
      Icmp error = new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1400, quote.bytes());
      errors.add(frame(Ip6Packet.of(FAR, mapping.tunnelSource(), error)));
    }
    long start = System.nanoTime();
    for (int i = 0; i < count; i++) {
      await(relayed, i < IN_FLIGHT ? 0 : 1);
      device.inject(TUNNEL, errors.get(i));
    }
    await(relayed, IN_FLIGHT);
    return count * 1e9 / (System.nanoTime() - start);
  }

  /** The median microseconds until a new source's first packet leaves with its argument. */
  double mapTime(int count) throws InterruptedException {
    double[] times = new double[count];
    for (int i = 0; i < count; i++) {
      byte[] first = frame(packetFrom(nextSource()));
      long start = System.nanoTime();
      device.inject(UPSTREAM, first);
      await(mapped, 1);
      times[i] = (System.nanoTime() - start) / 1e3;
    }
    return Quantiles.median().compute(times);
  }

  private Ip6Address nextSource() {
    return new Ip6Address(0x2001_0db8_0001_0000L, 256 + sources++);
  }

  private static Ip6Packet packetFrom(Ip6Address source) {
    return Ip6Packet.of(source, FAR, IpProtocol.NO_NEXT_HEADER, Bytes.zeros(1000))
        .via(Srh.ofPath(List.of(SID, FAR)));
  }

  private static byte[] frame(Ip6Packet packet) {
    return Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet).bytes().toArray();
  }

  private void onFrameSent(int port, byte[] bytes, int offset, int length) {
    Ethernet start = Ethernet.parse(Bytes.of(Arrays.copyOfRange(bytes, offset, offset + 54)));
    if (port == UPSTREAM) {
      relayed.release();
    } else if (start.payload().ip6(8).high() == SID.high()) {
      mapped.release();
    }
  }

  private static void await(Semaphore frames, int count) throws InterruptedException {
    checkState(frames.tryAcquire(count, 1, TimeUnit.MINUTES), "a packet was lost or left unmapped");
  }

  @Override
  public void close() {
    controller.close();
    device.close();
  }
}
