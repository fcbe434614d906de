package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.NetworkDraft;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.Copies;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.PartRules;
import dev.segue.mapping.rules.internal.parts.PortRules;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Applies {@link PartRules} to every part of a draft, in the order in which the parts depend on
 * each other, and derives what follows from single parts. It also checks what a file's syntax
 * guarantees: that names resolve, and that no required field is missing.
 */
public final class DraftCheck {
  private DraftCheck() {}

  /** The draft without the policies that have an error, or nothing if its topology has one. */
  public static Optional<NetworkDraft> complete(NetworkDraft draft, DraftSource source) {
    DraftContext context = new DraftContext(draft, source);
    ModelSite flag = context.site(Place.Kind.FIELD, "path-segment-flag");
    if (Bounds.PATH_SEGMENT_FLAG.check(draft.pathSegmentFlag(), flag)) {
      FieldRules.pathSegmentFlag(draft.pathSegmentFlag(), flag);
    }
    draft.vrfs().forEach(vrf -> checkVrf(context, vrf));
    new DraftNodes(context).check(draft.nodes(), draft.macs());
    draft.links().forEach(link -> checkLink(context, link));
    DraftHosts hosts = new DraftHosts(context);
    draft.hosts().forEach(hosts::check);
    draft.services().forEach(new DraftServices(context)::check);
    DraftSegments segments = new DraftSegments(context);
    List<Node> nodes = segments.complete(draft.nodes());

    // The policies need the topology, and decide in turn which hosts are bridged.
    Optional<Network> topology =
        source.errorCount() > 0
            ? Optional.empty()
            : Optional.of(
                new Network(
                    nodes,
                    draft.links(),
                    draft.hosts(),
                    draft.services(),
                    draft.vrfs(),
                    List.of(),
                    draft.macs(),
                    draft.pathSegmentFlag()));
    Map<String, Policy> policies = new DraftPolicies(context, topology).complete(draft.policies());
    for (String policy : draft.keptDropUponInvalid()) {
      context.policy(policy, context.site(Place.Kind.POLICY, policy));
    }
    segments.checkBindings(policies);
    Collection<Host> finishedHosts = hosts.complete(nodes);
    if (topology.isEmpty()) {
      return Optional.empty();
    }

    NetworkDraft result = new NetworkDraft().setPathSegmentFlag(draft.pathSegmentFlag());
    for (Node node : nodes) {
      result.add(
          Copies.withParts(
              node,
              node.reflector(),
              node.sids(),
              node.labels(),
              context.rules.hosts.routesOf(node.name())));
    }
    draft.vrfs().forEach(result::add);
    draft.links().forEach(result::add);
    draft.services().forEach(result::add);
    draft.macs().forEach(result::setMac);
    draft.keptDropUponInvalid().forEach(result::keepDropUponInvalid);
    finishedHosts.forEach(result::add);
    policies.values().forEach(result::add);
    return Optional.of(result);
  }

  private static void checkVrf(DraftContext context, Vrf vrf) {
    ModelSite at = context.site(Place.Kind.VRF, vrf.name());
    context.rules.names.claimVrf(vrf.name(), at);
    if (Bounds.VRF_ID.check(vrf.id(), at.field("id"))) {
      context.rules.vrfs.claimId(vrf, at.field("id"));
    }
  }

  private static void checkLink(DraftContext context, Link link) {
    ModelSite at = context.site(Place.Kind.LINK, link.name());
    PortRules ports = context.rules.ports;
    Bounds.METRIC.check(link.metric(), at.field("metric"));
    Bounds.MTU.check(link.mtu(), at.field("mtu"));
    link.liveness()
        .ifPresent(liveness -> DraftValues.checkLiveness(liveness, at.field("liveness")));
    link.srlgs().forEach(name -> context.rules.names.useRiskGroup(name, at.field("srlgs")));
    boolean freeA = context.isPort(link.a(), at) && ports.claimForLink(link.a(), at);
    boolean freeB = context.isPort(link.b(), at) && ports.claimForLink(link.b(), at);
    if (!freeA || !freeB || !ports.addLink(link.a(), link.b(), at)) {
      ports.markIncomplete();
    }
  }
}
