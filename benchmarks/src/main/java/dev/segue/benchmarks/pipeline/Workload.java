package dev.segue.benchmarks.pipeline;

import static com.google.common.collect.MoreCollectors.onlyElement;

import dev.segue.conformance.rig.Output;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.conformance.rig.RelayMappings;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** A switch's entries, and frames that it forwards, both taken from an example network. */
record Workload(String name, List<TableEntry> entries, List<Arrival> arrivals) {
  private static final int FLOWS = 256;
  private static final int PAYLOAD_BYTES = 64;

  record Arrival(int port, ByteBuffer frame) {}

  static List<Workload> all() throws InvalidFileException {
    Map<String, Workload> relay = trace("relay", "CE1", "CE2");
    Map<String, Workload> chain = trace("service-chain", "H1", "H2");
    return List.of(
        named("End", relay.get("R2")),
        named("headend", relay.get("PE1")),
        named("relay", relay.get("T1")),
        named("proxy", chain.get("SFF1")));
  }

  private static Workload named(String name, @Nullable Workload node) {
    Objects.requireNonNull(node, "the example's traffic no longer passes the node for " + name);
    return new Workload(name, node.entries, node.arrivals);
  }

  /** Sends flows from one host to another, and notes what each node on the way receives. */
  private static Map<String, Workload> trace(String example, String from, String to)
      throws InvalidFileException {
    Network network =
        NetworkFile.read(Path.of(System.getProperty("segue.root"), "examples", example + ".yaml"))
            .network();
    Planner planner = Planner.of(network);
    Host sender = network.host(from);
    Ip6Address headend = network.node(sender.port().node()).address();
    Map<String, Workload> byNode = new HashMap<>();
    Map<String, ReferenceSubject> switches = new HashMap<>();
    for (int flow = 0; flow < FLOWS; flow++) {
      IpPacket packet =
          IpPacket.of(
              sender.addresses().get(0).address(),
              network.host(to).addresses().get(0).address(),
              new Udp(40_000 + flow, 9, Bytes.zeros(PAYLOAD_BYTES)));
      Bytes frame = Ethernet.of(network.mac(sender.port()), sender.mac(), packet).bytes();
      for (Port at = sender.port(); !at.equals(network.host(to).port()); ) {
        Workload node =
            byNode.computeIfAbsent(
                at.node(),
                name ->
                    new Workload(
                        name,
                        RelayMappings.add(planner.entries(name, LiveState.HEALTHY), headend),
                        new ArrayList<>()));
        node.arrivals.add(new Arrival(at.number(), ByteBuffer.wrap(frame.toArray())));
        Reaction reaction =
            switches
                .computeIfAbsent(at.node(), name -> loaded(node))
                .play(new Stimulus.OnPort(at.number(), frame));
        Output.Sent sent = (Output.Sent) reaction.outputs().stream().collect(onlyElement());
        Port out = new Port(at.node(), sent.port());
        // A service returns the frame to the port that it came from.
        at = network.linkAt(out).map(link -> link.other(out)).orElse(out);
        frame = sent.frame();
      }
    }
    return byNode;
  }

  private static ReferenceSubject loaded(Workload node) {
    ReferenceSubject subject = new ReferenceSubject();
    subject.write(node.inserts());
    return subject;
  }

  List<Update> inserts() {
    return entries.stream().map(Updates::entity).map(Updates::insert).toList();
  }
}
