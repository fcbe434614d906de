package dev.segue.verifier.internal.agreement;

import dev.segue.mapping.model.Port;
import java.util.List;

/** Writes each SID and label of a random network when it is first asked for, and gives its name. */
final class SegmentCatalog {
  /** The kind of segment that a policy is made of. */
  enum Encoding {
    SRV6,
    NEXT_CSID,
    MPLS
  }

  private final RandomTopology topology;

  SegmentCatalog(RandomTopology topology) {
    this.topology = topology;
  }

  /** Leads to the node by the shortest paths. */
  String node(Encoding encoding, String node) {
    YamlMap end = YamlMap.of("behavior", "End");
    return switch (encoding) {
      case SRV6 -> sid(node, "End", end);
      case NEXT_CSID -> csid(node, "uN", "::/48", end.put("flavors", List.of("NEXT-CSID")));
      case MPLS -> label(node, "Label", new YamlMap());
    };
  }

  /** An End SID with PSP, USP or USD. */
  String flavored(String node, String flavor) {
    return sid(node, flavor, YamlMap.of("behavior", "End").put("flavors", List.of(flavor)));
  }

  String adjacency(Encoding encoding, Port port) {
    int number = port.number();
    YamlMap endX = YamlMap.of("behavior", "End.X").put("port", number);
    return switch (encoding) {
      case SRV6 -> sid(port.node(), "X" + number, endX);
      case NEXT_CSID ->
          csid(
              port.node(),
              "uA" + number,
              ":e%03x::/64".formatted(number),
              endX.put("flavors", List.of("NEXT-CSID")).put("block-length", 32));
      case MPLS -> label(port.node(), "Adj" + number, YamlMap.of("port", number));
    };
  }

  /** Ends a tunnel, and routes in the VRF. */
  String table(Encoding encoding, String node, String vrf) {
    YamlMap endDt = YamlMap.of("behavior", "End.DT46").put("vrf", vrf);
    return switch (encoding) {
      case SRV6 -> sid(node, "DT-" + vrf, endDt);
      case NEXT_CSID -> csid(node, "uDT-" + vrf, ":d%03x::/64".formatted(sids(node).size()), endDt);
      case MPLS -> label(node, "VPN-" + vrf, YamlMap.of("vrf", vrf));
    };
  }

  /** End.DX2, End.DX4 or End.DX6, for a {@code payload} of 2, 4 or 6. */
  String crossConnect(Port port, int payload) {
    return sid(
        port.node(),
        "DX" + payload + "-" + port.number(),
        YamlMap.of("behavior", "End.DX" + payload).put("port", port.number()));
  }

  /** A SID in the node's locator. */
  String sid(String node, String suffix, YamlMap body) {
    return sid(node, suffix, "", body);
  }

  /** A SID whose last 16 bits are its argument. */
  String sidWithArgument(String node, String suffix, YamlMap body) {
    return sid(node, suffix, "/112", body);
  }

  private String sid(String node, String suffix, String length, YamlMap body) {
    return csid(node, suffix, "::%x:0%s".formatted(sids(node).size() + 1, length), body);
  }

  private String csid(String node, String suffix, String afterLocator, YamlMap body) {
    return define(
        sids(node), node + "-" + suffix, body.put("sid", topology.locator(node) + afterLocator));
  }

  String label(String node, String suffix, YamlMap body) {
    YamlMap labels = topology.node(node).child("labels");
    return define(
        labels,
        node + "-" + suffix,
        body.put("label", 16_000 + 100 * topology.number(node) + labels.size()));
  }

  YamlMap sids(String node) {
    return topology.node(node).child("sids");
  }

  private static String define(YamlMap section, String name, YamlMap body) {
    section.putIf(!section.has(name), name, body);
    return name;
  }
}
