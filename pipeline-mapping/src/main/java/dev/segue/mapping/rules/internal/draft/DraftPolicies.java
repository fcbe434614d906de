package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.BfdRules;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.Copies;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.NameRules;
import dev.segue.mapping.rules.internal.parts.PolicyRules;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Checks each policy of a draft by itself, and derives where its probes go. */
final class DraftPolicies {
  private final DraftContext context;
  private final PolicyRules rules;
  private final Optional<BfdRules> bfdRules;

  /** {@code topology} is empty if it has an error. Probes are then not checked. */
  DraftPolicies(DraftContext context, Optional<Network> topology) {
    this.context = context;
    rules = context.rules.policies;
    bfdRules = topology.map(BfdRules::new);
  }

  /** The policies that have no error, by name and in the order given. */
  Map<String, Policy> complete(List<Policy> policies) {
    Map<String, Policy> accepted = new LinkedHashMap<>();
    for (Policy policy : policies) {
      ModelSite at = ModelSite.of(context.source, policy);
      int errors = context.source.errorCount();
      check(policy, at);
      Policy completed =
          bfdRules.isPresent() && context.source.errorCount() == errors
              ? completeProbing(bfdRules.get(), policy, at)
              : policy;
      if (context.source.errorCount() == errors) {
        accepted.put(policy.name(), completed);
      }
    }
    return accepted;
  }

  private void check(Policy policy, ModelSite at) {
    context.rules.names.claimPolicy(policy.name(), at);
    boolean hasHeadend = context.node(policy.headend(), at.field("headend")).isPresent();
    FieldRules.endpoint(policy.endpoint().address(), at.field("endpoint"));
    if (!policy.endpoint().tail().equals(policy.endpoint().address())) {
      FieldRules.endpoint(policy.endpoint().tail(), at.field("tail"));
    }
    policy.endpoint().node().ifPresent(node -> context.node(node, at.field("endpoint")));
    Bounds.COLOR.check(policy.color(), at.field("color"));
    TimeBounds.WAIT_TO_RESTORE.check(policy.waitToRestore(), at.field("wait-to-restore"));
    rules.claimIdentity(policy, at);
    rules.checkDataPlane(policy, at);

    DraftValues.hasItems(policy.candidatePaths(), at.field("candidate-paths"));
    Set<String> pathNames = new HashSet<>();
    for (CandidatePath path : policy.candidatePaths()) {
      ModelSite atPath = at.child(Place.Kind.CANDIDATE_PATH, path.name());
      NameRules.claimAmong(pathNames, path.name(), atPath);
      checkPath(policy, path, atPath);
    }
    for (int i = 0; hasHeadend && i < policy.steering().size(); i++) {
      checkSteering(policy, policy.steering().get(i), at.item(Place.Kind.STEERING_RULE, i));
    }
    PolicyRules.checkPathConsistency(policy.autoConsistent(), policy.bfd().isPresent(), at);
    policy.bfd().ifPresent(bfd -> checkBfd(bfd, policy.dataPlane(), at.field("bfd")));
  }

  private void checkPath(Policy policy, CandidatePath path, ModelSite at) {
    List<SegmentList> lists = path.lists();
    Bounds.PREFERENCE.check(path.preference(), at.field("preference"));
    Bounds.PATH_DISCRIMINATOR.check(path.discriminator(), at.field("discriminator"));
    Bounds.ASN.check(path.origin().asn(), at.field("asn"));
    Bounds.minimumUp(lists.size()).check(path.minimumUp(), at.field("minimum-up"));
    DraftValues.hasItems(lists, at.field("segment-lists"));
    rules.checkListCount(policy.headend(), lists.size(), at.field("segment-lists"));
    Set<String> listNames = new HashSet<>();
    for (int i = 0; i < lists.size(); i++) {
      ModelSite atList = at.item(Place.Kind.LIST, i);
      NameRules.claimAmong(listNames, lists.get(i).name(), atList);
      checkList(lists.get(i), policy.dataPlane(), atList);
    }
  }

  private static void checkList(SegmentList list, Policy.DataPlane plane, ModelSite at) {
    Bounds.WEIGHT.check(list.weight(), at.field("weight"));
    DraftValues.hasItems(list.segments(), at.field("segments"));
    for (int i = 0; i < list.segments().size(); i++) {
      checkSegment(list.segments().get(i), plane, at.item(Place.Kind.SEGMENT, i));
    }
    for (int i = 0; i < list.reverseSegments().size(); i++) {
      checkSegment(list.reverseSegments().get(i), plane, at.item(Place.Kind.REVERSE_SEGMENT, i));
    }
    list.pathSegment().ifPresent(segment -> checkSegment(segment, plane, at.field("path-segment")));
    list.reversePathSegment()
        .ifPresent(segment -> checkSegment(segment, plane, at.field("reverse-path-segment")));
  }

  private static void checkSegment(Segment segment, Policy.DataPlane plane, ProblemSite at) {
    boolean valid =
        Cases.match(
            segment,
            srv6 -> FieldRules.routable(srv6.address(), at),
            mpls -> Bounds.LABEL.check(mpls.label(), at));
    if (valid) {
      PolicyRules.isOfDataPlane(segment, plane, at);
    }
  }

  private void checkSteering(Policy policy, Steering rule, ModelSite at) {
    rule.serviceSid()
        .ifPresent(sid -> checkSegment(sid, policy.dataPlane(), at.field("service-sid")));
    boolean resolves =
        Cases.match(
            rule,
            byPrefix -> context.isVrf(byPrefix.vrf(), at.field("vrf")),
            byPort -> bridge(policy, byPort.port(), at.field("port")));
    if (resolves) {
      rules.claimSteering(policy.name(), policy.headend(), rule, at);
    }
  }

  /** Returns false if the port has no host. */
  private boolean bridge(Policy policy, int port, ProblemSite at) {
    rules.checkCarriesFrames(policy.headend(), policy.dataPlane(), at);
    Optional<Host> host = context.hostOn(policy.headend(), port, at);
    host.map(Host::port).ifPresent(context.rules.ports::bridge);
    return host.isPresent();
  }

  private static void checkBfd(Bfd bfd, Policy.DataPlane plane, ModelSite at) {
    DraftValues.checkLiveness(new Liveness(bfd.interval(), bfd.multiplier()), at);
    if (bfd.remoteDiscriminator() != 0) {
      Bounds.BFD_DISCRIMINATOR.check(bfd.remoteDiscriminator(), at.field("remote-discriminator"));
    }
    Bounds.HOP_LIMIT.check(bfd.minHopLimit(), at.field("min-hop-limit"));
    BfdRules.checkReverseIn(bfd, plane, at);
  }

  private static Policy completeProbing(BfdRules rules, Policy policy, ModelSite at) {
    Policy.Endpoint given = policy.endpoint();
    Optional<Ip6Address> tail = Optional.of(given.tail()).filter(each -> !each.isUnspecified());
    Policy.Endpoint endpoint =
        rules.endpoint(policy.headend(), given.address(), tail, policy.lists());
    if (given.node().isPresent() && !given.node().equals(endpoint.node())) {
      at.field("endpoint")
          .error(endpoint.tail() + " does not belong to node " + given.node().get());
      return policy;
    }
    policy
        .bfd()
        .ifPresent(
            bfd -> {
              BfdRules.checkHasTail(bfd, endpoint, policy.dataPlane(), at.field("bfd"));
              rules.checkHasReflector(bfd, endpoint, at.field("bfd"));
              rules.checkIsAnswered(bfd, policy.headend(), endpoint, at.field("bfd"));
            });
    Optional<Bfd> bfd = policy.bfd().map(each -> rules.withRemoteDiscriminator(each, endpoint));
    // A large network would otherwise hold each policy twice while it is checked.
    return endpoint.equals(given) && bfd.equals(policy.bfd())
        ? policy
        : Copies.withProbing(policy, endpoint, bfd);
  }
}
