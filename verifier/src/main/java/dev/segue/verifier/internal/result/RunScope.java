package dev.segue.verifier.internal.result;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Network;

/**
 * What a run covers, which is known once the healthy network has been walked.
 *
 * @param frozen whether the entries stay as they were before each fault
 * @param gaps what is not checked, in words for the operator
 */
public record RunScope(
    Network network,
    boolean frozen,
    int flows,
    int sessions,
    ImmutableList<SharedRisk> sharedRisks,
    ImmutableList<String> gaps) {}
