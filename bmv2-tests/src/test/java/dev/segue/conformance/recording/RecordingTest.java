package dev.segue.conformance.recording;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.conformance.packets.Coverage;
import dev.segue.conformance.rig.Output;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class RecordingTest {
  @TestFactory
  Stream<DynamicTest> referencePipelineDoesWhatBmv2DidInTheExampleNetworks() throws IOException {
    return Recording.ofThisBuild(Recording.file("networks")).stream()
        .map(
            script ->
                DynamicTest.dynamicTest(
                    script.name(), () -> script.checkOn(new ReferenceSubject())));
  }

  @Test
  void exampleNetworksRecordingReachesEveryTableAndAction() throws IOException {
    Coverage coverage = new Coverage();
    ReferenceSubject reference = new ReferenceSubject();
    for (Script script : Recording.ofThisBuild(Recording.file("networks"))) {
      for (Step step : script.steps()) {
        if (step instanceof Step.Exchange exchange) {
          for (Stimulus stimulus : exchange.batch()) {
            reference.play(stimulus);
            coverage.add(reference.trace());
          }
        } else if (!(step instanceof Step.Hits)) {
          step.performOn(reference);
        }
      }
    }
    assertThat(coverage.unreachedTables()).isEmpty();
    assertThat(coverage.unreachedActions()).isEmpty();
  }

  @Test
  void recordingOfAnotherBuildFails(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("stale.txt.gz");
    new Recording("0".repeat(64), "1.15.0", List.of()).write(file);
    AssertionError failure = assertThrows(AssertionError.class, () -> Recording.ofThisBuild(file));
    assertThat(failure)
        .hasMessageThat()
        .contains("another build of the P4 program: run bmv2-tests/record");
  }

  @Test
  void theOrderInWhichOutputsArriveDoesNotChangeTheFile(@TempDir Path folder) throws IOException {
    Reaction first = Reaction.of(new Output.Sent(1, Bytes.zeros(60)));
    Reaction second = Reaction.of(new Output.Sent(2, Bytes.zeros(60)));
    assertThat(written(folder, Reaction.sum(List.of(first, second))))
        .isEqualTo(written(folder, Reaction.sum(List.of(second, first))));
  }

  private static byte[] written(Path folder, Reaction reaction) throws IOException {
    Path file = folder.resolve("recording.txt.gz");
    Script script = new Script("two outputs", List.of(new Step.Exchange(List.of(), reaction)));
    new Recording("0".repeat(64), "1.15.0", List.of(script)).write(file);
    return Files.readAllBytes(file);
  }

  @Test
  void replayFailsWhenAnAnswerDiffers() {
    Step wrong =
        new Step.Exchange(
            new Stimulus.OnPort(1, Bytes.zeros(60)), Reaction.NONE.counting(DropReason.MALFORMED));
    AssertionError failure =
        assertThrows(
            AssertionError.class,
            () -> new Script("wrong", List.of(wrong)).checkOn(new ReferenceSubject()));
    assertThat(failure).hasMessageThat().contains("dropped: UNKNOWN_PORT");
  }
}
