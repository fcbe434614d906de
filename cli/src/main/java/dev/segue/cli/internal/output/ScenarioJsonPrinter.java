package dev.segue.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Network;
import dev.segue.packets.describe.Describer;
import dev.segue.simulator.scenario.Audience;
import dev.segue.simulator.scenario.Line;
import dev.segue.simulator.scenario.internal.LineCases;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Notation;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.internal.ObservationCases;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Prints a scenario's output as JSON Lines. Only a frame that crossed a link has a {@code frame}
 * key.
 */
public final class ScenarioJsonPrinter implements Audience {
  private final JsonGenerator json;
  private final Describer describer;
  private final boolean tables;
  private final Map<String, Object> fields = new LinkedHashMap<>();

  public ScenarioJsonPrinter(PrintStream out, Network network, boolean tables) throws IOException {
    this.tables = tables;
    json = new JsonFactory().setRootValueSeparator(null).createGenerator(out);
    describer = new Notation(network).describer();
  }

  @Override
  public void accept(int step, Line line) {
    fields.clear();
    collect(line);
    if (fields.isEmpty()) {
      return;
    }
    try {
      json.writeStartObject();
      json.writeNumberField("step", step);
      for (Map.Entry<String, Object> field : fields.entrySet()) {
        json.writeFieldName(field.getKey());
        if (field.getValue() instanceof List<?> list) {
          json.writeArray(
              list.stream().map(Object::toString).toArray(String[]::new), 0, list.size());
        } else {
          json.writeObject(field.getValue());
        }
      }
      json.writeEndObject();
      json.writeRaw('\n');
      json.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ScenarioJsonPrinter put(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  private void collect(Line line) {
    LineCases.match(
        line,
        ready -> put("type", "ready").put("converged", ready.converged()),
        began ->
            put("type", "step").put("do", Words.spelling(began.kind())).put("text", began.text()),
        observed -> collect(observed.observation()),
        skipped -> put("type", "skipped").put("count", skipped.count()),
        shrunk -> put("type", "shrunk").put("size", shrunk.size()),
        travelled -> putPacket(travelled.journey()),
        this::putFlow,
        this::putExpectation);
  }

  private void collect(Observation observation) {
    ObservationCases.dispatch(
        observation,
        crossed -> putEnds(crossed.from(), crossed.to()).put("frame", crossed.frame().toHex()),
        lost ->
            put("type", "loss")
                .putEnds(lost.from(), lost.to())
                .put("headers", describer.frame(lost.frame())),
        dropped -> put("type", "drop").put("at", dropped.at()).put("reason", dropped.reason()),
        received -> {},
        this::putPathMtu,
        this::putTrace,
        changed -> putEvent(changed.event()));
  }

  private ScenarioJsonPrinter putEnds(End from, End to) {
    return put("from", from.toString()).put("to", to.toString());
  }

  private void putPacket(Journey journey) {
    put("type", "packet").put("path", journey.path()).put("answered", journey.answered());
    journey.receiver().ifPresent(host -> put("delivered", host));
    journey.drop().ifPresent(drop -> put("dropped", drop.reason()).put("at", drop.at()));
    journey.error().ifPresent(error -> put("error", Words.spelling(error.kind())));
    journey.error().filter(error -> error.mtu() != 0).ifPresent(error -> put("mtu", error.mtu()));
  }

  private void putFlow(Line.Measured measured) {
    Flow.Report report = measured.report();
    put("type", "flow").put("flow", measured.flow());
    put("sent", report.sent()).put("lost", report.lost()).put("duplicated", report.duplicated());
    put("misdelivered", report.misdelivered().values().stream().mapToInt(count -> count).sum());
    put("longest_outage_ms", millis(report.longestOutage()));
    measured.latest().ifPresent(last -> put("path", last.path()).put("delivered", last.host()));
  }

  private void putExpectation(Line.Checked checked) {
    put("type", "expectation").put("line", checked.position().line());
    put("expected", checked.expected()).put("holds", checked.failure().isEmpty());
    checked.failure().ifPresent(found -> put("found", found));
  }

  private void putPathMtu(Observation.LearnedMtu learned) {
    put("type", "path-mtu").put("host", learned.host());
    put("destination", learned.destination().toString()).put("mtu", learned.mtu());
  }

  private void putTrace(Observation.Traced traced) {
    if (tables) {
      put("type", "tables").put("node", traced.node());
      put("lines", traced.trace().describe(describer).lines().toList());
    }
  }

  private void putEvent(Event event) {
    put("type", "event").put("time", event.time().toString());
    put("kind", Words.spelling(event.kind())).put("node", event.node());
    put("subject", event.subject()).put("state", event.state()).put("reason", event.reason());
    Duration outage = event.outage();
    if (outage != null) {
      put("outage_ms", millis(outage));
    }
  }

  private static double millis(Duration duration) {
    return TimeUnit.NANOSECONDS.toMicros(duration.toNanos()) / 1000.0;
  }
}
