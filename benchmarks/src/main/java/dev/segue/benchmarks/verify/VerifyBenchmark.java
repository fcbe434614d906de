package dev.segue.benchmarks.verify;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.CommandRun;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.mapping.file.NetworkFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Every single fault of a backbone, beside the limits and beside playing one in a simulation. */
public final class VerifyBenchmark implements Benchmark {
  private static final double MAX_SECONDS = 30;
  private static final double MAX_MEGABYTES = 2000;
  private static final double SPEED_UP = 1000;
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?m)^(No|\\d+) findings?.* for (\\d+) flows and (\\d+) sessions in (\\d+) scenarios");

  /** One way to run the command. */
  private record Setting(String name, int policies, boolean frozen) {}

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    Backbone backbone = effort == Effort.QUICK ? new Backbone(12, 15) : new Backbone(197, 245);
    int policies = effort.pick(10, 300);
    List<CommandRun> plain =
        measure(backbone, new Setting("with the controller", 0, false), effort, report);
    measure(backbone, new Setting("without the controller", 0, true), effort, report);
    measure(
        backbone, new Setting("with " + policies + " policies", policies, false), effort, report);
    List<Double> each = Lists.transform(plain, run -> 1000 * run.seconds() / backbone.scenarios());
    BiFunction<String, List<Double>, Figure> beside =
        (how, seconds) ->
            Figure.of(
                "the flows of one fault, " + how,
                "ms",
                Lists.transform(seconds, time -> 1000 * time),
                "verify, for each scenario",
                each);
    report.accept(
        beside
            .apply("in segue simulate", List.of(PlayedFault.seconds(backbone)))
            .atLeast(SPEED_UP));
    report.accept(beside.apply("in a bare simulation", simulate(backbone, effort)));
  }

  private static List<CommandRun> measure(
      Backbone backbone, Setting setting, Effort effort, Consumer<Figure> report) throws Exception {
    List<CommandRun> runs = new ArrayList<>();
    Path network = Files.createTempFile("segue-verify", ".yaml");
    Path output = Files.createTempFile("segue-verify", ".txt");
    try {
      Files.writeString(network, backbone.yaml(setting.policies));
      List<String> arguments = new ArrayList<>(List.of("verify", network.toString()));
      if (setting.frozen) {
        arguments.add("--without-controller");
      }
      while (runs.size() < effort.pick(1, 3)) {
        CommandRun run = CommandRun.of(arguments, ProcessBuilder.Redirect.to(output.toFile()));
        check(backbone, setting, run.exitCode(), Files.readString(output));
        runs.add(run);
      }
    } finally {
      Files.delete(network);
      Files.delete(output);
    }
    // The limits are for plain routing. The case with policies shows what they add.
    double bound = setting.policies == 0 ? 1 : Double.POSITIVE_INFINITY;
    report.accept(
        Figure.of(
                setting.name + ", time",
                "s",
                Lists.transform(runs, CommandRun::seconds),
                "the limit",
                List.of(MAX_SECONDS))
            .atMost(bound));
    report.accept(
        Figure.of(
                setting.name + ", peak resident memory",
                "MB",
                Lists.transform(runs, CommandRun::megabytes),
                "the limit",
                List.of(MAX_MEGABYTES))
            .atMost(bound));
    return runs;
  }

  /**
   * Routes go round every fault that leaves a path, and with frozen entries they cannot. A policy
   * may have findings or not, since a detour can make its list longer than the hop limit.
   */
  private static void check(Backbone backbone, Setting setting, int exitCode, String output) {
    Matcher summary = SUMMARY.matcher(output.replace(",", ""));
    checkState(summary.find(), "segue verify exited with %s, and printed no summary", exitCode);
    boolean found = !summary.group(1).equals("No");
    checkState(
        exitCode == (found ? 1 : 0)
            && (found == setting.frozen || setting.policies > 0)
            && Integer.parseInt(summary.group(2)) == backbone.flows()
            && Integer.parseInt(summary.group(3)) == 2 * setting.policies
            && Integer.parseInt(summary.group(4)) == backbone.scenarios(),
        "%s, segue verify exited with %s: %s",
        setting.name,
        exitCode,
        summary.group());
  }

  /**
   * The seconds that all flows take once the controller has reacted, after one round to warm up.
   * The wait for the controller is left out, since the network's timers set it.
   */
  private static List<Double> simulate(Backbone backbone, Effort effort) throws Exception {
    List<Double> seconds = new ArrayList<>();
    try (SimulatedFault fault =
        new SimulatedFault(
            NetworkFile.parse("backbone", backbone.yaml(0)).network(), backbone.redundantPort())) {
      fault.play();
      while (seconds.size() < effort.pick(1, 3)) {
        seconds.add(fault.play());
      }
    }
    return seconds;
  }
}
