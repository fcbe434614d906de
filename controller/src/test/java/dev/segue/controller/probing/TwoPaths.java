package dev.segue.controller.probing;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.describe.Describer;

/**
 * Figure 1 of the path consistency draft, A-B-C-D and A-E-D, with a SID or a label of each kind
 * that a list can end in. Policy P runs from A to D. R is a router behind D that is not a node.
 */
public final class TwoPaths {
  public static final String UPPER = "{segments: [A1, B2, C2]}";
  public static final String LOWER = "{segments: [A2, E2]}";

  private static final String TOPOLOGY =
      """
      version: 1
      vrfs: {red: {id: 1}}
      nodes:
        A:
          address: 2001:db8:ff::a
          locator: fc00:0:a::/48
          sids:
            A1: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
            A2: {sid: "fc00:0:a::2", behavior: End.X, port: 2}
            A-DT: {sid: "fc00:0:a::46", behavior: End.DT46}
          labels: {a1: {label: 24101, port: 1}, a2: {label: 24102, port: 2}}
        B:
          address: 2001:db8:ff::b
          locator: fc00:0:b::/48
          sids:
            B1: {sid: "fc00:0:b::1", behavior: End.X, port: 1}
            B2: {sid: "fc00:0:b::2", behavior: End.X, port: 2}
            Bind: {sid: "fc00:0:b::b6", behavior: End.B6.Encaps, policy: Inner}
            uB: {sid: "fd00:0:b::/48", behavior: End, flavors: [NEXT-CSID]}
          labels: {b1: {label: 24201, port: 1}, b2: {label: 24202, port: 2}}
        C:
          address: 2001:db8:ff::c
          locator: fc00:0:c::/48
          sids:
            C1: {sid: "fc00:0:c::1", behavior: End.X, port: 1}
            C2: {sid: "fc00:0:c::2", behavior: End.X, port: 2}
            C-USD: {sid: "fc00:0:c::3", behavior: End.X, port: 2, flavors: [USD]}
            uC: {sid: "fd00:0:c::/48", behavior: End, flavors: [NEXT-CSID]}
          labels: {c1: {label: 24301, port: 1}, c2: {label: 24302, port: 2}}
        D:
          address: 2001:db8:ff::d
          locator: fc00:0:d::/48
          sbfd-discriminator: 13
          reflector: {%s}
          sids:
            D1: {sid: "fc00:0:d::1", behavior: End.X, port: 1}
            D2: {sid: "fc00:0:d::2", behavior: End.X, port: 2}
            D-End: {sid: "fc00:0:d::e", behavior: End}
            D-DT: {sid: "fc00:0:d::46", behavior: End.DT46}
            D-DT4: {sid: "fc00:0:d::4", behavior: End.DT4}
            uD: {sid: "fd00:0:d::/48", behavior: End, flavors: [NEXT-CSID]}
          labels: {d1: {label: 24401, port: 1}, vpn: {label: 30000, vrf: red}}
        E:
          address: 2001:db8:ff::e
          locator: fc00:0:e::/48
          sids:
            E1: {sid: "fc00:0:e::1", behavior: End.X, port: 1}
            E2: {sid: "fc00:0:e::2", behavior: End.X, port: 2}
      links:
        - ends: ["A:1", "B:1"]
        - ends: ["B:2", "C:1"]
        - ends: ["C:2", "D:1"]
        - ends: ["A:2", "E:1"]
        - ends: ["E:2", "D:2"]
      hosts:
        H1: {port: "A:3", addresses: [10.0.1.2/24]}
        R: {port: "D:3", addresses: [10.0.2.2/24, "2001:db8:2::2/64"], trusted: true}
      policies:
        Inner:
          headend: B
          endpoint: D
          color: 1
          candidate-paths: [{segment-lists: [{segments: [B2, C2, D-DT]}]}]
      """;

  private TwoPaths() {}

  /**
   * The network with one policy, P.
   *
   * @param reflector the keys of D's reflector
   * @param policy the keys of P, other than its headend and color
   */
  public static Network of(String reflector, String policy) {
    return parse(TOPOLOGY.formatted(reflector) + "  P: {headend: A, color: 1, " + policy + "}\n");
  }

  /** P with one list. */
  public static Network oneList(String reflector, String keys, String list) {
    String endpoint = keys.contains("endpoint") ? "" : "endpoint: D, ";
    return of(reflector, endpoint + keys + ", candidate-paths: [{segment-lists: [" + list + "]}]");
  }

  /** P with the paths "upper" and "lower". */
  public static Network withBackup(String reflector, String keys, String upper, String lower) {
    return of(
        reflector,
        """
        endpoint: D, steer: [10.0.2.0/24], %s, candidate-paths: [\
        {name: upper, preference: 200, segment-lists: [%s]}, \
        {name: lower, preference: 100, segment-lists: [%s]}]"""
            .formatted(keys, upper, lower));
  }

  public static Network withBackup(String keys) {
    return withBackup("", keys, UPPER, LOWER);
  }

  public static Network parse(String text) {
    try {
      return NetworkFile.parse("test.yaml", text).network();
    } catch (InvalidFileException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  /** Writes frames as the drafts' figures do, with @N for a node's address. */
  public static Describer describer(Network network) {
    return Describer.PLAIN
        .withCsids(network.nextCsids())
        .withAddressNames(address -> nameOf(network, address))
        .withLabelNames(
            value ->
                network.nodes().values().stream()
                    .flatMap(node -> node.labels().stream())
                    .filter(label -> label.value() == value)
                    .map(Label::name)
                    .findAny()
                    .orElse(Integer.toString(value)));
  }

  private static String nameOf(Network network, IpAddress address) {
    if (!(address instanceof Ip6Address ip)) {
      return address.toString();
    }
    return network
        .nodeAt(ip)
        .map(Node::name)
        .map(name -> "@" + name)
        .or(() -> network.sidAt(ip).filter(sid -> sid.address().equals(ip)).map(Sid::name))
        .orElse(ip.toString());
  }
}
