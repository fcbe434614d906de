package dev.segue.verifier.internal.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.report.Diagnosis;
import dev.segue.verifier.internal.report.IncidentText;
import dev.segue.verifier.internal.report.ScenarioSummary;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.FlowDetour;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.Outcome;
import java.util.List;

/** What the page shows of one scenario beyond its counts: moves, incidents and flows. */
final class PageDetails {
  private final VerifyReport report;
  private final PageGraph graph;

  PageDetails(VerifyReport report, PageGraph graph) {
    this.report = report;
    this.graph = graph;
  }

  ObjectNode of(ScenarioSummary scenario) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    scenario.moves().forEach(json.putArray("moves")::add);
    ArrayNode incidents = json.putArray("incidents");
    scenario.incidents().forEach(each -> incidents.add(of(scenario.faults(), each)));
    ArrayNode flows = json.putArray("flows");
    for (FlowDetour detour : scenario.detours()) {
      ObjectNode flow = flows.addObject().put("name", detour.flow().toString());
      detour.flow().policy().ifPresent(policy -> flow.put("policy", policy.name()));
      detour.harm().ifPresent(harm -> flow.set("harm", of(harm)));
      add(detour.before(), flow.putArray("before"));
      add(detour.after(), flow.putArray("after"));
    }
    return json;
  }

  ObjectNode of(FaultSet faults, Incident incident) {
    Diagnosis diagnosis = Diagnosis.of(report.scope(), faults, incident);
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("headline", IncidentText.headline(report, incident))
            .put("what", diagnosis.what())
            .put("controller", incident.controllerView())
            .put("fix", diagnosis.fix());
    if (incident.cause().outcome() != Outcome.UNSTABLE) {
      ObjectNode example = json.putObject("example").put("name", IncidentText.caption(incident));
      example.set("harm", of(incident.example().harm()));
      IncidentText.trace(incident.example()).forEach(example.putArray("trace")::add);
      ArrayNode steps = example.putArray("after");
      incident.example().hops().forEach(hop -> steps.add(graph.step(hop.from(), hop.to())));
    }
    return json;
  }

  private static ObjectNode of(Harm harm) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("outcome", harm.outcome().spelling())
        .put("at", harm.at())
        .put("reason", harm.reason());
  }

  private void add(List<FlowDetour.Step> route, ArrayNode steps) {
    route.forEach(step -> steps.add(graph.step(step.from(), step.to())));
  }
}
