package dev.segue.verifier.internal.agreement;

import dev.segue.mapping.model.Port;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes random nodes and links, and finds paths over them. */
final class RandomTopology {
  /** A link, in one direction. */
  record Hop(Port from, Port to) {}

  final List<String> nodes = new ArrayList<>();
  private final Dice dice;
  private final YamlMap file;
  private final List<Hop> hops = new ArrayList<>();
  private final Map<String, Integer> lastPorts = new HashMap<>();
  private final boolean hasNarrowLinks;
  private final boolean hasUnprobedLinks;

  RandomTopology(Dice dice, YamlMap file) {
    this.dice = dice;
    this.file = file;
    hasNarrowLinks = dice.percent(40);
    hasUnprobedLinks = dice.percent(25);
    for (int count = dice.between(3, 7); nodes.size() < count; ) {
      addNode(Character.toString('A' + nodes.size()));
    }
    // A ring has a way round every fault. A tree has none, until links are added across it.
    boolean ring = dice.percent(70);
    for (int i = 1; i < nodes.size(); i++) {
      addLink(nodes.get(ring ? i - 1 : dice.between(0, i - 1)), nodes.get(i));
    }
    if (ring) {
      addLink(nodes.get(0), nodes.get(nodes.size() - 1));
    }
    for (int extra = dice.between(ring ? 0 : 1, 3); extra > 0; extra--) {
      String node = dice.oneOf(nodes);
      addLink(node, otherThan(node));
    }
  }

  private void addNode(String name) {
    nodes.add(name);
    node(name)
        .put("address", "2001:db8:ff::" + number(name))
        .put("locator", locator(name) + "::/48")
        .put("sbfd-discriminator", number(name))
        .putIf(dice.percent(25), "reflector", "controller");
  }

  private void addLink(String a, String b) {
    Hop hop = new Hop(newPort(a), newPort(b));
    hops.add(hop);
    hops.add(new Hop(hop.to(), hop.from()));
    file.append(
        "links",
        YamlMap.of("ends", List.of(hop.from(), hop.to()))
            .putIf(dice.percent(25), "metric", dice.oneOf(List.of(5, 20, 30)))
            .put(
                "mtu",
                hasNarrowLinks && dice.percent(30) ? dice.oneOf(List.of(1280, 1400, 1500)) : 2000)
            .putIf(hasUnprobedLinks && dice.percent(25), "liveness", "off")
            .putIf(
                dice.percent(30),
                "srlgs",
                dice.shuffled(List.of("duct", "100")).subList(0, dice.between(1, 2))));
  }

  YamlMap node(String name) {
    return file.child("nodes").child(name);
  }

  /** From 1. */
  int number(String node) {
    return nodes.indexOf(node) + 1;
  }

  /** The first 48 bits of the node's SIDs. */
  String locator(String node) {
    return "fc00:0:" + number(node);
  }

  Port newPort(String node) {
    return new Port(node, lastPorts.merge(node, 1, Integer::sum));
  }

  String otherThan(String node) {
    return dice.oneOf(nodes.stream().filter(other -> !other.equals(node)).toList());
  }

  /** A path with no loop, often not a shortest one, that tries to keep off some hops. */
  List<Hop> path(String from, String to, Set<Hop> avoided) {
    Map<String, List<Hop>> paths = new HashMap<>(Map.of(from, List.of()));
    List<Hop> order = dice.shuffled(hops);
    order.sort(Comparator.comparing(avoided::contains));
    while (!paths.containsKey(to)) {
      Hop next =
          order.stream()
              .filter(
                  hop ->
                      paths.containsKey(hop.from().node()) && !paths.containsKey(hop.to().node()))
              .findFirst()
              .orElseThrow();
      List<Hop> path = new ArrayList<>(paths.getOrDefault(next.from().node(), List.of()));
      path.add(next);
      paths.put(next.to().node(), path);
    }
    return paths.getOrDefault(to, List.of());
  }
}
