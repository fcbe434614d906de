package dev.segue.mapping.file;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.LabelRules;
import dev.segue.mapping.rules.internal.parts.PolicyRules;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads each node's MPLS labels. */
final class LabelReader {
  private final ReaderContext context;
  private final ListMultimap<String, Label> labels = ArrayListMultimap.create();
  private final Map<Label, PartSite> sites = new LinkedHashMap<>();

  LabelReader(ReaderContext context) {
    this.context = context;
    context.nodeBodies.forEach(
        (node, body) -> {
          List<Value.Entry> entries = body.get("labels").entries();
          if (!entries.isEmpty()) {
            context.rules.targets.needs(
                node, TargetProfile.Feature.MPLS, context.site(body.get("labels")));
          }
          entries.forEach(entry -> read(node, entry));
        });
    LabelRules.checkNodeLabels(sites);
  }

  private void read(String node, Value.Entry entry) {
    boolean unique = context.declareSegment(entry);
    Mapping map = entry.value().mappingOr("label", "a label", "label", "port", "policy", "vrf");
    Value at = map.require("label");
    Optional<Integer> value =
        CommonValues.integer(at, Bounds.LABEL)
            .filter(
                each ->
                    context.rules.labels.claimValue(node, entry.name(), each, context.site(at)));
    Optional<Label.Action> action = action(node, map);
    if (unique && value.isPresent() && action.isPresent()) {
      Label label = new Label(entry.name(), node, value.get(), action.get());
      labels.put(node, label);
      sites.put(label, context.site(map));
      context.source.addLabel(label);
      context.segments.define(label.name(), new Segment.Mpls(label.value()));
    }
  }

  private Optional<Label.Action> action(String node, Mapping map) {
    if (map.has("port")) {
      map.forbid("a label with a port is an adjacency label", "policy", "vrf");
      return context.wiredPort(node, map.get("port")).map(Label.Adjacency::new);
    } else if (map.has("policy")) {
      map.forbid("a label with a policy is a binding label", "vrf");
      return context.policies.name(map.get("policy")).map(Label.Binding::new);
    } else if (map.has("vrf")) {
      return context.vrf(map.get("vrf")).map(Label.ToVrf::new);
    }
    return Optional.of(new Label.ToNode());
  }

  List<Label> of(String node) {
    return labels.get(node);
  }

  void checkBindings() {
    sites.forEach((label, at) -> PolicyRules.checkBinding(label, context.policies::get, at));
  }
}
