package dev.segue.verifier.internal.result;

/**
 * How the flows fare in one scenario.
 *
 * @param harmed those with a finding
 * @param newlyHarmed those with a finding that no smaller scenario has
 * @param detoured those that arrive over other links than in the healthy network
 * @param cutOff those with no physical path left
 * @param stranded those of {@code cutOff} that have lost neither end, and that the healthy network
 *     has a path for
 * @param unfollowed those that leave for a router outside the file
 */
public record FlowCounts(
    int harmed, int newlyHarmed, int detoured, int cutOff, int stranded, int unfollowed) {}
