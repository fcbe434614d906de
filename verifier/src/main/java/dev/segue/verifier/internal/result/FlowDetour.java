package dev.segue.verifier.internal.result;

import com.google.common.collect.ImmutableList;
import dev.segue.simulator.testbed.End;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.Optional;

/**
 * A flow's links in the healthy network and in a scenario. Each list has every link that some of
 * its packets cross, in the order in which they are first crossed.
 *
 * @param harm its worst, if it has any
 */
public record FlowDetour(
    ExpectedFlow flow, Optional<Harm> harm, ImmutableList<Step> before, ImmutableList<Step> after) {
  /** One direction of a link. */
  public record Step(End from, End to) {}
}
