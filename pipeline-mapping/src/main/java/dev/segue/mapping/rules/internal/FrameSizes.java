package dev.segue.mapping.rules.internal;

import static java.util.stream.Collectors.joining;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.wire.Ip6Packet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Checks that a layer 2 circuit carries a host's largest frames, since no ICMP error reports their
 * loss.
 */
final class FrameSizes {
  private static final int MOST_NAMED = 3;

  /** A link, host or service, with what a frame there needs on top of its IP packet. */
  private record Hop(String name, int mtu, int overhead) {}

  private final Network network;
  private final ForwardingPaths paths;
  private final Map<Port, Integer> overheads = new TreeMap<>();

  FrameSizes(Network network, ForwardingPaths paths) {
    this.network = network;
    this.paths = paths;
  }

  void add(TunnelWalks.Walk walk) {
    walk.overheads()
        .forEach(
            (step, headers) ->
                paths
                    .ports(step)
                    .forEach(
                        port ->
                            overheads.merge(
                                port, TunnelWalks.ETHERNET_HEADER + headers, Math::max)));
  }

  Optional<String> warning(Host sender) {
    List<Hop> tooNarrow =
        overheads.entrySet().stream()
            .map(entry -> at(entry.getKey(), entry.getValue()))
            .filter(each -> sender.mtu() + each.overhead() > each.mtu())
            .toList();
    if (tooNarrow.isEmpty()) {
      return Optional.empty();
    }
    int needed = sender.mtu() + tooNarrow.stream().mapToInt(Hop::overhead).max().orElseThrow();
    int fits =
        tooNarrow.stream().mapToInt(each -> each.mtu() - each.overhead()).min().orElseThrow();
    List<String> names = tooNarrow.stream().map(Hop::name).distinct().toList();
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

  private Hop at(Port port, int overhead) {
    Interface out = network.interfaceAt(port).orElseThrow();
    String name =
        Cases.match(
            out.peer(),
            link -> "link " + link.link().name(),
            host -> "host " + host.host().name(),
            service -> "the service on port " + port);
    return new Hop(name, out.mtu(), overhead);
  }
}
