package dev.segue.verifier.internal.checks;

import dev.segue.mapping.model.Link;
import dev.segue.verifier.internal.result.Harm;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * What happens to real traffic when a policy is held to one of its lists.
 *
 * @param lost a flow that is lost before the tail, if there is one
 * @param delivered a flow that arrives on all its branches, if there is one
 * @param links those that the list's traffic crosses on its way to the tail
 * @param entered the policies that it takes, also behind binding SIDs
 */
record ListEvidence(
    Optional<Loss> lost, OptionalInt delivered, Set<Link> links, Set<String> entered) {
  /**
   * @param flow its index
   */
  record Loss(int flow, Harm harm) {}
}
