package dev.segue.conformance.entries;

import com.google.common.net.HostAndPort;
import dev.segue.conformance.report.Check;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.refswitch.server.ReferenceSwitch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Compares how a switch and the reference switch accept, refuse and return table entries. */
public final class EntryConformance {
  private static final String GROUP = "entries";

  private final SwitchPair pair;
  private final List<Check> checks = new ArrayList<>();

  private EntryConformance(SwitchPair pair) {
    this.pair = pair;
  }

  /**
   * Pushes the pipeline, which may be any program's, and so erases the target's tables. They are
   * empty again on return. The same seed gives the same writes.
   *
   * @param target its election id and listener are set here
   * @throws NotPrimaryException before anything is changed
   * @throws dev.segue.p4rt.session.SwitchException if the target refuses the pipeline or goes away
   */
  public static List<Check> run(
      PipelineConfig pipeline,
      Map<String, List<Entity>> planByNode,
      P4RuntimeClient.Builder target,
      long seed)
      throws IOException, InterruptedException {
    Schema schema = Schema.of(pipeline.p4info());
    try (ReferenceSwitch own = ReferenceSwitch.builder().acceptAnyProgram().start();
        BlockingClient underTest = BlockingClient.connect(target, pipeline, schema);
        BlockingClient reference = BlockingClient.connect(client(own), pipeline, schema)) {
      reference.reset();
      underTest.reset();
      EntryConformance conformance =
          new EntryConformance(new SwitchPair(reference, underTest, schema));
      for (Map.Entry<String, List<Entity>> plan : planByNode.entrySet()) {
        conformance.checkPlan("the plan of " + plan.getKey(), plan.getValue());
      }
      conformance.checkSequences(new RandomEntries(pipeline.p4info(), seed), seed);
      return List.copyOf(conformance.checks);
    }
  }

  /** Each plan is written over the one before, as a reload would do it. */
  private void checkPlan(String name, List<Entity> plan) throws InterruptedException {
    pair.reference
        .install(plan)
        .forEach(failed -> pair.report("the reference refused " + failed.describe(pair.schema)));
    pair.target
        .install(plan)
        .forEach(failed -> pair.report("the target refused " + failed.describe(pair.schema)));
    List<Entity> expected = pair.reference.read();
    List<Entity> found = pair.target.read();
    boolean referenceAgrees = pair.compare("the reference differs from the plan", plan, expected);
    boolean targetAgrees = pair.compare("the target differs from the plan", plan, found);
    // When either equals the plan, the third diff would only repeat the other's.
    if (!referenceAgrees && !targetAgrees) {
      pair.compare("the target differs from the reference", expected, found);
    }
    if (!referenceAgrees || !targetAgrees) {
      pair.reference.reset();
      pair.target.reset();
    }
    finish(name, List.of());
  }

  private void checkSequences(RandomEntries entries, long seed) throws InterruptedException {
    WriteSequences sequences = new WriteSequences(pair, entries);
    sequences.validAndInvalid();
    finish("valid and invalid writes, seed " + seed, List.of());
    checkPlan("deleting what they left", List.of());
    Optional<String> filled = sequences.overfill();
    pair.target.reset();
    finish(
        "a full table",
        filled.isPresent() ? List.of() : List.of("not tried: no table is small enough to fill"));
  }

  private void finish(String name, List<String> notes) {
    List<String> all = new ArrayList<>(notes);
    pair.departures.forEach(departure -> all.add(departure.describe()));
    pair.departures.clear();
    checks.add(new Check(GROUP, name, pair.takeDifferences(), all));
  }

  private static P4RuntimeClient.Builder client(ReferenceSwitch own) {
    return P4RuntimeClient.builder(
        HostAndPort.fromParts(own.address().getAddress().getHostAddress(), own.address().getPort())
            .toString(),
        1);
  }
}
