package dev.segue.cli.internal.output;

import com.google.common.base.Strings;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.report.Cause;
import dev.segue.verifier.internal.report.Diagnosis;
import dev.segue.verifier.internal.report.IncidentText;
import dev.segue.verifier.internal.report.ScenarioSummary;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.FlowCounts;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.Outcome;
import dev.segue.verifier.internal.result.Phrases;
import dev.segue.verifier.internal.result.RunScope;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/**
 * Prints {@code segue verify}'s report for a person: the causes, worst first, and then a summary.
 */
public final class VerifyPrinter {
  private static final int MOST_SHOWN = 10;
  private static final int LABEL_WIDTH = 12;

  private final PrintStream out;
  private final AnsiColors colors;
  private final VerifyReport report;
  private final int limit;

  /**
   * @param all whether to print every cause and every line of each list
   */
  public VerifyPrinter(Terminal terminal, VerifyReport report, boolean all) {
    this.report = report;
    out = terminal.out();
    colors = AnsiColors.of(terminal);
    limit = all ? Integer.MAX_VALUE : MOST_SHOWN;
  }

  public void print() {
    List<Cause> causes = report.causes();
    for (int i = 0; i < Math.min(limit, causes.size()); i++) {
      print(i + 1, causes.get(i));
    }
    if (causes.size() > limit) {
      out.println("There are " + (causes.size() - limit) + " more causes, which --all shows.\n");
    }
    section("Single points of failure", report.singlePointsOfFailure(), VerifyPrinter::toll);
    section(
        "Backups that share a risk with their primary",
        report.scope().sharedRisks(),
        risk ->
            "In %s, paths %s and %s share %s"
                .formatted(
                    report.cite(risk.policy()),
                    risk.primary(),
                    risk.backup(),
                    IncidentText.shared(risk)));
    section("Not checked", report.scope().gaps(), gap -> gap);
    summary(causes.size());
  }

  private void print(int number, Cause cause) {
    Incident incident = cause.worst();
    Diagnosis diagnosis = Diagnosis.of(report.scope(), cause.faults(), incident);
    out.println(colors.bold(colors.red(number + ". " + IncidentText.headline(report, incident))));
    List<Map.Entry<FaultSet, Integer>> scenarios = cause.scenarios();
    field(
        "Fault",
        cause.faults().isHealthy()
            ? "None: the healthy network has this."
            : cause.faults().toString());
    List<String> others =
        scenarios.stream()
            .filter(each -> !each.getKey().equals(cause.faults()))
            .map(each -> each.getKey() + " (" + each.getValue() + ")")
            .toList();
    if (!others.isEmpty()) {
      int shown = limit == MOST_SHOWN ? Math.min(others.size(), MOST_SHOWN / 2) : others.size();
      field(
          "Also with",
          String.join("; ", others.subList(0, shown))
              + (shown < others.size() ? "; and " + (others.size() - shown) + " more" : ""));
    }
    field("What", diagnosis.what());
    if (!incident.controllerView().isEmpty()) {
      field("Controller", incident.controllerView());
    }
    field("Fix", diagnosis.fix());
    if (incident.cause().outcome() != Outcome.UNSTABLE) {
      field("Example", IncidentText.caption(incident));
      IncidentText.trace(incident.example())
          .forEach(line -> out.println("     " + colors.dim(line)));
    }
    out.println();
  }

  private void field(String label, String text) {
    out.println(
        "   " + Strings.padEnd(label, LABEL_WIDTH, ' ') + WordWrap.wrap(text, 3 + LABEL_WIDTH));
  }

  private static String toll(ScenarioSummary scenario) {
    FlowCounts counts = scenario.counts();
    List<String> parts = new ArrayList<>();
    if (counts.newlyHarmed() > 0) {
      parts.add("harms " + Phrases.count(counts.newlyHarmed(), "flow"));
    }
    if (counts.stranded() > 0) {
      parts.add("cuts off " + Phrases.count(counts.stranded(), "flow"));
    }
    return scenario.faults() + " " + String.join(" and ", parts);
  }

  private <T> void section(String title, List<T> items, Function<T, String> line) {
    if (!items.isEmpty()) {
      out.println(colors.bold(title));
      items.stream()
          .limit(limit)
          .forEach(item -> out.println("  " + WordWrap.wrap(line.apply(item), 4)));
      out.println(
          items.size() > limit
              ? "  and " + (items.size() - limit) + " more, which --all shows\n"
              : "");
    }
  }

  private void summary(int causes) {
    RunScope scope = report.scope();
    String checked =
        "%s and %s in %s%s."
            .formatted(
                Phrases.count(scope.flows(), "flow"),
                Phrases.count(scope.sessions(), "session"),
                Phrases.count(report.scenarios().size(), "scenario"),
                scope.frozen() ? ", without the controller" : "");
    out.println(
        report.findings() == 0
            ? colors.green("No findings") + " for " + checked
            : colors.red(Phrases.count(report.findings(), "finding"))
                + ", with "
                + Phrases.count(causes, "cause")
                + ", for "
                + checked);
    long repeated =
        report.findings()
            - report.scenarios().stream().mapToLong(ScenarioSummary::newFindings).sum();
    if (repeated > 0) {
      out.println(
          String.format(
              Locale.ROOT,
              "Of those, %,d only repeat what a scenario with fewer faults has.",
              repeated));
    }
    if (report.cutOff() > 0) {
      out.println(
          "A flow is cut off, with no physical path left, "
              + Phrases.count(report.cutOff(), "time")
              + ". That is no finding.");
    }
  }
}
