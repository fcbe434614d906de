package dev.segue.mapping.file;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads each node's MPLS labels. */
final class LabelReader {
  private final Scope scope;
  private final ListMultimap<String, Label> labels = ArrayListMultimap.create();
  private final Map<Label, Mapping> sources = new LinkedHashMap<>();

  LabelReader(Scope scope) {
    this.scope = scope;
    scope.nodeBodies.forEach(
        (node, body) -> {
          Claims<Integer> values = new Claims<>();
          List<Value.Entry> entries = body.get("labels").entries();
          if (!entries.isEmpty()) {
            scope.needs(node, TargetProfile.Feature.MPLS, body.get("labels"));
          }
          entries.forEach(entry -> read(node, entry, values));
        });
    checkNodeLabels();
  }

  private void read(String node, Value.Entry entry, Claims<Integer> values) {
    boolean unique = scope.declareUniqueSegment(entry);
    Mapping map = entry.value().mappingOr("label", "a label", "label", "port", "policy", "vrf");
    Value at = map.require("label");
    Optional<Integer> value =
        at.integer(Fields.MIN_LABEL, Fields.MAX_LABEL)
            .filter(each -> values.claim(each, at, "label " + each, entry.name()));
    Optional<Label.Action> action = action(node, map);
    if (unique && value.isPresent() && action.isPresent()) {
      Label label = new Label(entry.name(), node, value.get(), action.get());
      labels.put(node, label);
      sources.put(label, map);
      scope.labels.put(label.name(), label);
      scope.segments.define(label.name(), new Segment.Mpls(label.value()));
    }
  }

  private Optional<Label.Action> action(String node, Mapping map) {
    if (map.has("port")) {
      map.forbid("a label with a port is an adjacency label", "policy", "vrf");
      return scope.wiredPort(node, map.get("port")).map(Label.Adjacency::new);
    } else if (map.has("policy")) {
      map.forbid("a label with a policy is a binding label", "vrf");
      return scope.policies.name(map.get("policy")).map(Label.Binding::new);
    } else if (map.has("vrf")) {
      return scope.vrf(map.get("vrf")).map(Label.ToVrf::new);
    }
    return Optional.of(new Label.ToNode());
  }

  /** Every node has an entry for a node label, so none can give its value another meaning. */
  private void checkNodeLabels() {
    Map<Integer, Label> global = new HashMap<>();
    for (Label label : sources.keySet()) {
      if (label.action() instanceof Label.ToNode) {
        global.putIfAbsent(label.value(), label);
      }
    }
    sources.forEach(
        (label, map) -> {
          Label owner = global.getOrDefault(label.value(), label);
          if (!owner.equals(label)) {
            map.get("label")
                .error(
                    label.value()
                        + " is "
                        + owner.name()
                        + ", the node label of "
                        + owner.node()
                        + ", which means the same on every node; choose another");
          }
        });
  }

  List<Label> of(String node) {
    return labels.get(node);
  }

  void checkBindings() {
    sources.forEach(
        (label, map) -> {
          if (label.action() instanceof Label.Binding binding) {
            scope.checkBinding(
                label.node(), binding.policy(), Policy.DataPlane.MPLS, map.get("policy"));
          }
        });
  }
}
