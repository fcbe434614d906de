package dev.segue.controller.service;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Applies random faults and repairs to Figure 3 of the reliability draft, with a spare service and
 * a link that avoids both forwarders. What should happen is worked out here from the faults alone.
 */
class ChainFaultsTest {
  private static final String MARK = "5e60e5e60e5e60e5";
  private static final String BYPASSED = "bypassed";
  private static final List<String> SERVICE_PORTS = List.of("SFF1:4", "SFF2:4", "SFF2:5");
  private static final List<String> PARTS =
      List.of(
          "SF", "SFF1:4", "SFF2:4", "SFF2:5", "SFF1", "SFF2", "In:1", "In:2", "In:3", "SFF1:2",
          "SFF1:3", "SFF2:2");

  private static final String NETWORK =
      """
      version: 1
      nodes:
        In: {address: "2001:db8:ff::1", locator: "fc00:0:1::/48"}
        SFF1:
          address: 2001:db8:ff::2
          locator: fc00:0:2::/48
          sids:
            X1: {sid: "fc00:0:5f::1", service: SF, protection: [%2$s], %1$s}
        SFF2:
          address: 2001:db8:ff::3
          locator: fc00:0:3::/48
          sids:
            C: {sid: "fc00:0:3::1", behavior: End}
            X2: {sid: "fc00:0:5f::2", service: SF, role: backup-sff, %1$s}
            X3: {sid: "fc00:0:5f::3", service: Spare, role: backup-sf, %1$s}
            %3$s
        Out:
          address: 2001:db8:ff::4
          locator: fc00:0:4::/48
          sids:
            E1: {sid: "fc00:0:4::1", behavior: End}
            E2: {sid: "fc00:0:4::4", behavior: End.DT4}
      links:
        - ends: ["In:1", "SFF1:1"]
        - ends: ["In:2", "SFF2:1"]
        - ends: ["SFF1:2", "Out:1"]
        - ends: ["SFF2:2", "Out:2"]
        - ends: ["SFF1:3", "SFF2:3"]
        - ends: ["In:3", "Out:3"]
      hosts:
        H1: {port: "In:4", addresses: [10.0.1.2/24]}
        H2: {port: "Out:4", addresses: [10.0.2.2/24]}
      services:
        SF: {ports: ["SFF1:4", "SFF2:4"], wait-to-restore: 200ms}
        Spare: {ports: ["SFF2:5"], wait-to-restore: 200ms}
      policies:
        chain:
          headend: In
          endpoint: Out
          color: 1
          steer: [10.0.2.0/24]
          candidate-paths: [{segment-lists: [{segments: [X1, E1, E2]}]}]
      """;

  private static final List<String> PROXIES =
      List.of(
          "behavior: End.AS, inner: ipv4, cache: {source: In, segments: [X1, E1, E2], segments-left: 1}",
          "behavior: End.AD, inner: ipv4",
          "behavior: End.AM");

  private final Set<String> outcomes = new HashSet<>();

  @Test
  void trafficArrivesOnceByTheFirstMethodThatCanWorkAndNeverUnservedWithoutABypass() {
    for (int seed = 0; seed < 30; seed++) {
      Trial trial = new Trial(seed);
      for (int step = 0; step < 20; step++) {
        trial.step();
      }
    }
    assertThat(outcomes).containsExactly("SFF1:4", "SFF2:4", "SFF2:5", BYPASSED, "lost");
  }

  @Test
  void anInstanceThatFailsOrIsOverloadedMovesOnlyItsOwnFlows() throws IOException {
    String example =
        Files.readString(Path.of(System.getProperty("segue.root"), "examples/affinity.yaml"));
    ProbingRig rig = OneForwarder.withServices(new ProbingRig(TwoPaths.parse(example))).run(200);
    List<String> bulk = instancesOf(rig, "10.0.2.2");
    assertThat(Set.copyOf(bulk)).containsExactly("SFF:3", "SFF:4", "SFF:6");
    assertThat(Set.copyOf(instancesOf(rig, "10.2.2.2"))).containsExactly("SFF:5");

    rig.fail("SFF:3");
    rig.run(400).mark("Transcoder", "gpu-1", new Marks(false, Marks.Health.OVERLOADED));

    List<String> after = instancesOf(rig, "10.0.2.2");
    assertThat(Set.copyOf(after)).containsExactly("SFF:4", "SFF:6");
    assertThat(
            IntStream.range(0, bulk.size())
                .filter(flow -> !bulk.get(flow).equals(after.get(flow)))
                .mapToObj(bulk::get)
                .distinct())
        .containsExactly("SFF:3");
    assertThat(Set.copyOf(instancesOf(rig, "10.2.2.2"))).containsExactly("SFF:6");
  }

  private static List<String> instancesOf(ProbingRig rig, String destination) {
    return IntStream.range(0, 100)
        .mapToObj(flow -> send(rig, new Port("Ingress", 2), destination, flow).get(1))
        .toList();
  }

  /** The ports by which one packet leaves a node, in order. */
  private static List<String> send(ProbingRig rig, Port from, String destination, int flow) {
    Udp udp = new Udp(40000 + flow, 9, Bytes.fromHex(MARK));
    IpPacket packet = IpPacket.of(Ip4Address.parse("10.0.1.2"), Ip4Address.parse(destination), udp);
    rig.forget().inject(from, Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet).bytes());
    return rig.run(5).hops.stream()
        .filter(hop -> hop.frame().toHex().endsWith(MARK))
        .map(hop -> hop.from().toString())
        .toList();
  }

  private final class Trial {
    final int seed;
    final Random random;
    final List<String> methods = new ArrayList<>(List.of("backup-sff", "backup-sf"));
    final boolean standby;
    final Network network;
    final ProbingRig rig;
    final List<String> faults = new ArrayList<>();

    Trial(int seed) {
      this.seed = seed;
      random = new Random(seed * 0x9e3779b97f4a7c15L);
      Collections.shuffle(methods, random);
      methods.subList(0, random.nextInt(4) / 2).clear();
      if (random.nextInt(3) == 0) {
        methods.add("bypass");
      }
      standby = random.nextBoolean();
      String proxy = PROXIES.get(seed % PROXIES.size());
      String anycast = "X1: {sid: \"fc00:0:5f::1\", service: SF, standby: true, " + proxy + "}";
      String protection = methods.stream().map(this::spell).collect(joining(", "));
      network = TwoPaths.parse(NETWORK.formatted(proxy, protection, standby ? anycast : ""));
      rig = OneForwarder.withServices(ProbingRig.probingLinks(network)).run(200);
    }

    String spell(String method) {
      String sid = method.equals("backup-sff") ? "X2" : "X3";
      return method.equals("bypass")
          ? method
          : "{method: %s, sid: %s%s}"
              .formatted(method, sid, random.nextBoolean() ? ", via: [C]" : "");
    }

    void step() {
      for (int changes = 1 + random.nextInt(2); changes > 0; changes--) {
        faults.stream().flatMap(this::portsOf).forEach(rig::restore);
        if (random.nextInt(5) < faults.size()) {
          faults.remove(random.nextInt(faults.size()));
        } else {
          faults.add(PARTS.get(random.nextInt(random.nextBoolean() ? 4 : PARTS.size())));
        }
        faults.stream().flatMap(this::portsOf).forEach(rig::fail);
        rig.run(random.nextInt(400));
        observe();
      }
      // Longer than detection and the longest damped wait together.
      rig.run(3700);
      Optional<String> seen = observe();
      Optional<String> expected = expected();
      outcomes.add(seen.orElse("lost"));
      if (expected.isPresent() || !methods.contains("bypass")) {
        assertWithMessage(toString()).that(seen).isEqualTo(expected);
      }
    }

    /** Which service a packet passed on its way to H2. These checks hold even during a change. */
    Optional<String> observe() {
      List<String> ports = send(rig, new Port("In", 4), "10.0.2.2", random.nextInt(1000));
      List<String> served = ports.stream().filter(SERVICE_PORTS::contains).toList();
      int arrivals = Collections.frequency(ports, "Out:4");
      String story = this + ", path " + ports;
      assertWithMessage(story).that(ports.size()).isLessThan(12);
      assertWithMessage(story).that(arrivals).isAtMost(1);
      assertWithMessage(story).that(served.size()).isAtMost(1);
      if (arrivals == 1 && !methods.contains("bypass")) {
        assertWithMessage(story).that(served).hasSize(1);
      }
      return arrivals == 0
          ? Optional.empty()
          : Optional.of(served.isEmpty() ? BYPASSED : served.get(0));
    }

    Optional<String> expected() {
      Set<String> reached = reached();
      List<String> choices = new ArrayList<>();
      if (reached.contains("SFF1")) {
        choices.add("SFF1:4");
        for (String method : methods) {
          choices.add(
              switch (method) {
                case "backup-sff" -> "SFF2:4";
                case "backup-sf" -> "SFF2:5";
                default -> BYPASSED;
              });
        }
      } else if (standby) {
        choices.add("SFF2:4");
      }
      return choices.stream()
          .filter(unused -> reached.contains("Out"))
          .filter(c -> c.equals(BYPASSED) || (works(c) && reached.contains(c.substring(0, 4))))
          .findFirst();
    }

    Set<String> reached() {
      MutableGraph<String> graph = GraphBuilder.undirected().build();
      graph.addNode("In");
      for (Link link : network.links()) {
        if (works(link.a().toString()) && works(link.b().toString())) {
          graph.putEdge(link.a().node(), link.b().node());
        }
      }
      return Graphs.reachableNodes(graph, "In");
    }

    boolean works(String port) {
      return faults.stream().flatMap(this::portsOf).noneMatch(port::equals);
    }

    Stream<String> portsOf(String part) {
      if (network.nodes().containsKey(part)) {
        return network.interfacesOf(part).stream().map(Interface::port).map(Port::toString);
      }
      return part.equals("SF") ? Stream.of("SFF1:4", "SFF2:4") : Stream.of(part);
    }

    @Override
    public String toString() {
      return "seed %d, methods %s, standby %s, faults %s".formatted(seed, methods, standby, faults);
    }
  }
}
