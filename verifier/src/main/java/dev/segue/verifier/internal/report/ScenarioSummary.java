package dev.segue.verifier.internal.report;

import com.google.common.collect.ImmutableList;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.result.FlowCounts;
import dev.segue.verifier.internal.result.FlowDetour;
import dev.segue.verifier.internal.result.Incident;

/**
 * What a report keeps of one scenario.
 *
 * @param findings all of them, and {@code newFindings} those that no smaller scenario has
 * @param incidents the worst few of its {@code causes}
 * @param moves what the controller changes, as in {@code policy A-D moves to path backup}; the
 *     first few of {@code moveCount}
 */
public record ScenarioSummary(
    FaultSet faults,
    FlowCounts counts,
    int findings,
    int newFindings,
    int causes,
    ImmutableList<Incident> incidents,
    ImmutableList<String> moves,
    int moveCount,
    ImmutableList<FlowDetour> detours) {}
