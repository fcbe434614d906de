package dev.segue.mapping.model;

import dev.segue.mapping.model.internal.Behaviors;
import java.util.Optional;

/** What a node does with a packet for one of its SIDs. Ports are those of the SID's node. */
public sealed interface Behavior
    permits Behavior.End,
        Behavior.EndX,
        Behavior.EndT,
        Behavior.EndDt,
        Behavior.EndDx,
        Behavior.Binding,
        Proxy {

  /** The name in the specifications, such as {@code End.DT46}. */
  String name();

  default Flavors flavors() {
    return Flavors.NONE;
  }

  /** Whether the SID must be the last of its list. */
  default boolean decapsulates() {
    return Behaviors.decapsulates(this);
  }

  record End(Flavors flavors) implements Behavior {
    @Override
    public String name() {
      return "End";
    }
  }

  record EndX(int port, Flavors flavors) implements Behavior {
    @Override
    public String name() {
      return "End.X";
    }
  }

  record EndT(Vrf vrf, Flavors flavors) implements Behavior {
    @Override
    public String name() {
      return "End.T";
    }
  }

  /** End.DT4, End.DT6 or End.DT46. */
  record EndDt(boolean ipv4, boolean ipv6, Vrf vrf) implements Behavior {
    @Override
    public String name() {
      return "End.DT" + (ipv4 ? "4" : "") + (ipv6 ? "6" : "");
    }
  }

  /** End.DX4, End.DX6 or End.DX2, with the VRF of the port. */
  record EndDx(Payload payload, int port, Vrf vrf) implements Behavior {
    @Override
    public String name() {
      return switch (payload) {
        case IPV4 -> "End.DX4";
        case IPV6 -> "End.DX6";
        case ETHERNET -> "End.DX2";
      };
    }
  }

  /**
   * End.B6.Encaps, its reduced form, or End.B6.Encaps.Relay.
   *
   * @param policy an SRv6 policy whose headend is the SID's node
   * @param reduced set by the behavior or by the policy
   */
  record Binding(String policy, boolean reduced, Optional<Relay> relay) implements Behavior {
    @Override
    public String name() {
      return "End.B6.Encaps" + (relay.isPresent() ? ".Relay" : reduced ? ".Red" : "");
    }
  }
}
