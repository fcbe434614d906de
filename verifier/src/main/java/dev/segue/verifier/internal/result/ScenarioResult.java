package dev.segue.verifier.internal.result;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.live.LiveState;
import dev.segue.verifier.internal.faults.FaultSet;

/**
 * All that was found for one set of faults.
 *
 * @param state what the controller reaches; with frozen entries, what it would write
 * @param incidents worst first
 * @param detours some of the harmed flows, and then some of the detoured ones, if asked for
 */
public record ScenarioResult(
    FaultSet faults,
    LiveState state,
    ImmutableSet<ListName> sessionsNotUp,
    FlowCounts counts,
    ImmutableList<Violation> findings,
    ImmutableList<Incident> incidents,
    ImmutableList<FlowDetour> detours) {}
