package dev.segue.cli.internal.commands;

import static dev.segue.cli.internal.commandline.CommandException.badInput;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.commandline.Logging;
import dev.segue.cli.internal.options.ConformTarget;
import dev.segue.cli.internal.options.OutputFiles;
import dev.segue.cli.internal.output.ConformReport;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.conformance.entries.EntryConformance;
import dev.segue.conformance.entries.NotPrimaryException;
import dev.segue.conformance.packets.PacketConformance;
import dev.segue.conformance.report.Check;
import dev.segue.conformance.report.JunitXml;
import dev.segue.conformance.rig.Bmv2Subject;
import dev.segue.conformance.rig.Program;
import dev.segue.conformance.rig.SubjectException;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.capture.CaptureReader;
import dev.segue.packets.capture.CapturedFrame;
import dev.segue.packets.capture.MalformedCaptureException;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.switches.Bmv2Switch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

@Help(
    name = "conform",
    arguments = {"NETWORK", "[NETWORK...]"},
    summary = "Give the reference switch and another the same entries and packets, and compare",
    details =
        "The entries half installs each node's plan, reads it back, and tries valid and invalid"
            + " writes. The packets half aims packets at every entry, with services, paths and"
            + " links up and down, mutates them, and compares frames, punts and counters byte for"
            + " byte. Exits with 1 on a difference.\n"
            + "A target of HOST:PORT is a switch of your own that runs bmv2 programs. It gets only"
            + " the entries half, and LOSES ITS PIPELINE AND TABLES.",
    examples = {
      "segue conform examples/two-paths.yaml --target bmv2",
      "segue conform examples/relay.yaml --node T1 --pcap seen.pcap --junit report.xml",
      "segue conform examples/relay.yaml --target 127.0.0.1:9559"
    })
final class ConformCommand implements Command {
  private static final int DEFAULT_PACKETS = 10_000;
  private static final int MAX_CAPTURED_FRAMES = 100_000;

  enum Half {
    ENTRIES,
    PACKETS
  }

  @ParametersDelegate ConformTarget target = new ConformTarget();

  @Parameter(
      names = "--seed",
      placeholder = "N",
      description = "Decides the writes and packets (default 1)")
  long seed = 1;

  @Parameter(
      names = "--packets",
      placeholder = "N",
      description = "How many packets to generate in all (default 10000)")
  @Nullable Integer packets;

  @Parameter(
      names = "--pcap",
      placeholder = "FILE",
      description = "Send this capture's frames, in place of generated packets")
  @Nullable String pcap;

  @Parameter(
      names = "--node",
      placeholder = "NAME",
      description = "Test only this node; may be repeated")
  List<String> nodes = new ArrayList<>();

  @Parameter(names = "--only", description = "Run one half")
  @Nullable Half only;

  @Parameter(
      names = "--junit",
      placeholder = "FILE",
      description = "Also write the report as JUnit XML")
  @Nullable String junit;

  @Parameter(
      names = "--json",
      description = "Print one JSON object for each check, and one for the summary")
  boolean json;

  /** A network, the nodes of it to test, and what to put before their names in the report. */
  private record Input(Planner planner, List<String> nodes, String prefix) {}

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException {
    checkOptions();
    List<Input> inputs = read(arguments, terminal);
    List<Bytes> frames = pcap == null ? List.of() : frames(Path.of(pcap));
    Path xml = OutputFiles.writable("--junit", junit);
    for (String network : arguments) {
      OutputFiles.requireDistinct(Path.of(network), xml);
    }
    OutputFiles.requireDistinct(pcap == null ? null : Path.of(pcap), xml);
    target.confirm(terminal);

    Logging.onlyErrorsUnlessVerbose();
    ConformReport report = new ConformReport(terminal.out(), json);
    if (only != Half.PACKETS) {
      compareEntries(inputs, report);
    }
    if (only != Half.ENTRIES && target.isOwnBmv2()) {
      comparePackets(inputs, frames, report);
    }
    report.finish(seed);
    if (xml != null) {
      Files.writeString(xml, JunitXml.of("segue conform", report.checks()));
    }
    return report.checks().stream().allMatch(Check::passed) ? ExitCode.SUCCESS : ExitCode.FAILED;
  }

  private void checkOptions() {
    target.check();
    if (packets != null && packets < 1) {
      throw badInput("--packets must be at least 1; to send none, use --only entries");
    }
    if (packets != null && pcap != null) {
      throw badInput("--pcap replaces the generated packets, so leave out --packets");
    }
    boolean asksForPackets = packets != null || pcap != null || only == Half.PACKETS;
    if (asksForPackets && !target.isOwnBmv2()) {
      throw badInput(
          "packets need --target bmv2, since Segue cannot reach the ports of your switch");
    }
    if (asksForPackets && only == Half.ENTRIES) {
      throw badInput("--only entries sends no packets, so leave out --packets and --pcap");
    }
  }

  private List<Input> read(List<String> files, Terminal terminal) throws InvalidFileException {
    List<Input> inputs = new ArrayList<>();
    Set<String> known = new TreeSet<>();
    for (String name : new LinkedHashSet<>(files)) {
      NetworkFile file = NetworkFile.read(Path.of(name));
      file.warnings().forEach(terminal.err()::println);
      Set<String> all = file.network().nodes().keySet();
      known.addAll(all);
      List<String> chosen =
          all.stream().filter(node -> nodes.isEmpty() || nodes.contains(node)).toList();
      if (!chosen.isEmpty()) {
        inputs.add(new Input(Planners.checked(file), chosen, files.size() == 1 ? "" : name + ": "));
      }
    }
    for (String node : nodes) {
      if (!known.contains(node)) {
        throw badInput("there is no node '" + node + "'" + Words.hint(node, known));
      }
    }
    return inputs;
  }

  private static List<Bytes> frames(Path file) throws IOException {
    List<Bytes> frames = new ArrayList<>();
    try (CaptureReader reader = CaptureReader.open(file)) {
      for (Optional<CapturedFrame> next = reader.next(); next.isPresent(); next = reader.next()) {
        if (frames.size() == MAX_CAPTURED_FRAMES) {
          throw badInput(
              file
                  + " has more than "
                  + MAX_CAPTURED_FRAMES
                  + " frames; split it, as with editcap -c");
        }
        frames.add(next.get().frame());
      }
    } catch (MalformedCaptureException e) {
      throw badInput(file + ": " + e.getMessage());
    }
    if (frames.stream().allMatch(Bytes::isEmpty)) {
      throw badInput(file + " holds no frames");
    }
    return frames;
  }

  private void compareEntries(List<Input> inputs, ConformReport report)
      throws IOException, InterruptedException {
    Map<String, List<Entity>> plans = new LinkedHashMap<>();
    for (Input input : inputs) {
      input.nodes.forEach(
          node -> plans.put(input.prefix + node, input.planner.entries(node, LiveState.HEALTHY)));
    }
    PipelineConfig pipeline = PipelineConfig.of(Program.P4INFO, CompiledProgram.bmv2Json());
    try (Bmv2Switch bmv2 = target.isOwnBmv2() ? Bmv2Switch.builder().start() : null) {
      P4RuntimeClient.Builder client =
          bmv2 == null ? target.client() : P4RuntimeClient.builder(bmv2.target(), bmv2.deviceId());
      EntryConformance.run(pipeline, plans, client, seed).forEach(report::add);
    } catch (NotPrimaryException e) {
      throw CommandException.unreachable(String.valueOf(e.getMessage()));
    }
  }

  private void comparePackets(List<Input> inputs, List<Bytes> frames, ConformReport report) {
    int remaining = Objects.requireNonNullElse(packets, DEFAULT_PACKETS);
    for (int i = 0; i < inputs.size(); i++) {
      Input input = inputs.get(i);
      int share = remaining / (inputs.size() - i);
      remaining -= share;
      PacketConformance conformance =
          new PacketConformance(input.planner.network(), input.nodes, seed);
      Consumer<Check> progress =
          check ->
              report.add(
                  new Check(
                      check.group(),
                      input.prefix + check.name(),
                      check.differences(),
                      check.notes()));
      try (Bmv2Subject bmv2 = new Bmv2Subject()) {
        report.add(
            pcap == null
                ? conformance.generate(bmv2, share, progress)
                : conformance.replay(bmv2, frames, progress));
      } catch (SubjectException e) {
        throw CommandException.unreachable(String.valueOf(e.getMessage()));
      }
    }
  }
}
