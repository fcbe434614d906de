package dev.segue.mapping.rules.internal.parts;

import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.IpPrefix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Rules for a SID's name and prefix, for anycast, and for the behaviors other than proxies. */
public final class SidRules {
  /**
   * A SID's address on one node.
   *
   * @param prefix empty if it had an error
   * @param text the prefix as messages quote it
   */
  public record Declaration(String name, String node, Optional<IpPrefix> prefix, String text) {}

  private static final int USUAL_ARGUMENT_BITS = 16;

  private final NameRules names;
  private final PortRules ports;
  private final TargetRules targets;
  private final Map<String, Declaration> firstByName = new HashMap<>();
  private final UniqueValues<IpPrefix> prefixes = new UniqueValues<>();

  SidRules(NameRules names, PortRules ports, TargetRules targets) {
    this.names = names;
    this.ports = ports;
    this.targets = targets;
  }

  public boolean isDeclared(String name) {
    return firstByName.containsKey(name);
  }

  /**
   * Takes a SID's name and prefix, which only the owners of an anycast SID share. Returns the
   * prefix, or nothing after an error.
   */
  public Optional<IpPrefix> declare(Declaration sid, ProblemSite atName, ProblemSite atPrefix) {
    Declaration first = firstByName.get(sid.name());
    if (first == null) {
      boolean unique = names.claimSegment(sid.name(), atName);
      Optional<IpPrefix> prefix =
          sid.prefix()
              .filter(
                  each ->
                      unique
                          && prefixes.claim(
                              each, atPrefix, each.address().toString(), "SID " + sid.name()));
      firstByName.put(sid.name(), new Declaration(sid.name(), sid.node(), prefix, sid.text()));
      return prefix;
    }
    if (sid.prefix().isPresent()
        && first.prefix().isPresent()
        && !sid.prefix().equals(first.prefix())) {
      atPrefix.error(
          "%s is %s on node %s; write the same here for an anycast SID, or choose another name"
              .formatted(sid.name(), first.text(), first.node()));
      return Optional.empty();
    }
    return sid.prefix();
  }

  /**
   * Checks that the SIDs with one name agree, and that one of them is active.
   *
   * @param complete false if a SID was left out, since that may be the active one
   */
  public static void checkAnycast(Map<Sid, PartSite> sids, boolean complete) {
    ListMultimap<String, Map.Entry<Sid, PartSite>> byName =
        Multimaps.index(sids.entrySet(), entry -> entry.getKey().name());
    for (List<Map.Entry<Sid, PartSite>> owners : Multimaps.asMap(byName).values()) {
      Sid first = owners.get(0).getKey();
      for (Map.Entry<Sid, PartSite> other : Iterables.skip(owners, 1)) {
        checkSameBehavior(first, other.getKey().behavior(), other.getValue());
      }
      if (complete && owners.stream().allMatch(owner -> owner.getKey().standby())) {
        owners
            .get(0)
            .getValue()
            .field("standby")
            .error(
                "no node has " + first.name() + " as its active SID; add one, or remove 'standby'");
      }
    }
  }

  private static void checkSameBehavior(Sid first, Behavior other, PartSite at) {
    Behavior expected = first.behavior();
    String there = first.name() + " on node " + first.node();
    if (!other.name().equals(expected.name())) {
      at.field("behavior")
          .error(there + " is " + expected.name() + "; an anycast SID has one behavior");
    } else if (other.flavors().blockBits() != expected.flavors().blockBits()) {
      at.field("flavors")
          .error(there + " differs in NEXT-CSID; an anycast SID is compressed one way");
    } else if (Behaviors.binding(other).flatMap(Behavior.Binding::relay).isPresent()) {
      at.field("sid")
          .error(
              "a relay SID cannot be anycast, since an error must return to the node that gave the argument; choose another SID");
    }
  }

  /** Checks the prefix of a NEXT-CSID SID, which is the block and the CSID (RFC 9800, 4.1). */
  public static void checkCsid(IpPrefix prefix, int blockBits, ProblemSite at) {
    if (prefix.length() <= blockBits || prefix.length() == 128) {
      at.error(
          "NEXT-CSID needs the SID's length, which is the "
              + blockBits
              + "-bit block plus the CSID, as in fc00:0:1::/48");
    } else if (prefix.address().equals(prefix.address().mask(blockBits))) {
      at.error("a CSID of 0 marks the end of a container; choose another");
    }
  }

  public static void forbidBlock(boolean hasBlock, PartSite sid) {
    sid.forbid("block-length", hasBlock, "only the NEXT-CSID flavor has a block");
  }

  /** End.DX2, End.DX4 or End.DX6 to a host, in that host's VRF. End.DX2 bridges the host. */
  public Optional<Behavior> crossConnect(
      String node, Payload payload, Optional<Host> host, PartSite sid) {
    if (payload == Payload.ETHERNET) {
      targets.needs(node, TargetProfile.Feature.ETHERNET_PAYLOAD, sid.field("behavior"));
      host.map(Host::port).ifPresent(ports::bridge);
    }
    return host.map(each -> new Behavior.EndDx(payload, each.port().number(), each.vrf()));
  }

  /**
   * The range of a relay SID's {@code max-mappings}, since each mapping takes a non-zero argument.
   * A prefix that is missing or wrong counts as a /112.
   */
  public static Bounds relayMappings(Optional<IpPrefix> prefix, ProblemSite at) {
    int bits = prefix.map(each -> 128 - each.length()).orElse(USUAL_ARGUMENT_BITS);
    if (bits < 1 || bits > 64) {
      at.error(
          "a relay SID needs an argument of 1 to 64 bits; give it a length, as in fc00:0:1::b6:0/112");
      bits = USUAL_ARGUMENT_BITS;
    }
    return new Bounds(1, (1L << Math.min(bits, 31)) - 1);
  }

  public void checkRelayRoom(String node, int mappings, ProblemSite at) {
    targets.within(node, mappings, TargetProfile::maxRelayMappings, "relay mappings", at);
  }
}
