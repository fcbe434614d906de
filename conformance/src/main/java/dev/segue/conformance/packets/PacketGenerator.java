package dev.segue.conformance.packets;

import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DomainSourceTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyVrfTable;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.bindings.ReversePathTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.bindings.SidVrfTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Transport;
import dev.segue.packets.wire.Udp;
import java.util.ArrayList;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Makes well-formed packets that are likely to match a given entry. That works for tables that are
 * keyed by header fields. Later tables are keyed by the results of earlier ones, so they are
 * reached by trying many packets.
 */
final class PacketGenerator {
  private static final MacAddress NEAR_MAC = MacAddress.parse("02:00:00:00:00:01");
  private static final MacAddress FAR_MAC = MacAddress.parse("02:00:00:00:00:02");

  // Documentation addresses (RFC 5737, RFC 3849) that stand for a sender outside the network.
  private static final IpPrefix OUTSIDE4 = IpPrefix.parse("203.0.113.0/24");
  private static final IpPrefix OUTSIDE6 = IpPrefix.parse("2001:db8:dead::/48");

  private final EntryIndex entryIndex;
  private final SeededRandom random;

  PacketGenerator(EntryIndex entryIndex, SeededRandom random) {
    this.entryIndex = entryIndex;
    this.random = random;
  }

  /** A packet for any entry, or for none. */
  Stimulus forAnyEntry() {
    return forEntry(random.oneOf(entryIndex.entries, TableEntry.getDefaultInstance()));
  }

  Stimulus forEntry(TableEntry entry) {
    return switch (entry.getTableId()) {
      case IngressPortTable.ID -> onPort(EntryIndex.IngressPort.of(entry));
      case DomainDestinationTable.ID ->
          fromOutside(
              IpPacket.of(
                  random.within(OUTSIDE6),
                  random.within(DomainDestinationTable.key(entry).destination()),
                  message()));
      case DomainSourceTable.ID ->
          fromOutside(
              IpPacket.of(
                  random.within(DomainSourceTable.key(entry).source()), destination6(), message()));
      case MySidTable.ID ->
          inVrf(MySidTable.key(entry).vrf(), toSid(sid(MySidTable.key(entry).destination())));
      case TopLabelTable.ID -> underLabels(TopLabelTable.key(entry).label());
      case RelaySourceTable.ID ->
          inVrf(
              0,
              toSid(RelaySourceTable.key(entry).sid())
                  .withSource(RelaySourceTable.key(entry).source()));
      case RelayArgumentTable.ID ->
          inVrf(0, Ip6Packet.of(source6(), RelayArgumentTable.key(entry).address(), message()));
      case ReflectorTable.ID -> inVrf(0, probe(ReflectorTable.key(entry), source6()));
      case ReversePathTable.ID -> onPath(ReversePathTable.key(entry).pathSegment());
      case SteerIpv4Table.ID ->
          inVrf(SteerIpv4Table.key(entry).vrf(), towards(SteerIpv4Table.key(entry).destination()));
      case SteerIpv6Table.ID ->
          inVrf(SteerIpv6Table.key(entry).vrf(), towards(SteerIpv6Table.key(entry).destination()));
      case RouteIpv4Table.ID ->
          inVrf(RouteIpv4Table.key(entry).vrf(), towards(RouteIpv4Table.key(entry).destination()));
      case RouteIpv6Table.ID -> routed(RouteIpv6Table.key(entry));
      case SidVrfTable.ID -> {
        Ip6Address own = sid(random.oneOf(entryIndex.sids, OUTSIDE6));
        Ip6Address last = (Ip6Address) SidVrfTable.key(entry).lastSegment().address();
        yield inVrf(0, Ip6Packet.of(source6(), own, plain()).via(Srh.ofPath(List.of(own, last))));
      }
      case ProxyChoiceTable.ID, ServiceStateTable.ID, ProxyVrfTable.ID ->
          inVrf(0, toSid(sid(random.oneOf(entryIndex.sids, OUTSIDE6))));
      default -> onPort(random.oneOf(entryIndex.ingressPorts, EntryIndex.UNUSED_PORT));
    };
  }

  /** Steering comes before routing, so some routes are reached only by a next segment. */
  private Stimulus routed(RouteIpv6Table.Key route) {
    if (random.oneIn(2)) {
      return inVrf(route.vrf(), towards(route.destination()));
    }
    Ip6Address own = (Ip6Address) random.oneOf(entryIndex.sids, OUTSIDE6).address();
    return inVrf(
        0,
        Ip6Packet.of(source6(), own, plain())
            .via(Srh.ofPath(List.of(own, (Ip6Address) random.within(route.destination())))));
  }

  private Stimulus onPort(EntryIndex.IngressPort ingress) {
    Ethernet frame =
        switch (random.below(12)) {
          case 0 ->
              Arp.request(
                      FAR_MAC,
                      (Ip4Address) random.within(OUTSIDE4),
                      (Ip4Address) random.within(OUTSIDE4))
                  .frame();
          case 1 ->
              Ethernet.of(
                  NEAR_MAC,
                  FAR_MAC,
                  EtherType.LINK_PROBE,
                  Bytes.zeros(8).withU8(0, random.below(2)));
          case 2 ->
              frame(
                  NeighbourMessage.solicitation(destination6(), FAR_MAC)
                      .packet(source6(), destination6().solicitedNode()));
          case 3, 4 -> frame(toSid(destination6()));
          default -> frame(plain());
        };
    if (ingress.role() instanceof Actions.ServicePort service && random.oneIn(6)) {
      IpAddress forwarder = random.oneIn(2) ? service.ipv4() : service.ipv6();
      frame =
          Ethernet.of(
              service.mac(), service.serviceMac(), IpPacket.of(forwarder, forwarder, message()));
    }
    return enter(ingress, frame);
  }

  private Stimulus fromOutside(IpPacket packet) {
    return enter(
        random.oneOf(entryIndex.routedPorts(port -> !port.trusted()), EntryIndex.UNUSED_PORT),
        frame(packet));
  }

  /** From a port of the VRF; or from the controller, which can reach a VRF that has none. */
  private Stimulus inVrf(int vrf, IpPacket packet) {
    return inVrf(vrf, frame(packet));
  }

  private Stimulus inVrf(int vrf, Ethernet frame) {
    boolean trusted = vrf == 0 && !random.oneIn(8);
    List<EntryIndex.IngressPort> ports =
        entryIndex.routedPorts(port -> port.vrf() == vrf && (port.trusted() || !trusted));
    return ports.isEmpty() || random.oneIn(20)
        ? new Stimulus.FromController(
            (random.oneIn(2) ? Injection.RESUME : Injection.ORIGINATE).value(),
            1,
            vrf,
            frame.bytes())
        : enter(random.oneOf(ports), frame);
  }

  private static Stimulus enter(EntryIndex.IngressPort ingress, Ethernet frame) {
    return new Stimulus.OnPort(
        ingress.port(), (ingress.vlan() == 0 ? frame : frame.withVlan(ingress.vlan())).bytes());
  }

  private static Ethernet frame(IpPacket packet) {
    return Ethernet.of(NEAR_MAC, FAR_MAC, packet);
  }

  private Ip6Address sid(IpPrefix prefix) {
    Ip6Address sid = (Ip6Address) prefix.address();
    if (prefix.length() == 128 || random.oneIn(3)) {
      return sid;
    }
    if (prefix.length() >= 96) {
      return sid.or(
          new Ip6Address(
              0, random.oneOf(entryIndex.arguments, 1L) & (-1L >>> (prefix.length() - 64))));
    }
    // A container: its argument is the CSIDs that follow some destination's locator block.
    return sid.or(destination6().shiftLeft(random.oneOf(32, 32, 48)).shiftRight(prefix.length()));
  }

  /** A packet with the SID as its destination, at any point of any list, with any payload. */
  private Ip6Packet toSid(Ip6Address sid) {
    Ip6Packet packet =
        switch (random.below(8)) {
          case 0 -> Ip6Packet.of(source6(), sid, message());
          case 1, 2 -> Ip6Packet.of(source6(), sid, IpProtocol.ETHERNET, frame(plain()).bytes());
          case 3 ->
              Ip6Packet.of(
                  source6(), sid, withRandomSrh(Ip6Packet.of(source6(), destination6(), plain())));
          default -> Ip6Packet.of(source6(), sid, plain());
        };
    return withRandomSrh(packet.withFlowLabel(random.below(1 << 20)));
  }

  private Ip6Packet withRandomSrh(Ip6Packet packet) {
    int left = random.oneOf(-1, 0, 0, 1, 1, 1, 2, 2, 3, 15);
    if (left < 0) {
      return packet;
    }
    List<Ip6Address> list = new ArrayList<>();
    for (int i = 0; i < left; i++) {
      list.add(random.oneIn(4) ? sid(random.oneOf(entryIndex.sids, OUTSIDE6)) : destination6());
    }
    // Full; redirected to a backup, so that the list names another SID; or reduced.
    if (left == 0 || !random.oneIn(4)) {
      list.add(random.oneIn(4) ? destination6() : packet.destination());
    }
    // Sometimes with the O-flag, or with the tag of a tunnel that holds OAM.
    int flags = random.oneIn(6) ? 0x20 : 0;
    int tag = random.oneIn(8) ? BfdControl.SEAMLESS_PORT : 0;
    return packet.withExtensions(List.of(new Srh(left, flags, tag, list, Bytes.EMPTY)));
  }

  private Stimulus underLabels(int top) {
    List<Integer> labels = new ArrayList<>(List.of(top));
    for (int more = random.oneOf(0, 0, 1, 1, 2, 4); more > 0; more--) {
      labels.add(random.oneOf(entryIndex.labels));
    }
    return labelled(labels, plain());
  }

  private Stimulus labelled(List<Integer> labels, IpPacket packet) {
    return inVrf(
        0,
        Ethernet.of(
            NEAR_MAC,
            FAR_MAC,
            EtherType.MPLS,
            Mpls.of(labels, random.oneOf(30, 64, 255), packet.bytes()).bytes()));
  }

  private Stimulus onPath(Ip6Address pathSegment) {
    ReflectorTable.Key reflector =
        random.oneOf(entryIndex.reflectors, new ReflectorTable.Key(1, OUTSIDE6));
    return pathSegment.high() == 0 && entryIndex.pathLabels.contains((int) pathSegment.low())
        ? labelled(List.of((int) pathSegment.low()), request(reflector))
        : inVrf(0, probe(reflector, pathSegment));
  }

  /** An S-BFD request in transport or tunnel mode, usually flagged as naming its path. */
  private Ip6Packet probe(ReflectorTable.Key reflector, Ip6Address pathSegment) {
    Ip6Packet request = request(reflector);
    Srh srh =
        new Srh(
            0,
            random.oneIn(4) ? 0 : random.oneOf(entryIndex.pathFlags, 1),
            0,
            List.of(request.destination(), pathSegment),
            Bytes.EMPTY);
    return (random.oneIn(2)
            ? request
            : Ip6Packet.of(request.source(), request.destination(), request))
        .via(srh);
  }

  private Ip6Packet request(ReflectorTable.Key reflector) {
    Ip6Address initiator = destination6();
    int flags = BfdControl.DEMAND | (random.oneIn(4) ? BfdControl.POLL : 0);
    BfdControl control =
        new BfdControl(
            0,
            BfdControl.State.UP,
            flags,
            3,
            1 + random.below(1000),
            (int) reflector.discriminator(),
            100_000,
            0,
            0);
    return Ip6Packet.of(
        reflector.source().contains(initiator)
            ? initiator
            : (Ip6Address) random.within(reflector.source()),
        random.oneOf(entryIndex.ownAddresses, initiator),
        new Udp(50_000, BfdControl.SEAMLESS_PORT, control.bytes()));
  }

  private IpPacket plain() {
    return towards(
        random.oneIn(2)
            ? random.oneOf(entryIndex.destinations4, OUTSIDE4)
            : random.oneOf(entryIndex.destinations6, OUTSIDE6));
  }

  private IpPacket towards(IpPrefix prefix) {
    return IpPacket.of(
        random.within(prefix.isIp6() ? OUTSIDE6 : OUTSIDE4), random.within(prefix), message());
  }

  private Ip6Address destination6() {
    return (Ip6Address) random.within(random.oneOf(entryIndex.destinations6, OUTSIDE6));
  }

  private Ip6Address source6() {
    return random.oneIn(2) ? destination6() : (Ip6Address) random.within(OUTSIDE6);
  }

  private Transport message() {
    Bytes body = Bytes.zeros(random.oneOf(0, 4, 24));
    return switch (random.below(10)) {
      case 0 ->
          new Icmp(
              random.oneOf(
                  Icmp.V6.ECHO_REQUEST, Icmp.V6.PACKET_TOO_BIG, Icmp.V6.NEIGHBOUR_SOLICITATION),
              0,
              0,
              body);
      case 1 ->
          new Udp(
              random.oneOf(50_000, BfdControl.SEAMLESS_PORT),
              random.oneOf(50_000, 33_434, BfdControl.SEAMLESS_PORT, BfdControl.ECHO_PORT),
              body);
      default -> new Udp(40_000 + random.below(1024), 9, body);
    };
  }
}
