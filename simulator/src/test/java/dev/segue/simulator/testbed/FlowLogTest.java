package dev.segue.simulator.testbed;

import static com.google.common.truth.Truth.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class FlowLogTest {
  private static FlowLog log(long[] departures, int... arrivals) {
    FlowLog log = new FlowLog();
    for (long nanos : departures) {
      log.depart(nanos);
    }
    for (int number : arrivals) {
      log.arrive(number);
    }
    return log;
  }

  @Test
  void anOutageRunsFromTheFirstLostPacketToTheNextThatArrives() {
    FlowLog log = log(new long[] {0, 10, 20, 30, 40, 50, 60}, 0, 2, 6);
    assertThat(log.report(0, 7)).isEqualTo(new Flow.Report(7, 4, 0, Duration.ofNanos(30)));
    assertThat(log.report(0, 3)).isEqualTo(new Flow.Report(3, 1, 0, Duration.ofNanos(10)));
  }

  @Test
  void neitherAPauseOfTheSenderNorReorderingIsAnOutage() {
    assertThat(log(new long[] {0, 10, 9000}, 2, 0, 1).report(0, 3))
        .isEqualTo(new Flow.Report(3, 0, 0, Duration.ZERO));
  }

  @Test
  void anOutageThatHasNotEndedCountsToTheLastDeparture() {
    assertThat(log(new long[] {0, 10, 20, 30}, 0).report(0, 4).longestOutage())
        .isEqualTo(Duration.ofNanos(20));
  }

  @Test
  void theLossOfTheLastPacketAloneIsStillAnOutage() {
    assertThat(log(new long[] {0, 10}, 0).report(0, 2).longestOutage())
        .isGreaterThan(Duration.ZERO);
  }

  @Test
  void duplicatesAreCountedAndUnknownNumbersAreNot() {
    assertThat(log(new long[] {0, 10}, 0, 1, 1, -1, 2).report(0, 2))
        .isEqualTo(new Flow.Report(2, 0, 1, Duration.ZERO));
  }
}
