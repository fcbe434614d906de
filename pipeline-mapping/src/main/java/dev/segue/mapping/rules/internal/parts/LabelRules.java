package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Label;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashMap;
import java.util.Map;

/** Which MPLS labels must differ. */
public final class LabelRules {
  private record LocalLabel(String node, int value) {}

  private final UniqueValues<LocalLabel> values = new UniqueValues<>();

  LabelRules() {}

  public boolean claimValue(String node, String name, int value, ProblemSite at) {
    return values.claim(new LocalLabel(node, value), at, "label " + value, name);
  }

  /** Every node has an entry for a node label, so none can give its value another meaning. */
  public static void checkNodeLabels(Map<Label, PartSite> labels) {
    Map<Integer, Label> nodeLabels = new HashMap<>();
    for (Label label : labels.keySet()) {
      if (label.action() instanceof Label.ToNode) {
        nodeLabels.putIfAbsent(label.value(), label);
      }
    }
    labels.forEach(
        (label, at) -> {
          Label owner = nodeLabels.getOrDefault(label.value(), label);
          if (!owner.equals(label)) {
            at.field("label")
                .error(
                    "%s is %s, the node label of %s, which means the same on every node; choose another"
                        .formatted(label.value(), owner.name(), owner.node()));
          }
        });
  }
}
