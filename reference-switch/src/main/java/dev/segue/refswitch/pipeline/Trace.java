package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.internal.TraceCases;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * What one switch did with one frame: the tables and entries that it matched, and how it ended.
 *
 * @param port where it came in; {@link SeguePipeline#CPU_PORT} for a packet-out
 */
public record Trace(int port, Bytes frame, List<Step> steps, Outcome outcome) {
  /** One step of the processing. */
  public sealed interface Step {}

  /**
   * A table lookup. With no entry, its default action ran.
   *
   * @param text the entry's key and action, in readable form
   */
  public record Lookup(String table, Optional<TableEntry> entry, String text) implements Step {}

  /** The packet was recirculated as this frame. */
  public record NextPass(Bytes frame) implements Step {}

  /** How a packet ended. */
  public sealed interface Outcome {}

  public record Sent(int port, Bytes frame) implements Outcome {}

  public record Punted(PuntReason reason) implements Outcome {}

  /** {@code error} is the punt that asked the controller for an ICMP error, if one did. */
  public record Dropped(DropReason reason, Optional<PuntReason> error) implements Outcome {}

  /** A packet-out that was meant for the switch itself. */
  public record Consumed() implements Outcome {}

  public Trace {
    steps = List.copyOf(steps);
  }

  /** One line for the arrival, one for each step, and one for the outcome. */
  public String describe(Describer describer) {
    StringJoiner lines = new StringJoiner("\n");
    lines.add(
        (port == SeguePipeline.CPU_PORT ? "from the controller" : "in on port " + port)
            + ": "
            + describer.frame(frame));
    for (Step step : steps) {
      lines.add(
          TraceCases.match(
              step,
              lookup -> "  " + lookup.table + ": " + lookup.text,
              next -> "next pass: " + describer.frame(next.frame)));
    }
    lines.add(
        TraceCases.match(
            outcome,
            sent -> "out on port " + sent.port + ": " + describer.frame(sent.frame),
            punted -> "punted: " + punted.reason,
            dropped ->
                "dropped: "
                    + dropped.reason
                    + dropped.error.map(error -> ", and punted: " + error).orElse(""),
            consumed -> "consumed"));
    return lines.toString();
  }

  @Override
  public String toString() {
    return describe(Describer.PLAIN);
  }
}
