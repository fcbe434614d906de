package dev.segue.cli.internal.commands;

import static dev.segue.cli.internal.output.EntryText.member;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.SwitchOption;
import dev.segue.cli.internal.output.EntryText;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.core.RefusedException;
import dev.segue.controller.core.Survey;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

@Help(
    name = "diff",
    arguments = {"NETWORK"},
    summary = "Print the missing, extra and changed entries on the live switches",
    details =
        "It only reads, and a running controller does not notice. The exit code is 0 for no"
            + " difference, 1 for some, and 3 if a switch could not be read.\n"
            + "Failovers are not differences: the paths, service states and failed links that the"
            + " switches show are taken as given, listed on standard error, and everything is"
            + " compared with the plan for them. Learned addresses and relay mappings are never"
            + " differences.",
    examples = {
      "segue diff examples/two-paths.yaml",
      "segue diff examples/two-paths.yaml --healthy --json"
    })
final class DiffCommand implements Command {
  @Parameter(
      names = "--healthy",
      description = "Expect that nothing has failed, so a failover is a difference too")
  private boolean healthy;

  @Parameter(names = "--json", description = "Print one JSON object for each difference")
  private boolean json;

  @ParametersDelegate private SwitchOption switches = new SwitchOption();

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, InterruptedException {
    NetworkFile file = NetworkFile.read(Path.of(arguments.get(0)));
    Planner planner = Planner.of(switches.checked(file.network()));
    Survey survey;
    try {
      survey = Survey.of(planner, !healthy);
    } catch (RefusedException e) {
      throw e.in(file);
    }
    faults(file.network(), survey.state())
        .forEach(fault -> terminal.err().println("taken as given: " + fault));
    EntryText text = new EntryText(planner);
    survey.findings().forEach((node, finding) -> print(node, finding, text, terminal));
    if (!survey.isComplete()) {
      return ExitCode.UNREACHABLE;
    }
    return survey.differs() ? ExitCode.FAILED : ExitCode.SUCCESS;
  }

  private void print(String node, Survey.Finding finding, EntryText text, Terminal terminal) {
    if (finding instanceof Survey.Unreachable away) {
      terminal.err().println("segue: cannot read node " + node + ": " + away.reason());
    } else if (finding instanceof Survey.WrongPipeline wrong) {
      terminal
          .out()
          .println(
              json
                  ? "{"
                      + member("node", node)
                      + ","
                      + member("difference", "pipeline")
                      + ","
                      + member("reason", wrong.reason())
                      + "}"
                  : node + ": " + wrong.reason());
    } else if (finding instanceof Survey.Compared diff) {
      Lines lines = new Lines(node, text, terminal);
      diff.missing().forEach(entry -> lines.print("missing", entry, null));
      diff.extra().forEach(entry -> lines.print("extra", null, entry));
      diff.changed().forEach(change -> lines.print("changed", change.wanted(), change.actual()));
    }
  }

  /** Prints the differences of one node. */
  private final class Lines {
    private final String node;
    private final EntryText text;
    private final Terminal terminal;

    Lines(String node, EntryText text, Terminal terminal) {
      this.node = node;
      this.text = text;
      this.terminal = terminal;
    }

    void print(String kind, @Nullable Entity wanted, @Nullable Entity found) {
      if (json) {
        terminal
            .out()
            .println(
                "{"
                    + member("node", node)
                    + ","
                    + member("difference", kind)
                    + side("wanted", wanted)
                    + side("found", found)
                    + "}");
        return;
      }
      line(kind, wanted);
      line(wanted == null ? kind : "  found", found);
    }

    private String side(String name, @Nullable Entity entry) {
      return entry == null ? "" : ",\"" + name + "\":{" + text.members(node, entry) + "}";
    }

    private void line(String label, @Nullable Entity entry) {
      if (entry != null) {
        terminal.out().printf("%s: %-7s %s%n", node, label, text.line(node, entry));
      }
    }
  }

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
