package dev.segue.simulator.walks;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import dev.segue.refswitch.pipeline.Trace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Reference pipelines that hold a plan, with no controller and no clock. A change of state reaches
 * them through {@link Planner#changes}, and a link or instance that is down in that state loses its
 * frames.
 */
final class OfflineNetwork {
  /** A frame on a link. Its ends are named by node, host or service instance. */
  record Hop(String from, String to, Bytes frame) {}

  /**
   * Where a packet went, and how it ended: a host's name, {@code lost}, or a drop or punt reason.
   */
  record Walk(List<Hop> hops, String end) {
    String route() {
      return hops.stream().map(Hop::to).collect(joining(" "));
    }
  }

  /** More than any loop-free walk here has, and fewer than a hop limit allows. */
  private static final int MAX_HOPS = 40;

  final Network network;
  private final Planner planner;
  private final Describer describer;
  private final Map<String, OfflineSwitch> switches = new HashMap<>();
  private final List<Trace> traces = new ArrayList<>();
  private LiveState state = LiveState.HEALTHY;

  OfflineNetwork(String yaml) {
    try {
      network = NetworkFile.parse("test.yaml", yaml).network();
    } catch (InvalidFileException e) {
      throw new AssertionError(e.getMessage(), e);
    }
    planner = Planner.of(network);
    for (String node : network.nodes().keySet()) {
      OfflineSwitch device =
          new OfflineSwitch((port, frame, offset, length) -> {}, punt -> {}, traces::add);
      planner.entries(node, state).stream()
          .filter(Entity::hasTableEntry)
          .forEach(each -> device.put(each.getTableEntry()));
      switches.put(node, device);
    }
    Map<IpAddress, String> names = new HashMap<>();
    for (Node node : network.nodes().values()) {
      names.put(node.address(), "@" + node.name());
      node.sids().forEach(sid -> names.put(sid.address(), sid.name()));
    }
    describer =
        Describer.PLAIN.withAddressNames(
            address -> names.getOrDefault(address, address.toString()));
  }

  static String example(String name) {
    try {
      return Files.readString(
          Path.of(System.getProperty("segue.root"), "examples", name + ".yaml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  LiveState state() {
    return state;
  }

  void changeState(LiveState next) {
    planner
        .changes(state, next)
        .forEach(
            (node, delta) -> {
              OfflineSwitch device = requireNonNull(switches.get(node));
              Iterables.concat(delta.inserted(), delta.modified())
                  .forEach(each -> device.put(each.getTableEntry()));
              delta.deleted().forEach(each -> device.remove(each.getTableEntry()));
            });
    state = next;
  }

  void failLink(String node, int port) {
    changeState(state.withLink(network.linkAt(new Port(node, port)).orElseThrow(), false));
  }

  /** Sets the state of the instance that a forwarder sends to on a port. */
  void set(String node, int port, InstanceState to) {
    Peer.OfService at = (Peer.OfService) network.peer(new Port(node, port)).orElseThrow();
    changeState(state.withInstance(at.attachments().get(0), to));
  }

  Ip6Address sid(String name) {
    return network.sidsNamed(name).get(0).address();
  }

  /** The headers of each frame of a walk, as in {@code A>B IPv6(@A>B2) ...}. */
  List<String> headers(Walk walk) {
    return walk.hops().stream()
        .map(hop -> hop.from() + ">" + hop.to() + " " + describer.frame(hop.frame()))
        .toList();
  }

  Walk send(String host, String destination) {
    return send(host, destination, 0);
  }

  Walk send(String host, String destination, int flow) {
    IpAddress to = IpAddress.parse(destination);
    IpAddress from =
        network.host(host).addresses().stream()
            .map(InterfaceAddress::address)
            .filter(own -> own.bitLength() == to.bitLength())
            .findFirst()
            .orElseThrow();
    return send(host, IpPacket.of(from, to, new Udp(20_000 + flow, 9, Bytes.zeros(8))));
  }

  Walk send(String host, IpPacket packet) {
    Host sender = network.host(host);
    return inject(
        sender.port(), Ethernet.of(network.mac(sender.port()), sender.mac(), packet).bytes());
  }

  /** Follows a frame that comes in on a port. A service returns it unchanged. */
  Walk inject(Port first, Bytes original) {
    List<Hop> hops = new ArrayList<>();
    Port in = first;
    Bytes frame = original;
    while (hops.size() < MAX_HOPS) {
      traces.clear();
      requireNonNull(switches.get(in.node())).receive(in.number(), frame.toArray());
      Trace.Outcome outcome = Iterables.getOnlyElement(traces).outcome();
      if (!(outcome instanceof Trace.Sent sent)) {
        return new Walk(
            hops,
            outcome instanceof Trace.Dropped drop
                ? drop.reason().name()
                : ((Trace.Punted) outcome).reason().name());
      }
      frame = sent.frame();
      Port out = new Port(in.node(), sent.port());
      Peer peer = network.peer(out).orElseThrow();
      if (peer instanceof Peer.OfHost at) {
        hops.add(new Hop(out.node(), at.host().name(), frame));
        return new Walk(hops, at.host().name());
      }
      boolean arrives;
      if (peer instanceof Peer.OfLink far) {
        in = far.port();
        hops.add(new Hop(out.node(), in.node(), frame));
        arrives = state.isUp(far.link());
      } else {
        Attachment attachment = attachment((Peer.OfService) peer, frame);
        in = attachment.in();
        hops.add(new Hop(out.node(), attachment.instance(), frame));
        arrives = state.instance(attachment) != InstanceState.DOWN;
      }
      if (!arrives) {
        return new Walk(hops, "lost");
      }
    }
    return new Walk(hops, "loop");
  }

  private static Attachment attachment(Peer.OfService at, Bytes frame) {
    int vlan = frame.u16(12) == 0x8100 ? frame.u16(14) & 0xfff : 0;
    return at.attachments().stream().filter(each -> each.vlan() == vlan).findFirst().orElseThrow();
  }
}
