package dev.segue.mapping.file;

import static java.util.stream.Collectors.joining;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.packets.wire.Ip6Packet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Whether a layer 2 circuit carries a host's largest frames. No error would tell their sender. */
final class FrameSizes {
  private static final int MOST_NAMED = 3;

  /** A link, host or service, with what a frame there needs on top of its IP packet. */
  private record Narrow(String name, int mtu, int overhead) {}

  private final Network network;
  private final Routes routes;
  private final Map<Port, Integer> overheads = new TreeMap<>();

  FrameSizes(Network network, Routes routes) {
    this.network = network;
    this.routes = routes;
  }

  void add(TunnelWalks.Walk walk) {
    walk.overheads()
        .forEach(
            (step, headers) ->
                routes
                    .ports(step)
                    .forEach(
                        port ->
                            overheads.merge(
                                port, TunnelWalks.ETHERNET_HEADER + headers, Math::max)));
  }

  Optional<String> warning(Host sender) {
    List<Narrow> tooNarrow =
        overheads.entrySet().stream()
            .map(entry -> at(entry.getKey(), entry.getValue()))
            .filter(each -> sender.mtu() + each.overhead() > each.mtu())
            .toList();
    if (tooNarrow.isEmpty()) {
      return Optional.empty();
    }
    int needed = sender.mtu() + tooNarrow.stream().mapToInt(Narrow::overhead).max().orElseThrow();
    int fits =
        tooNarrow.stream().mapToInt(each -> each.mtu() - each.overhead()).min().orElseThrow();
    List<String> names = tooNarrow.stream().map(Narrow::name).distinct().toList();
    return Optional.of(
        "frames from %s with more than %s bytes of payload are lost, and it is not told; give %s%s an 'mtu' of %s%s"
            .formatted(
                sender.name(),
                fits,
                names.stream().limit(MOST_NAMED).collect(joining(", ")),
                names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "",
                needed,
                fits < Ip6Packet.MINIMUM_MTU ? "" : ", or " + sender.name() + " one of " + fits));
  }

  private Narrow at(Port port, int overhead) {
    Peer peer = network.peer(port).orElseThrow();
    if (peer instanceof Peer.OfLink far) {
      return new Narrow("link " + far.link().name(), far.link().mtu(), overhead);
    } else if (peer instanceof Peer.OfHost at) {
      return new Narrow("host " + at.host().name(), at.host().mtu(), overhead);
    }
    int mtu =
        ((Peer.OfService) peer)
            .attachments().stream().mapToInt(Attachment::mtu).min().orElseThrow();
    return new Narrow("the service on port " + port, mtu, overhead);
  }
}
