package dev.segue.verifier.internal.result;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Port;
import dev.segue.simulator.testbed.End;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One packet that shows a finding.
 *
 * @param hops each frame on its link. The last is lost if the harm is on that link
 * @param sourcePort the UDP port that takes these hops; empty if none that was tried does
 * @param narrowPort the port that a packet is too big for
 * @param rival the flow that overwrites a proxy's cache while this packet is in the service
 */
public record ExamplePacket(
    ExpectedFlow flow,
    Harm harm,
    ImmutableList<Hop> hops,
    OptionalInt sourcePort,
    int size,
    Optional<ExpectedFlow> rival,
    Optional<Port> narrowPort) {

  /**
   * A frame on a link.
   *
   * @param headers as {@code segue simulate} prints them
   */
  public record Hop(End from, End to, String headers) {}
}
