package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.PortRules;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the links. */
final class LinkReader {
  private LinkReader() {}

  static List<Link> read(ReaderContext context, Value section, Optional<Liveness> inherited) {
    List<Link> links = new ArrayList<>();
    for (Value item : section.list()) {
      Mapping map = item.mapping("a link", "ends", "metric", "mtu", "liveness", "srlgs");
      int metric = CommonValues.integer(map.get("metric"), Bounds.METRIC).orElse(10);
      int mtu = CommonValues.mtu(map.get("mtu"));
      Optional<Liveness> liveness = CommonValues.liveness(map.get("liveness"), inherited);
      ImmutableSortedSet<String> srlgs = srlgs(context, map.get("srlgs"));
      Optional<ImmutableList<Port>> ends = ends(context, map.require("ends"));
      if (ends.isEmpty()) {
        context.rules.ports.markIncomplete();
        continue;
      }
      Link link = new Link(ends.get().get(0), ends.get().get(1), metric, mtu, liveness, srlgs);

      if (ends.get().stream().allMatch(end -> context.nodes.get(end.node()).isPresent())) {
        links.add(link);
      }
    }
    return links;
  }

  private static ImmutableSortedSet<String> srlgs(ReaderContext context, Value value) {
    Set<String> names = new HashSet<>();
    for (Value item : value.isScalar() ? List.of(value) : value.list()) {
      item.text()
          .filter(names::add)
          .ifPresent(name -> context.rules.names.useRiskGroup(name, context.site(item)));
    }
    return ImmutableSortedSet.copyOf(names);
  }

  private static Optional<ImmutableList<Port>> ends(ReaderContext context, Value value) {
    List<Value> items = value.list();
    if (items.size() != 2) {
      if (value.isPresent() && !value.isScalar() && !value.isMapping()) {
        value.error("a link has two ends, as in [\"A:1\", \"B:1\"]");
      }
      return Optional.empty();
    }
    PortRules ports = context.rules.ports;
    return CommonValues.all(
            items,
            end -> context.port(end).filter(port -> ports.claimForLink(port, context.site(end))))
        .filter(ends -> ports.addLink(ends.get(0), ends.get(1), context.site(items.get(1))));
  }
}
