package dev.segue.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.beust.jcommander.Parameter;
import com.google.common.collect.ImmutableList;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Suggestions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import p4.v1.P4RuntimeOuterClass.Entity;

@Help(
    name = "plan",
    arguments = {"NETWORK"},
    summary = "Print each switch's entries, as they are while nothing has failed",
    details =
        "Entries come one to a line, by node, table and key, so two plans can be compared with diff."
            + " No switch is contacted.",
    examples = {
      "segue plan examples/two-paths.yaml",
      "segue plan examples/two-paths.yaml --node A --json"
    })
final class PlanCommand implements Command {
  @Parameter(
      names = "--node",
      description = "Print only this node; may be repeated",
      placeholder = "NAME")
  private List<String> only = new ArrayList<>();

  @Parameter(names = "--json", description = "Print one JSON object for each entry")
  private boolean json;

  @Override
  public Exit run(List<String> arguments, Terminal terminal) throws InvalidFileException {
    NetworkFile file = NetworkFile.read(Path.of(arguments.get(0)));
    file.warnings().forEach(terminal.err()::println);
    Set<String> nodes = file.network().nodes().keySet();
    for (String node : only) {
      if (!nodes.contains(node)) {
        throw CommandException.badInput(
            "--node: there is no node named '"
                + node
                + "'"
                + Suggestions.closest(node, nodes)
                    .map(meant -> "; did you mean '" + meant + "'?")
                    .orElse(""));
      }
    }
    Planner planner = Plans.checked(file);
    EntryText text = new EntryText(planner);
    // Most of a large plan is routes that the nodes share, so the last node's text is used again.
    IdentityHashMap<Entity, byte[]> last = new IdentityHashMap<>();
    for (String node : only.isEmpty() ? nodes : new TreeSet<>(only)) {
      List<Entity> entries =
          ImmutableList.sortedCopyOf(text.order(), planner.entries(node, LiveState.HEALTHY));
      IdentityHashMap<Entity, byte[]> printed = new IdentityHashMap<>(entries.size());
      byte[] start =
          (json ? "{" + EntryText.member("node", node) + "," : node + ": ").getBytes(UTF_8);
      for (Entity entry : entries) {
        byte[] rest = last.get(entry);
        if (rest == null) {
          rest =
              (json ? text.members(node, entry) + "}\n" : text.line(node, entry) + "\n")
                  .getBytes(UTF_8);
        }
        printed.put(entry, rest);
        terminal.out().write(start, 0, start.length);
        terminal.out().write(rest, 0, rest.length);
      }
      last = printed;
      if (terminal.out().checkError()) {
        throw CommandException.badInput("the plan could not be written in full");
      }
    }
    return Exit.SUCCESS;
  }
}
