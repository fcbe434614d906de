package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.Copies;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.LabelRules;
import dev.segue.mapping.rules.internal.parts.PartRules;
import dev.segue.mapping.rules.internal.parts.PolicyRules;
import dev.segue.mapping.rules.internal.parts.SidRules;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Checks the SIDs and labels of a draft's nodes. */
final class DraftSegments {
  private final DraftContext context;
  private final PartRules rules;
  private final Map<Sid, PartSite> sids = new LinkedHashMap<>();
  private final Map<Label, PartSite> labels = new LinkedHashMap<>();
  private boolean allSidsAccepted = true;

  DraftSegments(DraftContext context) {
    this.context = context;
    rules = context.rules;
  }

  /** The nodes with their SIDs' derived fields, and without the SIDs that have an error. */
  List<Node> complete(List<Node> nodes) {
    List<Node> completed = nodes.stream().map(this::completeSids).toList();
    SidRules.checkAnycast(sids, allSidsAccepted);
    nodes.forEach(this::checkLabels);
    LabelRules.checkNodeLabels(labels);
    return completed;
  }

  private Node completeSids(Node node) {
    List<Sid> own = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Sid sid : node.sids()) {
      ModelSite at = context.site(Place.Kind.NODE, node.name()).child(Place.Kind.SID, sid.name());
      int errors = context.source.errorCount();
      DraftValues.checkListedIn("node", sid.node(), node.name(), at);
      Optional<IpPrefix> prefix =
          Optional.of(sid.prefix()).filter(each -> FieldRules.sid(each, at.field("sid")));
      if (names.add(sid.name())) {
        SidRules.Declaration declaration =
            new SidRules.Declaration(sid.name(), node.name(), prefix, sid.prefix().toString());
        prefix = rules.sids.declare(declaration, at, at.field("sid"));
      } else {
        at.error("this node has two SIDs of this name; choose another");
      }
      Behavior behavior =
          new DraftBehavior(context, node.name(), prefix, at).complete(sid.behavior());
      if (context.source.errorCount() == errors) {
        Sid completed = new Sid(sid.name(), sid.node(), sid.prefix(), behavior, sid.standby());
        own.add(completed);
        sids.put(completed, at);
      } else {
        allSidsAccepted = false;
      }
    }

    return Copies.withParts(node, node.reflector(), own, node.labels(), node.routes());
  }

  private void checkLabels(Node node) {
    ModelSite atNode = context.site(Place.Kind.NODE, node.name());
    if (!node.labels().isEmpty()) {
      rules.targets.needs(node.name(), TargetProfile.Feature.MPLS, atNode.field("labels"));
    }
    for (Label label : node.labels()) {
      ModelSite at = atNode.child(Place.Kind.LABEL, label.name());
      DraftValues.checkListedIn("node", label.node(), node.name(), at);
      boolean named = rules.names.claimSegment(label.name(), at);
      boolean numbered =
          Bounds.LABEL.check(label.value(), at.field("label"))
              && rules.labels.claimValue(
                  node.name(), label.name(), label.value(), at.field("label"));
      boolean resolves =
          Cases.match(
              label.action(),
              adjacency ->
                  rules.ports.isWired(new Port(node.name(), adjacency.port()), at.field("port")),
              toNode -> true,
              binding -> context.policy(binding.policy(), at.field("policy")).isPresent(),
              toVrf -> context.isVrf(toVrf.vrf(), at.field("vrf")));
      if (named && numbered && resolves) {
        labels.put(label, at);
      }
    }
  }

  void checkBindings(Map<String, Policy> policies) {
    Function<String, Optional<Policy>> named = name -> Optional.ofNullable(policies.get(name));
    sids.forEach((sid, at) -> PolicyRules.checkBinding(sid, named, at));
    labels.forEach((label, at) -> PolicyRules.checkBinding(label, named, at));
  }
}
