package dev.segue.verifier.internal.agreement;

import dev.segue.mapping.model.Port;
import java.util.ArrayList;
import java.util.List;

/** Writes random hosts. Each VRF uses the same subnets as the global table. */
final class RandomHosts {
  static final String GLOBAL = "global";

  /** A routed host, with its subnets and the static routes behind it. */
  record Site(Port port, String vrf, List<String> prefixes) {}

  final List<Site> sites = new ArrayList<>();
  private final Dice dice;
  private final YamlMap file;
  private final RandomTopology topology;

  RandomHosts(Dice dice, YamlMap file, RandomTopology topology) {
    this.dice = dice;
    this.file = file;
    this.topology = topology;
    addSites(GLOBAL, "H", dice.between(2, 3));
    for (String vrf : List.of("red", "blue").subList(0, dice.oneOf(List.of(0, 0, 1, 1, 2)))) {
      YamlMap vrfs = file.child("vrfs");
      vrfs.put(vrf, YamlMap.of("id", vrfs.size() + 1));
      addSites(vrf, vrf, 2);
    }
  }

  private void addSites(String vrf, String name, int count) {
    List<String> nodes = dice.shuffled(topology.nodes);
    for (int i = 1; i <= count; i++) {
      Port port = topology.newPort(i == 3 ? dice.oneOf(nodes) : nodes.get(i));
      YamlMap host =
          file.child("hosts")
              .child(name + i)
              .put("port", port)
              .putIf(!vrf.equals(GLOBAL), "vrf", vrf)
              .putIf(dice.percent(10), "mtu", 1400);
      List<String> prefixes = new ArrayList<>();
      for (int version : dice.percent(70) ? List.of(4, 6) : List.of(dice.oneOf(List.of(4, 4, 6)))) {
        host.append(
            "addresses",
            version == 4 ? "10.0.%d.2/24".formatted(i) : "2001:db8:%d::2/64".formatted(i));
        prefixes.add(version == 4 ? "10.0.%d.0/24".formatted(i) : "2001:db8:%d::/64".formatted(i));
        if (dice.percent(15)) {
          String behind =
              version == 4 ? "10.%d.0.0/16".formatted(i) : "2001:db8:%d00::/40".formatted(i);
          topology
              .node(port.node())
              .append("routes", YamlMap.of("prefix", behind).put("via", name + i));
          prefixes.add(behind);
        }
      }
      sites.add(new Site(port, vrf, prefixes));
    }
  }

  /** One end of a layer 2 circuit. */
  Port addBridged(String node, int end) {
    Port port = topology.newPort(node);
    file.child("hosts")
        .child("Wire" + end)
        .put("port", port)
        .append("addresses", "192.168.0.%d/24".formatted(end))
        .put("mtu", 1400);
    return port;
  }

  /** An SR-aware service. Returns the name of its SID. */
  String addSrAware(String node) {
    int number = file.child("hosts").size();
    String name = "Aware" + number;
    file.child("hosts")
        .child(name)
        .put("port", topology.newPort(node))
        .append("addresses", "2001:db8:a%d::2/64".formatted(number))
        .put("mtu", 2000)
        .put("trusted", true)
        .put("sids", YamlMap.of(name + "-End", "fc00:0:99::" + number));
    return name + "-End";
  }
}
