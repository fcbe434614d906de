package dev.segue.verifier.internal.agreement;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import dev.segue.simulator.switches.Bmv2Switch;
import dev.segue.simulator.switches.SwitchKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * {@code verify} and {@code simulate} agree on random faults in random networks. For a long run,
 * set {@code segue.agreement.networks}, and perhaps {@code .seed} and {@code .faults}.
 */
class AgreementTest {
  private static final long FIRST_SEED = Long.getLong("segue.agreement.seed", 2);
  private static final int FAULTS = Integer.getInteger("segue.agreement.faults", 2);

  @Test
  void referenceSwitchesDoWhatTheVerifierSays() throws Exception {
    compare(SwitchKind.REFERENCE, Duration.ofMillis(50), 2);
  }

  @Test
  void bmv2DoesWhatTheVerifierSays() throws Exception {
    boolean runs = Bmv2Switch.isInstalled() || "required".equals(System.getProperty("segue.bmv2"));
    if (!runs) {
      System.err.println(
          "Skipping verify's agreement with bmv2: simple_switch_grpc is not on PATH");
    }
    assumeTrue(runs);
    compare(SwitchKind.BMV2, Duration.ofMillis(200), 1);
  }

  private static void compare(SwitchKind kind, Duration interval, int networks) throws Exception {
    Multiset<String> tally = TreeMultiset.create();
    List<String> failures = new ArrayList<>();
    for (int i = 0; i < Integer.getInteger("segue.agreement.networks", networks); i++) {
      RandomNetwork random = RandomNetwork.of(FIRST_SEED + i, interval);
      try (NetworkComparison comparison = new NetworkComparison(random, kind, interval, tally)) {
        List<String> disagreements = comparison.run(FAULTS);
        System.out.printf(
            "%s, seed %d: %d disagreements%n", kind, random.seed(), disagreements.size());
        disagreements.forEach(System.out::println);
        if (!disagreements.isEmpty()) {
          failures.add(
              "seed %d:\n%s\n%s"
                  .formatted(random.seed(), String.join("\n", disagreements), random.text()));
        }
      }
      tally.add("networks");
    }
    tally.forEachEntry((what, count) -> System.out.println(kind + ": " + count + " " + what));
    assertWithMessage(String.join("\n", failures)).that(failures.size()).isEqualTo(0);
    assertThat(tally).contains("packets compared byte for byte");
  }
}
