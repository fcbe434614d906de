package dev.segue.cli.internal.output;

import com.google.common.collect.Lists;
import dev.segue.conformance.report.Check;
import dev.segue.conformance.report.JunitXml;
import dev.segue.mapping.internal.text.Words;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.report.IncidentText;
import dev.segue.verifier.internal.report.ScenarioSummary;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Phrases;
import java.util.ArrayList;
import java.util.List;

/**
 * A run as JUnit XML. Each scenario is a test case, which fails if it adds to the smaller ones'
 * findings.
 */
public final class VerifyJunit {
  private VerifyJunit() {}

  public static String of(VerifyReport report) {
    return JunitXml.of(
        "segue verify", Lists.transform(report.scenarios(), each -> checkOf(report, each)));
  }

  private static Check checkOf(VerifyReport report, ScenarioSummary scenario) {
    FaultSet faults = scenario.faults();
    List<String> failures = new ArrayList<>();
    scenario.incidents().forEach(each -> failures.add(IncidentText.of(report, faults, each)));
    if (scenario.causes() > failures.size()) {
      failures.add("and " + Phrases.count(scenario.causes() - failures.size(), "more cause"));
    }
    List<String> notes =
        new ArrayList<>(faults.isHealthy() ? report.scope().gaps() : scenario.moves());
    if (scenario.findings() > scenario.newFindings()) {
      notes.add(
          "Also with fewer faults: "
              + Phrases.count(scenario.findings() - scenario.newFindings(), "finding"));
    }
    if (scenario.counts().cutOff() > 0) {
      notes.add("Cut off: " + Phrases.count(scenario.counts().cutOff(), "flow"));
    }
    String group =
        switch (faults.faults().size()) {
          case 0 -> "healthy";
          case 1 -> Words.spelling(faults.faults().get(0).kind()) + "s";
          default -> "together";
        };
    return new Check(group, faults.toString(), failures, notes);
  }
}
