package dev.segue.conformance.cases;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DomainSourceTable;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import dev.segue.refswitch.pipeline.SeguePipeline;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * The one switch that every case starts from: its ports, its routes and its neighbours' addresses.
 * A case adds the SIDs, policies and services that it is about.
 */
final class SwitchFixture {
  static final int WEST = 1;
  static final int EAST = 2;
  static final int NORTH = 3;

  /** Outside the SR domain, in the global table. */
  static final int HOST = 4;

  /** Outside the SR domain, in {@link #VRF}. */
  static final int TENANT = 5;

  /** These two have no role until a case gives them one. */
  static final int SPARE = 6;

  static final int SPARE2 = 7;
  static final int CPU = SeguePipeline.CPU_PORT;
  static final int VRF = 7;
  static final int MTU = 1500;
  static final int EAST_GROUP = 3;
  static final int POLICY = 1;
  static final int PATH = 10;

  static final Ip6Address NODE = v6("2001:db8:ff::2");
  static final Ip6Address SID = v6("fc00:0:2::1");
  static final Ip6Address SID2 = v6("fc00:0:2::2");
  static final Ip6Address GATEWAY = v6("2001:db8:1::1");

  /** To the west. */
  static final Ip6Address HEAD = v6("2001:db8:ff::1");

  static final Ip6Address FIRST = v6("fc00:0:1::1");

  /** To the east. */
  static final Ip6Address NEXT = v6("fc00:0:3::1");

  static final Ip6Address LAST = v6("fc00:0:3::d");
  static final Ip4Address FAR4 = v4("10.0.2.2");
  static final Ip6Address FAR6 = v6("2001:db8:2::2");

  /** To the north. */
  static final Ip6Address VIA = v6("fc00:0:4::1");

  static final Ip6Address VIA2 = v6("fc00:0:4::2");

  /** On {@link #HOST}, and in {@link #VRF} on {@link #TENANT}. */
  static final Ip4Address NEAR4 = v4("10.0.1.2");

  static final Ip6Address NEAR6 = v6("2001:db8:1::2");
  static final Ip6Address NOWHERE = v6("2001:db8:99::1");

  static final Actions.End END = new Actions.End(false, false, false, 0, 0);
  static final Actions.End END_PSP = new Actions.End(true, false, false, 0, 0);
  static final Actions.End END_USP = new Actions.End(false, true, false, 0, 0);
  static final Actions.End END_USD = new Actions.End(false, false, true, 0, 0);

  private SwitchFixture() {}

  static List<TableEntry> entries() {
    List<TableEntry> entries = new ArrayList<>();
    for (int port = WEST; port <= SPARE2; port++) {
      entries.add(
          EgressPortTable.entry(
              new EgressPortTable.Key(port), new Actions.ToPeer(ownMac(port), peerMac(port), MTU)));
    }
    for (int port = WEST; port <= TENANT; port++) {
      entries.add(role(port, new Actions.RoutedPort(port < HOST, port == TENANT ? VRF : 0)));
    }
    Collections.addAll(
        entries,
        sid(NODE, new Actions.NodeAddress()),
        sid(GATEWAY, new Actions.GatewayAddress()),
        DomainDestinationTable.entry(
            new DomainDestinationTable.Key(IpPrefix.parse("fc00::/16")), new Actions.Deny()),
        DomainDestinationTable.entry(
            new DomainDestinationTable.Key(IpPrefix.parse("2001:db8:ff::/64")),
            new Actions.GuardNode()),
        DomainSourceTable.entry(
            new DomainSourceTable.Key(IpPrefix.parse("2001:db8:ff::/64")), new Actions.Deny()),
        group(new Actions.OnePort(EAST)),
        route(0, NODE + "/128", new Actions.ToSelf()),
        route(0, "fc00:0:2::/48", new Actions.ToSelf()),
        route(0, "10.0.1.1/32", new Actions.ToSelf()),
        route(0, "127.0.0.0/8", new Actions.ToSelf()),
        route(0, HEAD + "/128", new Actions.ToPort(WEST)),
        route(0, "fc00:0:1::/48", new Actions.ToPort(WEST)),
        route(0, "fc00:0:3::/48", new Actions.ToGroup(EAST_GROUP)),
        route(0, "fc00:0:4::/48", new Actions.ToPort(NORTH)),
        route(0, "10.0.2.0/24", new Actions.ToGroup(EAST_GROUP)),
        route(0, "2001:db8:2::/64", new Actions.ToGroup(EAST_GROUP)),
        route(0, "10.0.1.0/24", new Actions.ToPort(HOST)),
        route(0, "2001:db8:1::/64", new Actions.ToPort(HOST)),
        route(VRF, "10.0.1.0/24", new Actions.ToPort(TENANT)),
        route(VRF, "2001:db8:1::/64", new Actions.ToPort(TENANT)));
    return entries;
  }

  static Ip6Address v6(String text) {
    return Ip6Address.parse(text);
  }

  static Ip4Address v4(String text) {
    return Ip4Address.parse(text);
  }

  static MacAddress ownMac(int port) {
    return new MacAddress(0x0200_0000_0000L + port);
  }

  static MacAddress peerMac(int port) {
    return new MacAddress(0x0200_0001_0000L + port);
  }

  static TableEntry role(int port, IngressPortTable.Action action) {
    return IngressPortTable.entry(new IngressPortTable.Key(port, null), 1, action);
  }

  static TableEntry sid(Ip6Address address, MySidTable.Action action) {
    return sid(address + "/128", action);
  }

  static TableEntry sid(String prefix, MySidTable.Action action) {
    return MySidTable.entry(new MySidTable.Key(0, IpPrefix.parse(prefix)), action);
  }

  static <A extends RouteIpv4Table.Action & RouteIpv6Table.Action> TableEntry route(
      int vrf, String text, A action) {
    IpPrefix prefix = IpPrefix.parse(text);
    return prefix.isIp6()
        ? RouteIpv6Table.entry(new RouteIpv6Table.Key(vrf, prefix), action)
        : RouteIpv4Table.entry(new RouteIpv4Table.Key(vrf, prefix), action);
  }

  static TableEntry group(NextHopsTable.Action action) {
    return NextHopsTable.entry(new NextHopsTable.Key(EAST_GROUP), action);
  }

  /** Steers both far subnets into {@link #POLICY}. */
  static TableEntry[] steer(int vrf, boolean reduced, Ip6Address serviceSid) {
    Actions.Steer action = new Actions.Steer(POLICY, reduced, serviceSid);
    return new TableEntry[] {
      SteerIpv4Table.entry(new SteerIpv4Table.Key(vrf, IpPrefix.parse("10.0.2.0/24")), action),
      SteerIpv6Table.entry(new SteerIpv6Table.Key(vrf, IpPrefix.parse("2001:db8:2::/64")), action)
    };
  }

  static TableEntry[] steer() {
    return steer(0, false, Ip6Address.UNSPECIFIED);
  }

  static TableEntry policy(ActivePathTable.Action action) {
    return ActivePathTable.entry(new ActivePathTable.Key(POLICY), action);
  }

  /** {@link #POLICY} with every flow on list 0 of {@code path}. */
  static TableEntry policy(int path) {
    return policy(new Actions.UsePath(path, ByteString.copyFrom(new byte[32])));
  }

  static TableEntry list(int path, boolean reduced, SegmentListTable.Action action) {
    return SegmentListTable.entry(new SegmentListTable.Key(path, 0, reduced), action);
  }

  /** A full list from this node. The segments are in SRH order, the last one first. */
  static TableEntry list(int path, Ip6Address... segments) {
    return list(
        path, false, push(NODE, segments[segments.length - 1], segments.length - 1, 0, segments));
  }

  static Actions.PushSegments push(
      Ip6Address source, Ip6Address destination, int left, int port, Ip6Address... segments) {
    ByteBuffer packed = ByteBuffer.allocate(256);
    packed.position(256 - 16 * segments.length);
    Arrays.stream(segments).forEach(segment -> packed.put(segment.bytes()));
    return new Actions.PushSegments(
        source, destination, left, segments.length, ByteString.copyFrom(packed.array()), port);
  }

  static Actions.PushLabels pushLabels(int port, int group, int... labels) {
    ByteBuffer packed = ByteBuffer.allocate(64);
    packed.position(64 - 4 * labels.length);
    Arrays.stream(labels).forEach(packed::putInt);
    return new Actions.PushLabels(labels.length, ByteString.copyFrom(packed.array()), port, group);
  }

  static TableEntry label(int label, TopLabelTable.Action action) {
    return TopLabelTable.entry(new TopLabelTable.Key(label), action);
  }
}
