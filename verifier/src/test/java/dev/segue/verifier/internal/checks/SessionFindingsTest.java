package dev.segue.verifier.internal.checks;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.verifier.internal.Verified.RING;
import static dev.segue.verifier.internal.Verified.withSids;

import com.google.common.collect.Iterables;
import dev.segue.mapping.live.PathChoice;
import dev.segue.verifier.internal.Verified;
import dev.segue.verifier.internal.report.ScenarioWriter;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.ListName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionFindingsTest {
  /** A list pinned to A-C-D, while replies take the shortest path, D-B-A. */
  private static final String PINNED =
      withSids(
              withSids(
                  withSids(RING, "A", "A-C: {sid: 'fc00:0:a::2', behavior: End.X, port: 2}"),
                  "C",
                  "C-D: {sid: 'fc00:0:c::2', behavior: End.X, port: 2}",
                  "C-A: {sid: 'fc00:0:c::3', behavior: End.X, port: 1}"),
              "D",
              "D-C: {sid: 'fc00:0:d::2', behavior: End.X, port: 2}")
          + """
          policies:
            P:
              headend: A
              endpoint: D
              color: 1
              steer: [{prefix: 10.0.2.0/24, service-sid: D-DT}]
              bfd: {type: s-bfd}
              wait-to-restore: 1h
              candidate-paths: [{name: main, segment-lists: [{name: south, segments: [A-C, C-D]}]}]
          """;

  private static List<String> aboutSessions(Verified run) {
    return run.findings().stream().filter(each -> each.contains(" false-")).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"s-bfd", "u-bfd", "s-bfd, encapsulation: tunnel", "u-bfd, encapsulation: tunnel"})
  void routedRepliesTakeASoundListDownUntilRoutesMoveAndConsistentOnesDoNot(String form) {
    String routed = PINNED.replace("s-bfd}", form + "}");

    assertThat(aboutSessions(Verified.frozen(routed, "B")))
        .containsExactly("[B] P/main/south false-down at A (no-answer)");
    assertThat(Verified.failing(routed, "B").findings()).isEmpty();
    assertThat(
            aboutSessions(
                Verified.frozen(PINNED.replace("s-bfd}", form + ", path-consistency: auto}"), "B")))
        .isEmpty();
  }

  @Test
  void aSessionOnABrokenListIsRightlyDown() {
    Verified run = Verified.failing(PINNED, "C:2");

    assertThat(run.last().sessionsNotUp()).containsExactly(new ListName("P", "main", "south"));
    assertThat(run.last().state().choice("P")).hasValue(PathChoice.INVALID);
    assertThat(run.findings()).isEmpty();
  }

  @Test
  void aSavedScenarioDoesNotWaitAnHourToRestore() {
    VerifyReport report =
        Verified.failing(PINNED.replace("color: 1", "color: 1\n    drop-upon-invalid: true"), "C:2")
            .report();

    // Links take 300 ms, the session twice that, restoring twice 5 s, and a second is to spare.
    assertThat(ScenarioWriter.of(report, report.causes().get(0)).orElseThrow())
        .containsMatch("'wait-to-restore' of 1h.*\\n  - wait: 11900ms");
  }

  @Test
  void theControllersReflectorAnswersToo() {
    Verified run =
        Verified.healthy(
            PINNED.replace(
                "sbfd-discriminator: 4,", "sbfd-discriminator: 4, reflector: controller,"));

    assertThat(run.last().sessionsNotUp()).isEmpty();
  }

  @Test
  void aReflectorThatRefusesTheHeadendLeavesASoundListDown() {
    Verified run =
        Verified.everyFault(
            PINNED.replace(
                "sbfd-discriminator: 4,", "sbfd-discriminator: 4, reflector: {sources: [B]},"));

    assertThat(run.findings()).containsExactly("[] P/main/south false-down at A (no-answer)");
  }

  @Test
  void aProbeProvesOnlyOneOfTwoUnprobedParallelLinks() {
    String yaml =
        PINNED
            .replace("[A-C, C-D]", "[A-C, D-End]")
            .replace("\"D:2\"],", "\"D:2\"], liveness: off,")
            .replace("links:\n", "links:\n  - {ends: ['C:9', 'D:9'], mtu: 9000, liveness: off}\n");

    List<String> found =
        Stream.of("C:2", "C:9")
            .flatMap(link -> aboutSessions(Verified.failing(yaml, link)).stream())
            .toList();

    // Whichever link the probe's hash picks takes the session Down, and the other does not.
    assertThat(Iterables.getOnlyElement(found))
        .matches("\\[(C:.-D:.)] P/main/south false-up at \\1 \\(link-down\\)");
  }

  @Test
  void policiesThatSteerEachOthersRepliesNeverSettle() {
    // Q's replies get through only while P is valid, and P's only while Q is invalid.
    String yaml =
        RING.replaceAll("sbfd-discriminator: \\d,", "$0 reflector: controller,")
            + """
            policies:
              P:
                headend: A
                endpoint: D
                color: 1
                steer: [10.0.2.0/24, "2001:db8:ff::d/128"]
                bfd: {type: s-bfd}
                drop-upon-invalid: true
                candidate-paths: [{segment-lists: [{segments: [C-End, D-DT]}]}]
              Q:
                headend: D
                endpoint: A
                color: 1
                steer: [{prefix: "2001:db8:ff::a/128", service-sid: A-End}]
                bfd: {type: s-bfd}
                candidate-paths: [{segment-lists: [{segments: [C-End]}]}]
            """;

    assertThat(Verified.healthy(yaml).findings()).contains("[] H1>H2 unstable at A (flaps)");
  }

  @Test
  void aTailOutsideTheFileIsSaidToBeUncheckedAndNotToBeDown() throws IOException {
    Verified run =
        Verified.everyFault(
            Files.readString(Path.of(System.getProperty("segue.root"), "examples/hardware.yaml")));

    assertThat(run.findings()).isEmpty();
    assertThat(run.report().scope().gaps())
        .contains("Only a router outside the file can answer the probes of policy outside");
  }

  @Test
  void aPolicyThatNoFlowTakesIsSaidToBeUnchecked() {
    Verified run =
        Verified.healthy(PINNED.replace("steer: [{prefix: 10.0.2.0/24, service-sid: D-DT}]", ""));

    assertThat(run.report().scope().gaps()).containsExactly("No flow takes policy P");
  }
}
