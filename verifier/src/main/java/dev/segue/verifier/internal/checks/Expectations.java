package dev.segue.verifier.internal.checks;

import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.flows.ServiceChain;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * What flows are judged by, besides their receivers. Thread-safe.
 *
 * @param unfollowable the policies whose state only a router outside the file could tell
 */
public record Expectations(
    Network network,
    Function<Link, String> linkNames,
    BiFunction<Policy, Payload, ServiceChain> chains,
    Set<String> unfollowable) {
  /** For a fabric that has settled with no fault. */
  public static Expectations of(
      Network network, Function<Link, String> linkNames, Convergence healthy) {
    return new Expectations(
        network, linkNames, ServiceChain.cached(network), healthy.answeredOutside());
  }

  /** A service of the policy that the flow has gone around, having entered only these. */
  Optional<String> skipped(ExpectedFlow flow, String policy, List<String> entered) {
    return chains.apply(network.policy(policy), flow.payload()).skipped(entered);
  }
}
