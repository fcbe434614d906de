package dev.segue.controller.probing;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.Iterables;
import com.google.common.collect.Range;
import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.PuntReason;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FalseAlarmTest {
  private static ProbingRig up(String bfd) {
    ProbingRig rig = new ProbingRig(TwoPaths.withBackup("bfd: {" + bfd + "}")).run(2000);
    assertThat(rig.isConverged()).isTrue();
    return rig.forget();
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "10, 2", "10, 3", "100, 3", "100, 5"})
  void aFailureIsSeenAtTheDetectionTimeAndOneRoundTripToTheSwitch(int interval, int multiplier) {
    ProbingRig rig = up("interval: " + interval + "ms, multiplier: " + multiplier);
    rig.fail("B:2");
    rig.run(1000);

    Duration detection = Duration.ofMillis((long) interval * multiplier);
    assertThat(Iterables.getOnlyElement(rig.events(Event.Kind.POLICY, "A")).outage())
        .isIn(Range.closed(detection, detection.plusMillis(1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s-bfd", "u-bfd"})
  void noMixOfPausesAndStallsTakesASessionDown(String type) {
    ProbingRig rig = up("type: " + type + ", interval: 10ms");
    Random random = new Random(5880);
    for (int i = 0; i < 1000; i++) {
      int length = random.nextInt(random.nextBoolean() ? 45 : 400);
      if (random.nextBoolean()) {
        rig.pause(length);
      } else {
        rig.stall("A", length);
        rig.run(length);
      }
      rig.run(random.nextInt(25));
      assertWithMessage("after disturbance %s", i).that(rig.events).isEmpty();
      rig.forget();
    }
  }

  @Test
  void aFailureDuringAStallIsSeenOnceTheStreamMoves() {
    ProbingRig rig = up("interval: 100ms");
    rig.stall("A", 5000);
    rig.fail("B:2");
    assertThat(rig.run(5000).events).isEmpty();

    assertThat(rig.run(700).row("A", PolicyStatus.class).activePath()).isEqualTo("lower");
  }

  @Test
  void aLostStreamChangesNothingAndProbingResumes() {
    ProbingRig rig = up("interval: 100ms");
    rig.disconnect("A");
    rig.run(10_000);
    rig.reconnect("A");
    assertThat(rig.run(3000).events).isEmpty();

    rig.fail("B:2");
    assertThat(rig.run(310).row("A", PolicyStatus.class).activePath()).isEqualTo("lower");
  }

  @Test
  void aStreamThatIsAlwaysSlowStillLetsAFailureBeSeen() {
    ProbingRig rig = up("interval: 10ms");
    rig.slowDown("A", 25);
    assertThat(rig.run(1000).events).isEmpty();

    rig.fail("B:2");
    assertThat(rig.run(1500).row("A", PolicyStatus.class).activePath()).isEqualTo("lower");
  }

  @Test
  void twoLostProbesOfThreeAreNoFailure() {
    ProbingRig rig = up("interval: 100ms");
    rig.fail("B:2");
    while (rig.from("B:2").size() < 2) {
      rig.run(1);
    }
    rig.restore("B:2");

    assertThat(rig.run(1000).events).isEmpty();
  }

  @Test
  void noWitnessIsSentWhileEverySessionAnswers() {
    ProbingRig rig = new ProbingRig(TwoPaths.withBackup("bfd: {interval: 100ms}")).run(3000);

    assertThat(rig.device("A").count(Counters.PUNTS, PuntReason.BFD.value()))
        .isAtMost((long) rig.from("A:1").size() + rig.from("A:2").size());
  }
}
