package dev.segue.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.report.ScenarioSummary;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.ScenarioResult;
import dev.segue.verifier.internal.result.SharedRisk;
import dev.segue.verifier.internal.result.Violation;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.Collection;

/** Prints {@code segue verify}'s findings as they come, one JSON object to a line. */
public final class VerifyJson {
  private final VerifyReport report;
  private final JsonGenerator json;

  public VerifyJson(PrintStream out, VerifyReport report) throws IOException {
    this.report = report;
    json = new JsonFactory().setRootValueSeparator("").createGenerator(out);
  }

  public void add(ScenarioResult result) {
    try {
      for (Violation finding : result.findings()) {
        write(result.faults(), finding);
      }
      json.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void finish() throws IOException {
    for (ScenarioSummary each : report.singlePointsOfFailure()) {
      start("single-point-of-failure");
      strings("failed", each.faults().names());
      json.writeNumberField("harmed", each.counts().newlyHarmed());
      json.writeNumberField("cut_off", each.counts().stranded());
      end();
    }
    for (SharedRisk risk : report.scope().sharedRisks()) {
      start("shared-risk");
      policy(risk.policy());
      json.writeStringField("primary", risk.primary());
      json.writeStringField("backup", risk.backup());
      strings("links", risk.links());
      strings("nodes", risk.nodes());
      strings("srlgs", risk.srlgs());
      end();
    }
    for (String gap : report.scope().gaps()) {
      start("not-checked");
      json.writeStringField("text", gap);
      end();
    }
    start("summary");
    json.writeNumberField("scenarios", report.scenarios().size());
    json.writeNumberField("flows", report.scope().flows());
    json.writeNumberField("findings", report.findings());
    json.writeNumberField("cut_off", report.cutOff());
    json.writeNumberField("sessions", report.scope().sessions());
    json.writeNumberField("causes", report.causes().size());
    end();
    json.flush();
  }

  private void write(FaultSet faults, Violation finding) throws IOException {
    start("finding");
    strings("failed", faults.names());
    json.writeStringField("from", finding.flow().from());
    json.writeStringField("to", finding.flow().to());
    json.writeNumberField("ip", finding.flow().ip());
    json.writeStringField("outcome", finding.harm().outcome().spelling());
    json.writeStringField("destination", finding.flow().destination().toString());
    json.writeStringField("vrf", finding.flow().vrf().name());
    json.writeStringField("at", finding.harm().at());
    json.writeStringField("reason", finding.harm().reason());
    if (finding.harm().policy().isPresent()) {
      policy(finding.harm().policy().get());
    }
    if (finding.session().isPresent()) {
      json.writeStringField("path", finding.session().get().path());
      json.writeStringField("list", finding.session().get().list());
    }
    json.writeBooleanField("repeated", finding.repeated());
    end();
  }

  private void policy(String name) throws IOException {
    json.writeStringField("policy", name);
    json.writeNumberField("line", report.positionOf(name).orElseThrow().line());
  }

  private void strings(String key, Collection<String> values) throws IOException {
    json.writeFieldName(key);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }

  private void start(String type) throws IOException {
    json.writeStartObject();
    json.writeStringField("type", type);
  }

  private void end() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }
}
