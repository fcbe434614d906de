package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/** Holds each node to the features and limits of its {@link TargetProfile}. */
public final class TargetRules {
  private final Function<String, Optional<Node>> nodeNamed;

  TargetRules(Function<String, Optional<Node>> nodeNamed) {
    this.nodeNamed = nodeNamed;
  }

  public static TargetRules of(Network network) {
    return new TargetRules(name -> Optional.ofNullable(network.nodes().get(name)));
  }

  /** A node that was left out for an error counts as bmv2, which lacks no feature. */
  public TargetProfile profile(String node) {
    return nodeNamed.apply(node).map(Node::target).orElse(Target.BMV2).profile();
  }

  /** Reports a feature that the node's pipeline lacks. */
  public void needs(String node, TargetProfile.Feature feature, ProblemSite at) {
    if (!profile(node).has(feature)) {
      at.error(pipelineOf(node) + " does not support " + feature.description());
    }
  }

  /** For a host or a SID in the VRF. */
  public void needsVrf(String node, Vrf vrf, ProblemSite at) {
    if (!vrf.isGlobal()) {
      needs(node, TargetProfile.Feature.VRFS, at);
    }
  }

  /** Reports a count over one of the limits of the node's pipeline, and returns false then. */
  public boolean within(
      String node, int count, ToIntFunction<TargetProfile> limit, String what, ProblemSite at) {
    int most = limit.applyAsInt(profile(node));
    // One list can break several limits. Only the first is reported.
    if (count > most && at.isFirst("over a limit")) {
      at.error(
          "this makes "
              + count
              + " "
              + what
              + ", and "
              + pipelineOf(node)
              + " takes at most "
              + most);
    }
    return count <= most;
  }

  /** Reports an SRH with more entries than the node can add, and returns false then. */
  public boolean canPush(String node, int entries, ProblemSite at) {
    return within(node, entries, TargetProfile::maxPushedSegments, "SRH entries", at);
  }

  /** Reports the first owner of one of the SIDs that cannot read an SRH with so many entries. */
  public void checkReaders(
      Network network, List<Ip6Address> sids, int entries, String what, ProblemSite at) {
    for (Ip6Address address : sids) {
      for (Sid sid : network.sidsAt(address)) {
        if (!within(sid.node(), entries, TargetProfile::maxSrhEntries, what, at)) {
          return;
        }
      }
    }
  }

  private String pipelineOf(String node) {
    return "the " + Words.spelling(profile(node).pipeline()) + " pipeline of node " + node;
  }
}
