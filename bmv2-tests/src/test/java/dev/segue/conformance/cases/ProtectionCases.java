package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.flowHash;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.PacketFixture.tunnel;
import static dev.segue.conformance.cases.ServiceFixture.AFTER;
import static dev.segue.conformance.cases.ServiceFixture.BEFORE;
import static dev.segue.conformance.cases.ServiceFixture.CACHE_PATH;
import static dev.segue.conformance.cases.ServiceFixture.PROXY;
import static dev.segue.conformance.cases.ServiceFixture.SERVICE;
import static dev.segue.conformance.cases.ServiceFixture.choice;
import static dev.segue.conformance.cases.ServiceFixture.fromStaticCache;
import static dev.segue.conformance.cases.ServiceFixture.givenDynamic;
import static dev.segue.conformance.cases.ServiceFixture.givenMasquerading;
import static dev.segue.conformance.cases.ServiceFixture.givenStatic;
import static dev.segue.conformance.cases.ServiceFixture.usable;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SID2;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.SPARE2;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.VIA2;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.label;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.peerMac;
import static dev.segue.conformance.cases.SwitchFixture.push;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyVrfTable;
import dev.segue.mapping.bindings.SidVrfTable;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;
import java.util.List;

/**
 * Backups and bypass (draft-yang-rtgwg-srv6-sfc-reliability-framework, 3). The switch is the
 * primary forwarder in the first cases, with its backup to the north, and the backup in the later
 * ones.
 */
final class ProtectionCases {
  private static final int DETOUR = 30;
  private static final Ip6Packet IN = to(SID, OUT4, BEFORE);

  /** The packet once the primary has decremented Segments Left. */
  private static final Ip6Packet SPENT = onward(IN, NEXT, AFTER);

  private ProtectionCases() {}

  private static void givenOnly(Case c, ProxyChoiceTable.Action protection) {
    c.given(choice(1, protection), usable(0b10), list(DETOUR, VIA2, VIA));
  }

  /** Makes {@link SwitchFixture#SID2} the backup SID. */
  private static void givenBackup(Case c, MySidTable.Action backup) {
    c.given(sid(SID2, backup));
  }

  /** Figure 4. */
  static void staticDetourToABackupForwarderReplacesTheHeader(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    givenOnly(c, new Actions.Detour(DETOUR, true));
    c.in(WEST, IN).leaves(NORTH, tunnel(IN, VIA, OUT4, srh(1, VIA2, VIA)));
  }

  /** Figures 5 and 14. */
  static void staticBestEffortDetourHasNoSrh(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    givenOnly(c, new Actions.Detour(DETOUR, true));
    c.given(list(DETOUR, false, push(NODE, VIA2, 0, 0)));
    c.in(WEST, IN).leaves(NORTH, tunnel(IN, VIA2, OUT4));
  }

  /** Figures 7, 11, 13, 16 and 19. */
  static void otherDetoursCarryTheOriginalHeaderInside(Case c) {
    for (Runnable proxy :
        List.<Runnable>of(
            () -> givenStatic(c, IpProtocol.IPV4),
            () -> givenDynamic(c, IpProtocol.IPV4),
            () -> givenMasquerading(c, false, false))) {
      proxy.run();
      givenOnly(c, new Actions.Detour(DETOUR, false));
      c.in(WEST, IN).leaves(NORTH, tunnel(IN, VIA, SPENT, srh(1, VIA2, VIA)));
    }
  }

  /** Figures 8, 10, 17 and 20. */
  static void bestEffortRedirectRewritesOnlyTheDestination(Case c) {
    for (Runnable proxy :
        List.<Runnable>of(
            () -> givenDynamic(c, IpProtocol.IPV4), () -> givenMasquerading(c, false, false))) {
      proxy.run();
      givenOnly(c, new Actions.Redirect(VIA2));
      c.in(WEST, IN).leaves(NORTH, SPENT.withDestination(VIA2));
    }
  }

  static void bypassIsAnOrdinaryEnd(Case c) {
    givenMasquerading(c, false, false);
    givenOnly(c, new Actions.Bypass());
    c.in(WEST, IN).leaves(EAST, SPENT);
  }

  static void bypassOfALastSegmentHasNowhereToGo(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    givenOnly(c, new Actions.Bypass());
    c.in(WEST, to(SID, OUT4)).isDropped(DropReason.SERVICE_DOWN);
  }

  static void staticBypassTakesTheCacheOnlyWhenNoSegmentFollows(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    givenOnly(c, new Actions.BypassToCache(CACHE_PATH));
    c.in(WEST, IN).leaves(EAST, SPENT);
    Ip6Packet last = to(SID, OUT4);
    c.in(WEST, last).leaves(EAST, tunnel(last, NEXT, hop(OUT4), AFTER).withSource(HEAD));
  }

  static void staticBackupBypassesByItsCacheHoweverItWasReached(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    givenOnly(c, new Actions.BypassToCache(CACHE_PATH));
    givenBackup(c, new Actions.EndAs(PROXY, SERVICE, IpProtocol.IPV4, true, true));
    for (Ip6Packet in : List.of(to(SID2, OUT4), to(SID2, OUT4, srh(0, SID2, VIA)))) {
      c.in(NORTH, in).leaves(EAST, tunnel(in, NEXT, hop(OUT4), AFTER).withSource(HEAD));
    }
    // Going on with this header would take the packet back to the primary.
    Ip6Packet original = to(SID, OUT4, srh(0, SID));
    c.in(NORTH, to(SID2, original, srh(0, SID2, VIA)))
        .leaves(EAST, tunnel(original, NEXT, hop(OUT4), AFTER).withSource(HEAD));
  }

  static void packetForAnotherVrfNeitherEntersNorTurnsTheCache(Case c) {
    givenDynamic(c, IpProtocol.IPV4);
    c.given(
        ProxyVrfTable.entry(new ProxyVrfTable.Key(PROXY, null), 1, new Actions.ServeVrf(VRF)),
        SidVrfTable.entry(new SidVrfTable.Key(LAST.hostPrefix()), new Actions.EndInVrf(VRF)),
        SidVrfTable.entry(new SidVrfTable.Key(VIA.hostPrefix()), new Actions.EndInVrf(0)));
    // A last segment that is not in sid_vrf has no known VRF, so the packet is served.
    c.in(WEST, to(SID, OUT4, srh(1, VIA2, SID))).leaves(SPARE, OUT4);
    c.in(WEST, IN).leaves(SPARE, OUT4);
    Ip6Packet other = to(SID, OUT4, srh(1, VIA, SID));
    c.in(WEST, other).isDropped(DropReason.OTHER_VRF);
    c.in(SPARE, OUT4).leaves(EAST, SPENT.withPayload(hop(OUT4).bytes()));
    // A detour may strip the header that identifies the VRF, so the check comes before it.
    givenOnly(c, new Actions.Detour(DETOUR, true));
    c.in(WEST, other).isDropped(DropReason.OTHER_VRF);
  }

  static void oneModifyPicksTheFirstMethodThatWorks(Case c) {
    givenDynamic(c, IpProtocol.IPV4);
    c.given(choice(1, new Actions.Redirect(VIA2)), choice(2, new Actions.Bypass()), usable(0b111));
    c.in(WEST, IN).leaves(SPARE, OUT4);
    c.given(usable(0b110));
    c.in(WEST, IN).leaves(NORTH, SPENT.withDestination(VIA2));
    c.given(usable(0b100));
    c.in(WEST, IN).leaves(EAST, SPENT);
    c.given(usable(0));
    c.in(WEST, IN).isDropped(DropReason.SERVICE_DOWN);
  }

  static void staticBackupForwarderServesBothDetours(Case c) {
    givenStatic(c, IpProtocol.IPV6);
    givenBackup(c, new Actions.EndAs(PROXY, SERVICE, IpProtocol.IPV6, true, false));
    c.in(NORTH, to(SID2, OUT6, srh(0, SID2, VIA))).leaves(SPARE, OUT6);
    c.in(NORTH, to(SID2, OUT6)).leaves(SPARE, OUT6);
    c.in(SPARE, OUT6).leaves(EAST, fromStaticCache(OUT6));
  }

  static void staticBackupServiceRemovesBothHeaders(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    givenBackup(c, new Actions.EndAs(PROXY, SERVICE, IpProtocol.IPV4, true, true));
    c.in(NORTH, to(SID2, SPENT, srh(0, SID2, VIA))).leaves(SPARE, OUT4);
    c.in(NORTH, to(SID2, OUT4)).leaves(SPARE, OUT4);
  }

  static void backupProxyDoesNotDecrementSegmentsLeft(Case c) {
    givenDynamic(c, IpProtocol.IPV4);
    givenBackup(c, new Actions.EndAd(PROXY, SERVICE, IpProtocol.IPV4, true));
    for (Srh srh : List.of(AFTER, srh(0, LAST, SID))) {
      Ip6Packet spent = onward(IN, srh.activeSegment().orElseThrow(), srh);
      for (Ip6Packet in :
          List.of(to(SID2, spent, srh(0, SID2, VIA)), spent.withDestination(SID2))) {
        c.in(NORTH, in).leaves(SPARE, OUT4);
        c.in(SPARE, OUT4).leaves(EAST, hop(spent.withPayload(hop(OUT4).bytes())));
      }
    }
  }

  static void masqueradingBackupRemovesOnlyTheAddedHeader(Case c) {
    givenMasquerading(c, false, false);
    givenBackup(c, new Actions.EndAm(PROXY, SERVICE, false, true));
    c.in(NORTH, to(SID2, SPENT, srh(0, SID2, VIA))).leaves(SPARE, onward(SPENT, LAST, AFTER));
    c.in(NORTH, SPENT.withDestination(SID2)).leaves(SPARE, onward(SPENT, LAST, AFTER));
  }

  static void argumentNamesTheInstanceUntilThatOneFails(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    ProxyChoiceTable.Key second =
        new ProxyChoiceTable.Key(PROXY, new Ternary<>(2L, 0xffffL), null, new Ternary<>(2L, 2L));
    c.given(
        sid("fc00:0:2::5f:0/112", new Actions.EndAs(PROXY, SERVICE, IpProtocol.IPV4, false, false)),
        usable(0b11),
        ProxyChoiceTable.entry(second, 200, new Actions.Serve(2, SPARE2, 0, peerMac(SPARE2))));
    c.in(WEST, to(v6("fc00:0:2::5f:2"), OUT4, BEFORE)).leaves(SPARE2, OUT4);
    c.in(WEST, to(v6("fc00:0:2::5f:0"), OUT4, BEFORE)).leaves(SPARE, OUT4);
    c.given(usable(0b01));
    c.in(WEST, to(v6("fc00:0:2::5f:2"), OUT4, BEFORE)).leaves(SPARE, OUT4);
  }

  static void flowsAreSpreadOverInstancesByHash(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    c.given(
        ProxyChoiceTable.entry(
            new ProxyChoiceTable.Key(PROXY, null, new Ternary<>(1, 1), null),
            200,
            new Actions.Serve(2, SPARE2, 0, peerMac(SPARE2))));
    for (int label = 1; label <= 8; label++) {
      Ip6Packet in = IN.withFlowLabel(label * 0x1111);
      c.in(WEST, in).leaves((flowHash(in) >>> 20) % 2 == 1 ? SPARE2 : SPARE, OUT4);
    }
  }
}
