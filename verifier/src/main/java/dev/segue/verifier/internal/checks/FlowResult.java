package dev.segue.verifier.internal.checks;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.ImmutableIntArray;
import dev.segue.verifier.internal.fabric.CacheWrite;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Outcome;

/**
 * What became of a flow's packets, on all their branches.
 *
 * @param harms at most one of each outcome, worst first
 * @param route the ids of the cables that they cross, each once
 * @param steeredInto the policies whose rules they match
 * @param entered the policies whose paths they take, also behind binding SIDs
 * @param unfollowed whether some left for a router outside the file
 */
public record FlowResult(
    ImmutableList<Harm> harms,
    ImmutableIntArray route,
    ImmutableSet<String> steeredInto,
    ImmutableSet<String> entered,
    ImmutableList<CacheWrite> cacheWrites,
    boolean unfollowed) {

  boolean has(Outcome outcome) {
    return harms.stream().anyMatch(harm -> harm.outcome() == outcome);
  }
}
