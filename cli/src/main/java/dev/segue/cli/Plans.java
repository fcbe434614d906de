package dev.segue.cli;

import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import java.util.ArrayList;
import java.util.List;

/** What the commands that plan a network have in common. */
final class Plans {
  private Plans() {}

  /** A planner whose entries fit every node's tables. */
  static Planner checked(NetworkFile file) throws InvalidFileException {
    Planner planner = Planner.of(file.network());
    List<Problem> problems = new ArrayList<>();
    for (String node : file.network().nodes().keySet()) {
      planner
          .problems(node, Dialect.of(file.network().node(node).target()).p4info())
          .forEach(each -> problems.add(file.errorAt(node, each)));
    }
    if (!problems.isEmpty()) {
      throw new InvalidFileException(problems);
    }
    return planner;
  }
}
