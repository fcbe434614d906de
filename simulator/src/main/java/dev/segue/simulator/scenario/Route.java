package dev.segue.simulator.scenario;

import com.google.common.collect.Iterators;
import dev.segue.mapping.yaml.Mapping;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** What an expectation says of the way that a packet takes. */
record Route(
    Optional<List<String>> path, Optional<List<String>> via, Optional<List<String>> avoid) {
  static Route read(Mapping map, Scope scope) {
    return new Route(
        scope.places(map.get("path")),
        scope.places(map.get("via")),
        scope.places(map.get("avoid")));
  }

  boolean allows(List<String> taken) {
    return path.map(taken::equals).orElse(true)
        && via.map(stops -> passes(taken, stops)).orElse(true)
        && avoid.stream().flatMap(List::stream).noneMatch(taken::contains);
  }

  private static boolean passes(List<String> taken, List<String> stops) {
    Iterator<String> ahead = taken.iterator();
    return stops.stream().allMatch(stop -> Iterators.contains(ahead, stop));
  }

  List<String> phrases() {
    List<String> phrases = new ArrayList<>();
    path.ifPresent(names -> phrases.add("takes " + String.join(" > ", names)));
    via.ifPresent(names -> phrases.add("passes " + String.join(", then ", names)));
    avoid.ifPresent(names -> phrases.add("avoids " + String.join(" and ", names)));
    return phrases;
  }
}
