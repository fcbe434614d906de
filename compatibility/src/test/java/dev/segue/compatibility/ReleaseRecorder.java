package dev.segue.compatibility;

import static com.google.common.base.Preconditions.checkState;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.io.MoreFiles;
import dev.segue.cli.Main;
import dev.segue.p4src.CompiledProgram;
import dev.segue.simulator.switches.SwitchKind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.curator.test.TestingServer;

/**
 * Writes compatibility/releases/RELEASE. The script compatibility/record runs it with the release's
 * jars in place of today's, so whatever it reaches may use only what the release made public.
 */
final class ReleaseRecorder {
  private final Release release;

  private ReleaseRecorder(Release release) {
    this.release = release;
  }

  public static void main(String[] arguments) throws Exception {
    Release release = new Release(arguments[0]);
    Path jar = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    checkState(jar.startsWith(release.built("lib")), "%s is not a jar of the release", jar);
    ReleaseRecorder recorder = new ReleaseRecorder(release);
    recorder.recordExamples();
    recorder.recordPrograms();
    recorder.recordCommandsAndOutputs();
    recorder.recordLiveState();
  }

  private void recordExamples() throws Exception {
    List<String> meaning = new ArrayList<>();
    for (Path network : Release.yamlIn(release.built("examples"))) {
      String name = network.getFileName().toString();
      Files.copy(network, create("examples/" + name));
      NetworkMeaning.of(network)
          .forEach((path, value) -> meaning.add(name + " " + path + " = " + value));
    }
    for (Path scenario : Release.yamlIn(release.built("examples/scenarios"))) {
      Files.copy(scenario, create("examples/scenarios/" + scenario.getFileName()));
    }
    writeGzipped("meaning.txt.gz", (String.join("\n", meaning) + "\n").getBytes(UTF_8));
  }

  private void recordPrograms() throws IOException {
    Files.write(create("bmv2.p4info.binpb"), CompiledProgram.bmv2P4Info());
    Files.write(create("tofino.p4info.binpb"), CompiledProgram.tofinoP4Info());
    writeGzipped("bmv2.json.gz", CompiledProgram.bmv2Json());
  }

  private void recordCommandsAndOutputs() throws Exception {
    Files.write(create("commands.txt"), CommandFlags.observe());
    Path scratch = Files.createTempDirectory("segue");
    try {
      Files.write(create("outputs.txt"), OutputKeys.withoutImplied(OutputTour.observe(scratch)));
    } finally {
      MoreFiles.deleteRecursively(scratch);
    }
    Files.write(
        create("outputs-on-bmv2.txt"), OutputKeys.withoutImplied(OutputTour.observeOnBmv2()));
  }

  private void recordLiveState() throws Exception {
    Path network =
        Files.copy(Deployment.FIXTURES.resolve("network.yaml"), create("upgrade/network.yaml"));
    try (TestingServer zooKeeper = SavedZnodes.startServer();
        Deployment deployment = new Deployment(network, SwitchKind.BMV2)) {
      SegueProcess controller =
          deployment.startController("--zookeeper=" + zooKeeper.getConnectString());
      deployment.createLiveState();
      Polling.until(
          "the switches to hold the live state",
          () -> deployment.path("H1", "10.0.2.2").contains("B"));
      Files.write(create("upgrade/live-state.txt"), deployment.liveState());
      List<JsonNode> switches = deployment.rows("switches", "switches");
      controller.stop();

      SavedZnodes.save(zooKeeper, create("upgrade/zookeeper.txt"));
      for (JsonNode row : switches) {
        String node = row.get("node").asText();
        String target = deployment.testbed.switchOf(node).target();
        SavedSwitch.readFrom(target, row.get("electionId").bigIntegerValue())
            .save(create("upgrade/switch-" + node + ".txt"));
      }
    }
  }

  private void writeGzipped(String file, byte[] content) throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(create(file)))) {
      out.write(content);
    }
  }

  private Path create(String file) throws IOException {
    MoreFiles.createParentDirectories(release.recorded(file));
    return release.recorded(file);
  }
}
