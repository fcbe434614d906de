package dev.segue.benchmarks.verify;

import static com.google.common.base.Preconditions.checkState;

import dev.segue.benchmarks.harness.CommandRun;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * One fault's flows, as a user without {@code verify} would try them: in {@code segue simulate}.
 */
final class PlayedFault {
  private PlayedFault() {}

  /** What the flows add to a run that only starts, fails the link and waits for the controller. */
  static double seconds(Backbone backbone) throws Exception {
    String fault =
        "steps:\n  - fail: '%1$s'\n  - expect: {link: '%1$s', state: down, within: 3min}\n"
            .formatted(backbone.redundantPort());
    StringBuilder flows = new StringBuilder();
    for (int from = 0; from < backbone.nodes(); from++) {
      for (int to = 0; to < backbone.nodes(); to++) {
        if (from != to) {
          flows.append(
              "  - send: {from: h"
                  + from
                  + ", to: h"
                  + to
                  + "}\n  - expect: {delivered: h"
                  + to
                  + "}\n");
        }
      }
    }
    return run(backbone, fault + flows) - run(backbone, fault);
  }

  private static double run(Backbone backbone, String steps) throws Exception {
    Path network =
        Files.writeString(Files.createTempFile("segue-network", ".yaml"), backbone.yaml(0));
    Path scenario = Files.writeString(Files.createTempFile("segue-scenario", ".yaml"), steps);
    try {
      CommandRun run =
          CommandRun.of(
              List.of("simulate", network.toString(), scenario.toString()),
              ProcessBuilder.Redirect.DISCARD);
      checkState(run.exitCode() == 0, "segue simulate exited with %s", run.exitCode());
      return run.seconds();
    } finally {
      Files.delete(network);
      Files.delete(scenario);
    }
  }
}
