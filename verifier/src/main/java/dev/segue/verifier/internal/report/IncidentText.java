package dev.segue.verifier.internal.report;

import com.google.common.base.Strings;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.result.ExamplePacket;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.Outcome;
import dev.segue.verifier.internal.result.Phrases;
import dev.segue.verifier.internal.result.SharedRisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The lines that tell of an incident, in the text report and in JUnit XML. */
public final class IncidentText {
  private IncidentText() {}

  /** As in {@code dropped: 2 flows of policy A-D (network.yaml:45)}. */
  public static String headline(VerifyReport report, Incident incident) {
    Harm cause = incident.cause();
    String whose = cause.policy().map(report::cite).orElse("");
    if (cause.outcome() == Outcome.UNSTABLE) {
      return "unstable: " + whose;
    }
    return cause.outcome().spelling()
        + ": "
        + Phrases.count(incident.count(), noun(incident))
        + (whose.isEmpty() ? " on shortest paths" : " of " + whose);
  }

  static String noun(Incident incident) {
    return incident.session().isPresent() ? "session" : "flow";
  }

  /** Which packet the example is. */
  public static String caption(Incident incident) {
    ExamplePacket example = incident.example();
    return example.flow()
        + incident.session().map(list -> ", held to list " + list).orElse("")
        + (example.sourcePort().isPresent()
            ? ", from UDP port " + example.sourcePort().getAsInt()
            : ", on a way that few flows take");
  }

  /** One line for each hop, as {@code segue simulate} prints them, and one for the end. */
  public static List<String> trace(ExamplePacket example) {
    List<String> lines = new ArrayList<>();
    int width =
        example.hops().stream()
            .mapToInt(hop -> (hop.from() + " -> " + hop.to()).length())
            .max()
            .orElse(0);
    boolean lost = Set.of(Harm.LINK_DOWN, Harm.SERVICE_LOST).contains(example.harm().reason());
    for (ExamplePacket.Hop hop : example.hops()) {
      String arrow = lost && lines.size() == example.hops().size() - 1 ? " -x " : " -> ";
      lines.add(Strings.padEnd(hop.from() + arrow + hop.to(), width + 2, ' ') + hop.headers());
    }
    Harm harm = example.harm();
    if (harm.outcome() == Outcome.LOOPED) {
      lines.add("and round again");
    } else if (harm.outcome() == Outcome.TOO_BIG) {
      lines.add("dropped at " + harm.at() + " (too-big)");
    } else if (!lost
        && !harm.reason().equals(Harm.SHARED_CACHE)
        && (harm.outcome() == Outcome.DROPPED || harm.outcome() == Outcome.FALSE_UP)) {
      lines.add("dropped at " + harm.at() + " (" + harm.reason() + ")");
    }
    return lines;
  }

  /** The whole incident, with no indentation. */
  public static String of(VerifyReport report, FaultSet faults, Incident incident) {
    Diagnosis diagnosis = Diagnosis.of(report.scope(), faults, incident);
    List<String> lines =
        new ArrayList<>(List.of(headline(report, incident), diagnosis.what(), diagnosis.fix()));
    if (!incident.example().hops().isEmpty()) {
      lines.add(caption(incident) + ":");
      lines.addAll(trace(incident.example()));
    }
    return String.join("\n", lines);
  }

  /** As in {@code link A:1-B:1, node B and risk group duct}. */
  public static String shared(SharedRisk risk) {
    List<String> parts = new ArrayList<>();
    if (!risk.links().isEmpty()) {
      parts.add(Phrases.some("link", "links", risk.links()));
    }
    if (!risk.nodes().isEmpty()) {
      parts.add(Phrases.some("node", "nodes", risk.nodes()));
    }
    if (!risk.srlgs().isEmpty()) {
      parts.add(Phrases.some("risk group", "risk groups", risk.srlgs()));
    }
    return String.join("; ", parts);
  }
}
