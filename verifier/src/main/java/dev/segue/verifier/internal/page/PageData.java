package dev.segue.verifier.internal.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.report.Cause;
import dev.segue.verifier.internal.report.ScenarioSummary;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.FlowCounts;
import dev.segue.verifier.internal.result.RunScope;
import dev.segue.verifier.internal.result.SharedRisk;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * The JSON that the page's {@code run.js} reads. Every scenario has its counts. Causes and the
 * details of scenarios go in worst first, until their room is used up.
 */
final class PageData {
  /** In characters. The details have this much, and the causes a third as much again. */
  static final int ROOM = 3_000_000;

  private static final int SCENARIOS_OF_A_CAUSE = 12;

  private record Column(String name, ToIntFunction<ScenarioSummary> value) {}

  private static final List<Column> COLUMNS =
      List.of(
          new Column("findings", ScenarioSummary::findings),
          new Column("newFindings", ScenarioSummary::newFindings),
          new Column("causes", ScenarioSummary::causes),
          new Column("moveCount", ScenarioSummary::moveCount),
          flows("harmed", FlowCounts::harmed),
          flows("newlyHarmed", FlowCounts::newlyHarmed),
          flows("detoured", FlowCounts::detoured),
          flows("cutOff", FlowCounts::cutOff),
          flows("stranded", FlowCounts::stranded),
          flows("unfollowed", FlowCounts::unfollowed));

  private static final Comparator<ScenarioSummary> FIRST_TO_DETAIL =
      Comparator.comparingInt((ScenarioSummary each) -> each.faults().faults().size())
          .thenComparingInt(each -> -each.newFindings())
          .thenComparingInt(each -> -each.counts().detoured());

  private final VerifyReport report;
  private final int room;
  private final PageGraph graph;
  private final PageDetails details;
  private final Map<FaultSet, Integer> numbers = new HashMap<>();

  PageData(VerifyReport report, int room) {
    this.report = report;
    this.room = room;
    graph = new PageGraph(report.scope());
    details = new PageDetails(report, graph);
    for (int i = 0; i < report.scenarios().size(); i++) {
      numbers.put(report.scenarios().get(i).faults(), i);
    }
  }

  private static Column flows(String name, ToIntFunction<FlowCounts> count) {
    return new Column(name, each -> count.applyAsInt(each.counts()));
  }

  ObjectNode of(String file) {
    RunScope scope = report.scope();
    List<Cause> causes = report.causes();
    ObjectNode json =
        graph
            .json()
            .put("file", file)
            .put("frozen", scope.frozen())
            .put("flows", scope.flows())
            .put("sessions", scope.sessions())
            .put("findings", report.findings())
            .put("causeCount", causes.size());
    scope.network().policies().values().stream()
        .findFirst()
        .ifPresent(policy -> json.put("leftmost", policy.headend()));
    scope.gaps().forEach(json.putArray("gaps")::add);
    ArrayNode singlePoints = json.putArray("singlePoints");
    report.singlePointsOfFailure().forEach(each -> singlePoints.add(numberOf(each.faults())));
    addRisks(json.putArray("risks"));
    ArrayNode columns = json.putArray("columns");
    COLUMNS.forEach(column -> columns.add(column.name));
    addScenarios(json.putArray("scenarios"));
    addCauses(causes, json.putArray("causes"));
    addDetails(json.putObject("details"));
    return json;
  }

  private void addRisks(ArrayNode risks) {
    for (SharedRisk risk : report.scope().sharedRisks()) {
      ObjectNode json =
          risks
              .addObject()
              .put("policy", report.cite(risk.policy()))
              .put("primary", risk.primary())
              .put("backup", risk.backup());
      Iterables.concat(risk.links(), risk.nodes(), risk.srlgs())
          .forEach(json.putArray("parts")::add);
    }
  }

  /** A row has the numbers of the parts that fail, and then the columns. */
  private void addScenarios(ArrayNode rows) {
    for (ScenarioSummary scenario : report.scenarios()) {
      ArrayNode row = rows.addArray();
      ArrayNode parts = row.addArray();
      scenario.faults().faults().forEach(fault -> parts.add(graph.part(fault)));
      COLUMNS.forEach(column -> row.add(column.value.applyAsInt(scenario)));
    }
  }

  private void addCauses(List<Cause> causes, ArrayNode kept) {
    int left = room / 3;
    for (int i = 0; i < causes.size() && left > 0; i++) {
      Cause cause = causes.get(i);
      List<Map.Entry<FaultSet, Integer>> others =
          cause.scenarios().stream().filter(each -> !each.getKey().equals(cause.faults())).toList();
      ObjectNode json =
          details
              .of(cause.faults(), cause.worst())
              .put("scenario", numberOf(cause.faults()))
              .put("otherCount", others.size());
      ArrayNode rows = json.putArray("others");
      Iterables.limit(others, SCENARIOS_OF_A_CAUSE)
          .forEach(each -> rows.addArray().add(numberOf(each.getKey())).add(each.getValue()));
      kept.add(json);
      left -= json.toString().length();
    }
  }

  private void addDetails(ObjectNode kept) {
    int left = room;
    for (ScenarioSummary each : report.scenarios().stream().sorted(FIRST_TO_DETAIL).toList()) {
      if (left > 0
          && !(each.moves().isEmpty() && each.incidents().isEmpty() && each.detours().isEmpty())) {
        ObjectNode json = details.of(each);
        kept.set(Integer.toString(numberOf(each.faults())), json);
        left -= json.toString().length();
      }
    }
  }

  private int numberOf(FaultSet faults) {
    return requireNonNull(numbers.get(faults));
  }
}
