package dev.segue.verifier.internal.result;

import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.Optional;

/**
 * One finding: a flow or a session that goes wrong in one way, in one scenario.
 *
 * @param flow for a session, a flow that shows whether its list works
 * @param repeated whether the healthy network, or one of a pair's faults alone, has it too
 */
public record Violation(
    Harm harm, ExpectedFlow flow, Optional<ListName> session, boolean repeated) {}
