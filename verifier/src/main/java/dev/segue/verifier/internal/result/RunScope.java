package dev.segue.verifier.internal.result;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import java.util.function.Function;

/**
 * What a run covers, which is known once the healthy network has been walked.
 *
 * @param linkNames names a link as the file does, and as every fault and finding does
 * @param frozen whether the entries stay as they were before each fault
 * @param gaps what is not checked, in words for the operator
 */
public record RunScope(
    Network network,
    Function<Link, String> linkNames,
    boolean frozen,
    int flows,
    int sessions,
    ImmutableList<SharedRisk> sharedRisks,
    ImmutableList<String> gaps) {}
