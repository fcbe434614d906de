package dev.segue.controller.internal.hosting;

import dev.segue.controller.bfd.BfdEndpoint;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.icmp.IcmpFeature;
import dev.segue.controller.link.LinkProbes;
import dev.segue.controller.neighbours.NeighbourFeature;
import dev.segue.controller.policy.PolicySelection;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.controller.probing.Probing;
import dev.segue.controller.relay.RelayFeature;
import dev.segue.controller.service.ServiceLiveness;
import java.util.ArrayList;
import java.util.List;

/** What the controller does for each switch. Features are called in this order. */
public final class Features {
  private Features() {}

  public static List<Feature> of(
      SwitchContext context, Probing probing, LinkProbes.Verdicts links, BoundPolicies bindings) {
    List<Feature> all = new ArrayList<>();
    BfdEndpoint bfd = new BfdEndpoint(context, probing);
    all.add(probing);
    all.add(new LinkProbes(context, probing, links));
    all.add(bfd);
    all.add(new PolicySelection(context, bfd, bindings));
    all.add(new ServiceLiveness(context, probing));

    all.add(new NeighbourFeature(context));
    IcmpFeature icmp = new IcmpFeature(context);
    all.add(icmp);
    all.add(new RelayFeature(context, icmp));
    return all;
  }
}
