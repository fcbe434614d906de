package dev.segue.benchmarks.harness;

import static com.google.common.truth.Truth.assertThat;

import org.junit.jupiter.api.Test;

class CpuTimeTest {
  private final CpuTime start = CpuTime.parse("cpu  100 100 100 100 100 100 100 100 0 0");

  @Test
  void stolenTimeIsAShareOfTheWorkAndNotOfIdleTime() {
    CpuTime end = CpuTime.parse("cpu  140 110 115 900 300 104 106 125 0 0");

    assertThat(end.percentStolenSince(start)).isEqualTo(25);
  }

  @Test
  void nothingIsStolenWhereNoTimeIsCounted() {
    assertThat(start.percentStolenSince(start)).isEqualTo(0);
  }
}
