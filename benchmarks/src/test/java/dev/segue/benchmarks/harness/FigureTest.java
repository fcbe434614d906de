package dev.segue.benchmarks.harness;

import static com.google.common.truth.Truth.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FigureTest {
  private final Figure outage =
      Figure.of("outage", "ms", List.of(24.0, 30.0, 60.0), "detection", List.of(30.0));

  @Test
  void describesTheRatioOfMediansWithItsSpread() {
    assertThat(outage.atMost(1.1).describe())
        .isEqualTo(
            "outage: 30 ms; detection: 30; ratio 1 (0.8 to 2, 3 samples); target at most 1.1: met");
  }

  @Test
  void slowTailMissesThePercentileTargetThatTheMedianMeets() {
    assertThat(outage.atMost(1.5).meetsTarget()).isTrue();
    assertThat(outage.atPercentile(99).atMost(1.5).meetsTarget()).isFalse();
  }

  @Test
  void ratioUnderItsFloorIsMissed() {
    assertThat(outage.atLeast(2).describe()).endsWith("target at least 2: MISSED");
  }
}
