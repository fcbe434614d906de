package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the links. */
final class LinkReader {
  private LinkReader() {}

  static List<Link> read(Scope scope, Value section, Optional<Liveness> inherited) {
    List<Link> links = new ArrayList<>();
    for (Value item : section.list()) {
      Mapping map = item.mapping("a link", "ends", "metric", "mtu", "liveness");
      int metric = map.get("metric").integer(1, 0xff_ffff).orElse(10);
      int mtu = Fields.mtu(map.get("mtu"));
      Optional<Liveness> liveness = Fields.liveness(map.get("liveness"), inherited);
      Optional<ImmutableList<Port>> ends = ends(scope, map.require("ends"));
      if (ends.isEmpty()) {
        scope.missedPorts();
        continue;
      }
      Link link = new Link(ends.get().get(0), ends.get().get(1), metric, mtu, liveness);
      ends.get().forEach(end -> scope.linkPorts.put(end, link));
      if (ends.get().stream().allMatch(end -> scope.nodes.get(end.node()).isPresent())) {
        links.add(link);
      }
    }
    return links;
  }

  private static Optional<ImmutableList<Port>> ends(Scope scope, Value value) {
    List<Value> items = value.list();
    if (items.size() != 2) {
      if (value.isPresent() && !value.isScalar() && !value.isMapping()) {
        value.error("a link has two ends, as in [\"A:1\", \"B:1\"]");
      }
      return Optional.empty();
    }
    Optional<ImmutableList<Port>> ends =
        Fields.all(items, end -> scope.port(end).filter(port -> scope.claim(port, end, "a link")));
    if (ends.isPresent() && ends.get().get(0).node().equals(ends.get().get(1).node())) {
      items.get(1).error("both ends are on one node; a link joins two");
      return Optional.empty();
    }
    return ends.map(ImmutableList::sortedCopyOf);
  }
}
