package dev.segue.conformance.recording;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.segue.conformance.ExampleNetworks;
import dev.segue.conformance.cases.PacketCases;
import dev.segue.conformance.packets.PacketConformance;
import dev.segue.conformance.rig.Bmv2Subject;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.Subject;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4src.CompiledProgram;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Writes the recordings from what a real bmv2 does. Its name keeps it out of ordinary test runs,
 * and {@code bmv2-tests/record} asks for it.
 */
class Recorder {
  private static final long SEED = 1;

  @Test
  void recordThePacketCases() throws IOException {
    try (Bmv2Subject bmv2 = new Bmv2Subject()) {
      save("cases", PacketCases.all().stream().map(script -> script.performOn(bmv2)).toList());
    }
  }

  /** What {@code segue conform} sends: every aimed packet, and half as many mutants. */
  @Test
  void recordTheExampleNetworks() throws IOException, InvalidFileException {
    List<Script> scripts = new ArrayList<>();
    try (Bmv2Subject bmv2 = new Bmv2Subject()) {
      StepLog log = new StepLog(bmv2);
      ExampleNetworks.all()
          .forEach(
              (name, network) -> {
                PacketConformance conformance =
                    new PacketConformance(network, network.nodes().keySet(), SEED);
                conformance.generate(
                    log,
                    conformance.aimedPackets() * 3 / 2,
                    check -> {
                      assertWithMessage("%s, node %s", name, check.name())
                          .that(check.differences())
                          .isEmpty();
                      scripts.add(
                          new Script(name + ", node " + check.name(), List.copyOf(log.steps)));
                    });
              });
    }
    save("networks", scripts);
  }

  private static String bmv2Version() throws IOException {
    Process process = new ProcessBuilder("simple_switch_grpc", "--version").start();
    String version = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    assertWithMessage("simple_switch_grpc --version").that(version).matches("\\d.*");
    return version;
  }

  private static void save(String name, List<Script> scripts) throws IOException {
    Recording recording = new Recording(CompiledProgram.bmv2Hash(), bmv2Version(), scripts);
    recording.write(Recording.file(name));
    assertThat(Recording.read(Recording.file(name))).isEqualTo(recording);
  }

  /** Keeps each request to a switch and its answer, since the last reset. */
  private static final class StepLog implements Subject {
    final List<Step> steps = new ArrayList<>();
    private final Subject subject;

    StepLog(Subject subject) {
      this.subject = subject;
    }

    @Override
    public void reset() {
      steps.clear();
      steps.add(new Step.Reset().performOn(subject));
    }

    @Override
    public void write(List<Update> updates) {
      steps.add(new Step.Write(updates).performOn(subject));
    }

    @Override
    public Reaction play(List<Stimulus> batch) {
      Reaction reaction = subject.play(batch);
      steps.add(new Step.Exchange(List.copyOf(batch), reaction));
      return reaction;
    }

    /** Counts add up, so only the latest are kept. */
    @Override
    public SortedMap<String, Long> hits() {
      SortedMap<String, Long> hits = subject.hits();
      steps.removeIf(Step.Hits.class::isInstance);
      steps.add(new Step.Hits(hits));
      return hits;
    }
  }
}
