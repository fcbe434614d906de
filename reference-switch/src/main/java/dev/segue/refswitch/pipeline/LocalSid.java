package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.internal.MySidVisitor;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;

/** An action of {@code my_sid}, decoded into the properties that the behaviors share. */
final class LocalSid {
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

  /** The destination is not this node's. */
  static final LocalSid NONE = new LocalSid(Kind.END);

  final Kind kind;

  /** The stage that follows once the packet has its next segment. */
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

  /** The protocol number of the payload that the service accepts. */
  int inner;

  boolean backup;

  /** A detour to this backup keeps the original header inside the added one. */
  boolean unwraps;

  boolean caches;

  private LocalSid(Kind kind) {
    this.kind = kind;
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

  private static LocalSid endWithFlavors(
      boolean psp, boolean usp, boolean usd, int blockBits, int csidBits) {
    LocalSid sid = new LocalSid(Kind.END).takes(usd, usd);
    sid.psp = psp;
    sid.usp = usp;
    sid.blockBits = blockBits;
    sid.csidBits = csidBits;
    return sid;
  }

  private static LocalSid binding(Kind kind, Stage onward, int policy, boolean reduced) {
    LocalSid sid = new LocalSid(kind);
    sid.onward = onward;
    sid.policy = policy;
    sid.reduced = reduced;
    return sid;
  }

  private static LocalSid proxy(Kind kind, int proxy, int service, int inner, boolean backup) {
    LocalSid sid = new LocalSid(kind);
    sid.onward = Stage.PROXY;
    sid.proxy = proxy;
    sid.service = service;
    sid.inner = inner;
    sid.backup = backup;
    sid.unwraps = backup;
    return sid;
  }

  private LocalSid takes(boolean ip4, boolean ip6) {
    takesIp4 = ip4;
    takesIp6 = ip6;
    return this;
  }

  private LocalSid in(int vrf) {
    this.vrf = vrf;
    return this;
  }

  private LocalSid outOf(int port) {
    this.port = port;
    onward = Stage.SEND;
    return this;
  }

  /** Decodes the actions of {@code my_sid}. */
  static final class Decoder implements MySidVisitor<LocalSid> {
    @Override
    public LocalSid end(Actions.End action) {
      return endWithFlavors(
          action.psp(), action.usp(), action.usd(), action.blockBits(), action.csidBits());
    }

    @Override
    public LocalSid endX(Actions.EndX action) {
      return endWithFlavors(
              action.psp(), action.usp(), action.usd(), action.blockBits(), action.csidBits())
          .outOf(action.port());
    }

    @Override
    public LocalSid endT(Actions.EndT action) {
      return endWithFlavors(
              action.psp(), action.usp(), action.usd(), action.blockBits(), action.csidBits())
          .in(action.vrf());
    }

    @Override
    public LocalSid endDt4(Actions.EndDt4 action) {
      return new LocalSid(Kind.DECAPSULATING).takes(true, false).in(action.vrf());
    }

    @Override
    public LocalSid endDt6(Actions.EndDt6 action) {
      return new LocalSid(Kind.DECAPSULATING).takes(false, true).in(action.vrf());
    }

    @Override
    public LocalSid endDt46(Actions.EndDt46 action) {
      return new LocalSid(Kind.DECAPSULATING).takes(true, true).in(action.vrf());
    }

    @Override
    public LocalSid endDx4(Actions.EndDx4 action) {
      return new LocalSid(Kind.DECAPSULATING)
          .takes(true, false)
          .in(action.vrf())
          .outOf(action.port());
    }

    @Override
    public LocalSid endDx6(Actions.EndDx6 action) {
      return new LocalSid(Kind.DECAPSULATING)
          .takes(false, true)
          .in(action.vrf())
          .outOf(action.port());
    }

    @Override
    public LocalSid endDx2(Actions.EndDx2 action) {
      LocalSid sid = new LocalSid(Kind.DECAPSULATING).outOf(action.port());
      sid.takesEthernet = true;
      return sid;
    }

    @Override
    public LocalSid endB6Encaps(Actions.EndB6Encaps action) {
      return binding(Kind.BINDING, Stage.POLICY, action.policy(), action.reduced());
    }

    @Override
    public LocalSid endB6EncapsRelay(Actions.EndB6EncapsRelay action) {
      LocalSid sid = binding(Kind.RELAY, Stage.RELAY, action.policy(), action.reduced());
      sid.relaySid = action.sid();
      return sid;
    }

    @Override
    public LocalSid endAs(Actions.EndAs action) {
      LocalSid sid =
          proxy(
              Kind.STATIC_PROXY, action.proxy(), action.service(), action.inner(), action.backup());
      sid.unwraps = action.unwrap();
      return sid;
    }

    @Override
    public LocalSid endAd(Actions.EndAd action) {
      LocalSid sid =
          proxy(
              Kind.DYNAMIC_PROXY,
              action.proxy(),
              action.service(),
              action.inner(),
              action.backup());
      sid.caches = true;
      return sid;
    }

    @Override
    public LocalSid endAm(Actions.EndAm action) {
      LocalSid sid =
          proxy(Kind.MASQUERADING_PROXY, action.proxy(), action.service(), 0, action.backup());
      sid.caches = action.caching();
      return sid;
    }

    @Override
    public LocalSid nodeAddress(Actions.NodeAddress action) {
      // A node's address also decapsulates, so that tunnel-mode probes reach it.
      return new LocalSid(Kind.NODE_ADDRESS).takes(true, true);
    }

    @Override
    public LocalSid gatewayAddress(Actions.GatewayAddress action) {
      return new LocalSid(Kind.GATEWAY_ADDRESS);
    }

    @Override
    public LocalSid noAction(Actions.NoAction action) {
      return NONE;
    }
  }
}
