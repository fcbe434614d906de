package dev.segue.cli.internal.commands;

import static dev.segue.cli.internal.commandline.CommandException.badInput;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.google.common.base.Ticker;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.FaultOptions;
import dev.segue.cli.internal.options.OutputFiles;
import dev.segue.cli.internal.output.Progress;
import dev.segue.cli.internal.output.SavedFindings;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.cli.internal.output.VerifyJson;
import dev.segue.cli.internal.output.VerifyJunit;
import dev.segue.cli.internal.output.VerifyPrinter;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.faults.TooLargeException;
import dev.segue.verifier.internal.page.VerifyPage;
import dev.segue.verifier.internal.report.VerifyReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Help(
    name = "verify",
    arguments = {"NETWORK"},
    summary = "Find out which fault breaks which traffic, on the real table entries",
    details =
        "For the healthy network, and then with each link, node, service instance and risk group"
            + " failed, it works out what the controller would do, and walks every flow through the"
            + " switches' entries, over every equal-cost port, list and instance. It needs no"
            + " switch. Exits with 1 on a finding.",
    examples = {
      "segue verify examples/two-paths.yaml",
      "segue verify examples/service-chain.yaml --failures 2 --html report.html",
      "segue verify examples/two-paths.yaml --fail B:2 --without-controller --save found"
    })
final class VerifyCommand implements Command {
  @ParametersDelegate private FaultOptions faults = new FaultOptions();

  @Parameter(
      names = "--without-controller",
      description = "Keep the entries as they were before each fault")
  private boolean frozen;

  @Parameter(names = "--all", description = "Print every cause and list in full, not the worst ten")
  private boolean all;

  @Parameter(
      names = "--json",
      description = "Print one JSON object for each finding, and last one for the summary")
  private boolean json;

  @Parameter(
      names = "--junit",
      placeholder = "FILE",
      description = "Also write the report as JUnit XML")
  private @Nullable String junit;

  @Parameter(
      names = "--html",
      placeholder = "FILE",
      description = "Also write the report as one web page, with each fault on the topology")
  private @Nullable String html;

  @Parameter(
      names = "--save",
      placeholder = "DIR",
      description = "Write each cause's worst finding there, as a scenario for 'segue simulate'")
  private @Nullable String save;

  @Override
  public boolean isOffline() {
    return true;
  }

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException {
    NetworkFile file = NetworkFile.read(Path.of(arguments.get(0)));
    file.warnings().forEach(terminal.err()::println);
    try {
      return verify(
          arguments.get(0),
          file,
          faults.scenarios(new FaultSets(file.network(), file::nameOf)),
          terminal);
    } catch (TooLargeException e) {
      throw badInput(String.valueOf(e.getMessage()));
    }
  }

  private ExitCode verify(
      String name, NetworkFile file, List<FaultSet> scenarios, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException {
    Path xml = OutputFiles.writable("--junit", junit);
    Path page = OutputFiles.writable("--html", html);
    OutputFiles.requireDistinct(Path.of(name), xml, page);
    Network network = Planners.checked(file).network();
    if (scenarios.size() == 1) {
      terminal
          .err()
          .println(
              "warning: the network has nothing of that kind to fail, so only its healthy state is checked");
    }
    Path folder = save == null ? null : OutputFiles.folder("--save", save);
    VerifyReport report = run(file, network, scenarios, terminal);
    if (xml != null) {
      Files.writeString(xml, VerifyJunit.of(report));
    }
    if (page != null) {
      Files.writeString(page, VerifyPage.of(report, name));
    }
    if (folder != null) {
      SavedFindings.write(report, folder, terminal.err());
    }
    return report.findings() == 0 ? ExitCode.SUCCESS : ExitCode.FAILED;
  }

  private VerifyReport run(
      NetworkFile file, Network network, List<FaultSet> scenarios, Terminal terminal)
      throws IOException, InterruptedException {
    Verifier.Options options =
        Verifier.Options.of(frozen).withDetours(html == null ? 0 : VerifyPage.detours(scenarios));
    try (Verifier verifier = new Verifier(network, file::nameOf, options)) {
      VerifyReport report = new VerifyReport(verifier.scope(), file::positionOf);
      VerifyJson lines = json ? new VerifyJson(terminal.out(), report) : null;
      Progress progress =
          new Progress(terminal, "scenario", scenarios.size(), Ticker.systemTicker());
      verifier.run(
          scenarios,
          result -> {
            report.accept(result);
            if (lines != null && !result.findings().isEmpty()) {
              progress.erase();
              lines.add(result);
              if (terminal.out().checkError()) {
                throw badInput("the findings could not be written in full");
              }
            }
            progress.step();
          });
      if (lines != null) {
        lines.finish();
      } else {
        new VerifyPrinter(terminal, report, all).print();
      }
      terminal.out().flush();
      return report;
    }
  }
}
