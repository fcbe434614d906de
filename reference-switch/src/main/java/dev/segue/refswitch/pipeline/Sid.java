package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;

/** An action of {@code my_sid}, as the properties that the behaviours share. */
final class Sid {
  enum Kind {
    /** End, End.X and End.T. */
    END,
    /** The End.DT and End.DX families. */
    DECAPSULATING,
    BINDING,
    RELAY,
    STATIC_PROXY,
    DYNAMIC_PROXY,
    MASQUERADING_PROXY,
    NODE_ADDRESS,
    GATEWAY_ADDRESS
  }

  static final Sid NONE = new Sid(Kind.END);

  final Kind kind;

  /** Where a packet goes once it has its next segment. */
  Stage onward = Stage.ROUTE;

  int vrf;
  int port;

  boolean psp;
  boolean usp;
  int blockBits;

  /** 0 without the NEXT-CSID flavor. */
  int csidBits;

  // The payloads that it decapsulates once no segment is left.
  private boolean takesIp4;
  private boolean takesIp6;
  private boolean takesEthernet;

  int policy;
  boolean reduced;

  /** A relay SID with argument 0. */
  Ip6Address relaySid = Ip6Address.UNSPECIFIED;

  int proxy;
  int service;

  /** The protocol number of what the service takes. */
  int inner;

  boolean backup;

  /** A detour to this backup keeps the original header inside the added one. */
  boolean unwraps;

  boolean caches;

  private Sid(Kind kind) {
    this.kind = kind;
  }

  static Sid of(MySidTable.Action action) {
    if (action instanceof Actions.End a) {
      return end(a.psp(), a.usp(), a.usd(), a.blockBits(), a.csidBits());
    } else if (action instanceof Actions.EndX a) {
      return end(a.psp(), a.usp(), a.usd(), a.blockBits(), a.csidBits()).outOf(a.port());
    } else if (action instanceof Actions.EndT a) {
      return end(a.psp(), a.usp(), a.usd(), a.blockBits(), a.csidBits()).in(a.vrf());
    } else if (action instanceof Actions.EndDt4 a) {
      return new Sid(Kind.DECAPSULATING).takes(true, false).in(a.vrf());
    } else if (action instanceof Actions.EndDt6 a) {
      return new Sid(Kind.DECAPSULATING).takes(false, true).in(a.vrf());
    } else if (action instanceof Actions.EndDt46 a) {
      return new Sid(Kind.DECAPSULATING).takes(true, true).in(a.vrf());
    } else if (action instanceof Actions.EndDx4 a) {
      return new Sid(Kind.DECAPSULATING).takes(true, false).in(a.vrf()).outOf(a.port());
    } else if (action instanceof Actions.EndDx6 a) {
      return new Sid(Kind.DECAPSULATING).takes(false, true).in(a.vrf()).outOf(a.port());
    } else if (action instanceof Actions.EndDx2 a) {
      Sid sid = new Sid(Kind.DECAPSULATING).outOf(a.port());
      sid.takesEthernet = true;
      return sid;
    } else if (action instanceof Actions.EndB6Encaps a) {
      return binding(Kind.BINDING, Stage.POLICY, a.policy(), a.reduced());
    } else if (action instanceof Actions.EndB6EncapsRelay a) {
      Sid sid = binding(Kind.RELAY, Stage.RELAY, a.policy(), a.reduced());
      sid.relaySid = a.sid();
      return sid;
    } else if (action instanceof Actions.EndAs a) {
      Sid sid = proxy(Kind.STATIC_PROXY, a.proxy(), a.service(), a.inner(), a.backup());
      sid.unwraps = a.unwrap();
      return sid;
    } else if (action instanceof Actions.EndAd a) {
      Sid sid = proxy(Kind.DYNAMIC_PROXY, a.proxy(), a.service(), a.inner(), a.backup());
      sid.caches = true;
      return sid;
    } else if (action instanceof Actions.EndAm a) {
      Sid sid = proxy(Kind.MASQUERADING_PROXY, a.proxy(), a.service(), 0, a.backup());
      sid.caches = a.caching();
      return sid;
    } else if (action instanceof Actions.NodeAddress) {
      // A node's address ends tunnels too, which is how tunnel-mode probes reach it.
      return new Sid(Kind.NODE_ADDRESS).takes(true, true);
    } else if (action instanceof Actions.GatewayAddress) {
      return new Sid(Kind.GATEWAY_ADDRESS);
    }
    throw new IllegalArgumentException(action + " is no behaviour of a SID");
  }

  boolean isAddress() {
    return kind == Kind.NODE_ADDRESS || kind == Kind.GATEWAY_ADDRESS;
  }

  boolean decapsulates(int protocol) {
    return switch (protocol) {
      case IpProtocol.IPV4 -> takesIp4;
      case IpProtocol.IPV6 -> takesIp6;
      case IpProtocol.ETHERNET -> takesEthernet;
      default -> false;
    };
  }

  private static Sid end(boolean psp, boolean usp, boolean usd, int blockBits, int csidBits) {
    Sid sid = new Sid(Kind.END).takes(usd, usd);
    sid.psp = psp;
    sid.usp = usp;
    sid.blockBits = blockBits;
    sid.csidBits = csidBits;
    return sid;
  }

  private static Sid binding(Kind kind, Stage onward, int policy, boolean reduced) {
    Sid sid = new Sid(kind);
    sid.onward = onward;
    sid.policy = policy;
    sid.reduced = reduced;
    return sid;
  }

  private static Sid proxy(Kind kind, int proxy, int service, int inner, boolean backup) {
    Sid sid = new Sid(kind);
    sid.onward = Stage.PROXY;
    sid.proxy = proxy;
    sid.service = service;
    sid.inner = inner;
    sid.backup = backup;
    sid.unwraps = backup;
    return sid;
  }

  private Sid takes(boolean ip4, boolean ip6) {
    takesIp4 = ip4;
    takesIp6 = ip6;
    return this;
  }

  private Sid in(int vrf) {
    this.vrf = vrf;
    return this;
  }

  private Sid outOf(int port) {
    this.port = port;
    onward = Stage.SEND;
    return this;
  }
}
