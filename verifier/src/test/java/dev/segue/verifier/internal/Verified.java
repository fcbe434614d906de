package dev.segue.verifier.internal;

import com.google.common.collect.Iterables;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.report.Cause;
import dev.segue.verifier.internal.report.Diagnosis;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.ScenarioResult;
import dev.segue.verifier.internal.result.Violation;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;

/** A run of the verifier on a network's text, for tests. */
public record Verified(
    VerifyReport report, List<ScenarioResult> results, List<ExpectedFlow> flows) {
  /** Four nodes in a ring, A-B-D-C-A, in which A's shortest path to D is over B. */
  public static final String RING =
      """
      version: 1
      nodes:
        A: {address: "2001:db8:ff::a", locator: "fc00:0:a::/48", sbfd-discriminator: 1, sids: {
          A-End: {sid: "fc00:0:a::1", behavior: End},
          A-DT: {sid: "fc00:0:a::46", behavior: End.DT46} #A
          }}
        B: {address: "2001:db8:ff::b", locator: "fc00:0:b::/48", sids: {
          B-End: {sid: "fc00:0:b::1", behavior: End},
          B-DT: {sid: "fc00:0:b::46", behavior: End.DT46} #B
          }}
        C: {address: "2001:db8:ff::c", locator: "fc00:0:c::/48", sids: {
          C-End: {sid: "fc00:0:c::1", behavior: End} #C
          }}
        D: {address: "2001:db8:ff::d", locator: "fc00:0:d::/48", sbfd-discriminator: 4, sids: {
          D-End: {sid: "fc00:0:d::1", behavior: End},
          D-DT: {sid: "fc00:0:d::46", behavior: End.DT46} #D
          }}
      links:
        - {ends: ["A:1", "B:1"], mtu: 9000}
        - {ends: ["B:2", "D:1"], mtu: 9000}
        - {ends: ["A:2", "C:1"], mtu: 9000, metric: 20}
        - {ends: ["C:2", "D:2"], mtu: 9000}
      hosts:
        H1: {port: "A:3", addresses: [10.0.1.2/24]}
        H2: {port: "D:3", addresses: [10.0.2.2/24]}
      """;

  /** The text with more SIDs on a node of {@link #RING}. */
  public static String withSids(String ring, String node, String... sids) {
    return ring.replace(" #" + node + "\n", ", " + String.join(", ", sids) + " #" + node + "\n");
  }

  public static NetworkFile parse(String yaml) {
    try {
      return NetworkFile.parse("net.yaml", yaml);
    } catch (InvalidFileException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  public static Verified healthy(String yaml) {
    return of(yaml, Verifier.Options.of(false), sets -> List.of(FaultSet.HEALTHY));
  }

  public static Verified failing(String yaml, String... faults) {
    return of(yaml, Verifier.Options.of(false), sets -> sets.together(List.of(faults)));
  }

  public static Verified frozen(String yaml, String... faults) {
    return of(yaml, Verifier.Options.of(true), sets -> sets.together(List.of(faults)));
  }

  public static Verified everyFault(String yaml) {
    return of(
        yaml, Verifier.Options.of(false), sets -> sets.each(EnumSet.allOf(FaultClass.class), 1));
  }

  public static Verified of(
      String yaml, Verifier.Options options, Function<FaultSets, List<FaultSet>> scenarios) {
    NetworkFile file = parse(yaml);
    try (Verifier verifier = new Verifier(file.network(), file::nameOf, options)) {
      VerifyReport report = new VerifyReport(verifier.scope(), file::positionOf);
      List<ScenarioResult> results = new ArrayList<>();
      verifier.run(
          scenarios.apply(new FaultSets(file.network(), file::nameOf)),
          report.andThen(results::add));
      return new Verified(report, results, verifier.flows());
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Each finding that no smaller scenario has, as in {@code [B] H1>H2 dropped at A (no-route)}. */
  public List<String> findings() {
    return results.stream()
        .flatMap(
            result ->
                result.findings().stream()
                    .filter(each -> !each.repeated())
                    .map(each -> result.faults().names() + " " + describe(each)))
        .toList();
  }

  public static String describe(Violation finding) {
    Harm harm = finding.harm();
    return "%s %s at %s (%s)"
        .formatted(
            finding
                .session()
                .map(ListName::toString)
                .orElse(finding.flow().from() + ">" + finding.flow().to()),
            harm.outcome().spelling(),
            harm.at(),
            harm.reason());
  }

  public ScenarioResult last() {
    return Iterables.getLast(results);
  }

  /** The worst cause's suggested fix. */
  public String fix() {
    Cause worst = report.causes().get(0);
    return Diagnosis.of(report.scope(), worst.faults(), worst.worst()).fix();
  }
}
