package dev.segue.verifier.internal.agreement;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Observation;
import dev.segue.verifier.internal.fabric.Trail;
import java.util.ArrayList;
import java.util.List;

/** The frames of one packet, link by link, in a form that a walk and a simulation share. */
record Wiretap(List<Step> steps, List<Bytes> frames) {
  record Step(End from, End to) {}

  static Wiretap of(Trail trail) {
    Wiretap tap = new Wiretap(new ArrayList<>(), new ArrayList<>());
    for (int hop = 0; hop < trail.size(); hop++) {
      tap.add(trail.cable(hop).from(), trail.cable(hop).to(), trail.frame(hop));
    }
    return tap;
  }

  /** It has the link on which the packet is lost, and none of an error that comes back. */
  static Wiretap of(Journey journey) {
    Wiretap tap = new Wiretap(new ArrayList<>(), new ArrayList<>());
    journey.observations().stream()
        .filter(Observation.Crossed.class::isInstance)
        .map(Observation.Crossed.class::cast)
        .limit(journey.path().size() + (journey.receiver().isPresent() ? 1 : 0))
        .forEach(hop -> tap.add(hop.from(), hop.to(), hop.frame()));
    if (journey.drop().filter(drop -> drop.reason().equals("link-down")).isPresent()) {
      journey.observations().stream()
          .filter(Observation.Lost.class::isInstance)
          .map(Observation.Lost.class::cast)
          .limit(1)
          .forEach(hop -> tap.add(hop.from(), hop.to(), hop.frame()));
    }
    return tap;
  }

  private void add(End from, End to, Bytes frame) {
    steps.add(new Step(from, to));
    frames.add(frame);
  }

  @Override
  public String toString() {
    return Lists.transform(steps, step -> step.from + ">" + step.to).stream()
        .limit(30)
        .collect(joining(" "));
  }
}
