package dev.segue.mapping.model;

import dev.segue.packets.address.IpPrefix;
import java.util.Optional;

/** Traffic that a headend sends into a policy. */
public sealed interface Steering {
  /** Added after the list's segments. It is a label in an SR-MPLS policy. */
  Optional<Segment> serviceSid();

  record ByPrefix(Vrf vrf, IpPrefix prefix, Optional<Segment> serviceSid) implements Steering {}

  /** Every frame from a host's port: H.Encaps.L2 (RFC 8986, 5.3). */
  record ByPort(int port, Optional<Segment> serviceSid) implements Steering {}
}
