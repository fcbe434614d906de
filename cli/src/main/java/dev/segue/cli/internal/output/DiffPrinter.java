package dev.segue.cli.internal.output;

import static dev.segue.cli.internal.output.EntryFormatter.member;

import dev.segue.controller.core.Survey;
import dev.segue.controller.core.internal.FindingCases;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.plan.Planner;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Prints the result of {@code segue diff}, as text or as one JSON object for each difference. */
public final class DiffPrinter {
  private final Terminal terminal;
  private final Network network;
  private final EntryFormatter formatter;
  private final boolean json;

  public DiffPrinter(Terminal terminal, Planner planner, boolean json) {
    this.terminal = terminal;
    this.json = json;
    network = planner.network();
    formatter = new EntryFormatter(planner);
  }

  /**
   * The failures that the switches show go to standard error, and the differences to standard
   * output.
   */
  public void print(Survey survey) {
    faults(network, survey.state())
        .forEach(fault -> terminal.err().println("taken as given: " + fault));
    survey.findings().forEach(this::printFinding);
  }

  private void printFinding(String node, Survey.Finding finding) {
    Runnable print =
        FindingCases.match(
            finding,
            compared -> () -> printDifferences(node, compared),
            wrongPipeline -> () -> printWrongPipeline(node, wrongPipeline.reason()),
            unreachable -> () -> printUnreachable(node, unreachable.reason()));
    print.run();
  }

  private void printUnreachable(String node, String reason) {
    terminal.err().println("segue: cannot read node " + node + ": " + reason);
  }

  private void printWrongPipeline(String node, String reason) {
    if (json) {
      terminal.out().println(jsonObject(node, "pipeline").add(member("reason", reason)));
    } else {
      terminal.out().println(node + ": " + reason);
    }
  }

  private void printDifferences(String node, Survey.Compared diff) {
    diff.missing().forEach(entry -> printDifference(node, "missing", entry, null));
    diff.extra().forEach(entry -> printDifference(node, "extra", null, entry));
    diff.changed()
        .forEach(change -> printDifference(node, "changed", change.wanted(), change.actual()));
  }

  private void printDifference(
      String node, String kind, @Nullable Entity wanted, @Nullable Entity found) {
    if (json) {
      StringJoiner object = jsonObject(node, kind);
      addEntry(object, node, "wanted", wanted);
      addEntry(object, node, "found", found);
      terminal.out().println(object);
    } else {
      printEntry(node, kind, wanted);
      printEntry(node, wanted == null ? kind : "  found", found);
    }
  }

  private static StringJoiner jsonObject(String node, String kind) {
    return new StringJoiner(",", "{", "}")
        .add(member("node", node))
        .add(member("difference", kind));
  }

  private void addEntry(StringJoiner object, String node, String key, @Nullable Entity entry) {
    if (entry != null) {
      object.add("\"" + key + "\":{" + formatter.members(node, entry) + "}");
    }
  }

  private void printEntry(String node, String label, @Nullable Entity entry) {
    if (entry != null) {
      terminal.out().printf("%s: %-7s %s%n", node, label, formatter.line(node, entry));
    }
  }

  /** The failed links, policies off their best path, and instances that are not up. */
  private static List<String> faults(Network network, LiveState state) {
    List<String> faults = new ArrayList<>();
    for (Link link : network.links()) {
      if (!state.isUp(link)) {
        faults.add("link " + link.name() + " is down");
      }
    }
    for (Policy policy : network.policies().values()) {
      state
          .choice(policy.name())
          .filter(choice -> !choice.equals(PathChoice.best(policy)))
          .map(
              choice ->
                  choice instanceof PathChoice.Active active
                      ? "uses "
                          + String.join(", ", active.lists())
                          + " of path "
                          + active.candidatePath()
                      : "is invalid")
          .ifPresent(what -> faults.add("policy " + policy.name() + " " + what));
    }
    for (Service service : network.services().values()) {
      for (Attachment each : service.attachments().toList()) {
        if (state.instance(each) != InstanceState.UP) {
          faults.add(
              "instance %s of service %s is %s at %s"
                  .formatted(
                      each.instance(),
                      service.name(),
                      state.instance(each).name().toLowerCase(Locale.ROOT),
                      each.node()));
        }
      }
    }
    return faults;
  }
}
