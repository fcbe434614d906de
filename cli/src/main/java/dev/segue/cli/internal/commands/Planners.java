package dev.segue.cli.internal.commands;

import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import java.util.List;

/** Creates the planner for a network file. */
final class Planners {
  private Planners() {}

  /** Throws if a node's entries would not fit its tables. */
  static Planner checked(NetworkFile file) throws InvalidFileException {
    Planner planner = Planner.of(file.network());
    List<Problem> problems =
        file.network().nodes().values().parallelStream()
            .flatMap(
                node ->
                    planner.problems(node.name(), Dialect.of(node.target()).p4info()).stream()
                        .map(each -> file.errorAt(node.name(), each)))
            .toList();
    if (!problems.isEmpty()) {
      throw new InvalidFileException(problems);
    }
    return planner;
  }
}
