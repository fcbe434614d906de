package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.encapsulated;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.ownMac;
import static dev.segue.conformance.cases.SwitchFixture.peerMac;
import static dev.segue.conformance.cases.SwitchFixture.push;
import static dev.segue.conformance.cases.SwitchFixture.role;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v4;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyReturnTable;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A service on {@link SwitchFixture#SPARE}, and the packets of a chain through it. */
final class ServiceFixture {
  static final int PROXY = 1;
  static final int SERVICE = 1;
  static final int ATTACHMENT = 1;
  static final int CACHE_PATH = 20;
  static final Ip4Address FORWARDER4 = v4("198.18.0.1");
  static final Ip6Address FORWARDER6 = v6("2001:db8:5f::1");

  /** The draft's X1, D and E, before and after the proxy. */
  static final Srh BEFORE = srh(2, LAST, NEXT, SID);

  static final Srh AFTER = srh(1, LAST, NEXT, SID);

  static final Actions.Serve SERVE = new Actions.Serve(ATTACHMENT, SPARE, 0, peerMac(SPARE));

  private ServiceFixture() {}

  static Actions.ServicePort servicePort(
      int attachment, int port, boolean bridged, boolean tagged) {
    return new Actions.ServicePort(
        attachment, bridged, tagged, ownMac(port), peerMac(port), FORWARDER4, FORWARDER6);
  }

  static TableEntry usable(long bits) {
    return ServiceStateTable.entry(new ServiceStateTable.Key(SERVICE), new Actions.SetUsable(bits));
  }

  /** The option that {@code bit} of the service's state stands for. Lower bits are preferred. */
  static TableEntry choice(int bit, ProxyChoiceTable.Action action) {
    return ProxyChoiceTable.entry(
        new ProxyChoiceTable.Key(PROXY, null, null, new Ternary<>(1L << bit, 1L << bit)),
        100 - bit,
        action);
  }

  static TableEntry returns(int attachment, ProxyReturnTable.Action action) {
    return ProxyReturnTable.entry(new ProxyReturnTable.Key(attachment), action);
  }

  /**
   * A working service behind {@link SwitchFixture#SID}. A static proxy's cache is the chain's own
   * header.
   */
  static void givenService(
      Case c, MySidTable.Action proxy, ProxyReturnTable.Action back, boolean bridged) {
    c.given(
        sid(SID, proxy),
        usable(1),
        choice(0, SERVE),
        role(SPARE, servicePort(ATTACHMENT, SPARE, bridged, false)),
        returns(ATTACHMENT, back),
        list(CACHE_PATH, false, push(HEAD, NEXT, 1, 0, LAST, NEXT, SID)));
  }

  static void givenStatic(Case c, int inner) {
    givenService(
        c,
        new Actions.EndAs(PROXY, SERVICE, inner, false, false),
        new Actions.ReturnStatic(inner, CACHE_PATH),
        inner == IpProtocol.ETHERNET);
  }

  static void givenDynamic(Case c, int inner) {
    givenService(
        c,
        new Actions.EndAd(PROXY, SERVICE, inner, false),
        new Actions.ReturnDynamic(inner),
        inner == IpProtocol.ETHERNET);
  }

  static void givenMasquerading(Case c, boolean nat, boolean caching) {
    givenService(
        c,
        new Actions.EndAm(PROXY, SERVICE, caching, false),
        new Actions.ReturnMasqueraded(nat, caching),
        false);
  }

  static Ip6Packet fromStaticCache(IpPacket returned) {
    return encapsulated(returned, NEXT, AFTER).withSource(HEAD);
  }
}
