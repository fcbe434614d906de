package dev.segue.simulator.scenario;

import com.google.common.collect.Iterators;
import dev.segue.mapping.yaml.Mapping;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** An expectation's {@code path}, {@code via} and {@code avoid} keys. */
record PathExpectation(
    Optional<List<String>> path, Optional<List<String>> via, Optional<List<String>> avoid) {
  static PathExpectation read(Mapping map, ParseState parseState) {
    return new PathExpectation(
        parseState.places(map.get("path")),
        parseState.places(map.get("via")),
        parseState.places(map.get("avoid")));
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
