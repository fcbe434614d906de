package dev.segue.controller.probing;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Range;
import dev.segue.controller.feature.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProbeSchedulerTest {
  private static final long MILLISECOND = 1_000_000;

  private final FakeScheduler agenda = new FakeScheduler();
  private final Timer timer = agenda.timer(this::advance);
  private final List<Long> witnesses = new ArrayList<>();
  private final Set<String> defects = new HashSet<>();
  private final ProbeScheduler scheduler =
      new ProbeScheduler(new SplittableRandom(1), this::witness, timer::at);
  private boolean witnessThrows;
  private boolean streamTakes = true;

  private final class Unanswered extends Session {
    final List<Long> times = new ArrayList<>();
    final int multiplier;
    int silences;
    String broken = "";

    Unanswered(int multiplier) {
      this.multiplier = multiplier;
      scheduler.add(this, agenda.now());
    }

    @Override
    protected long interval() {
      failIf("interval");
      return 100 * MILLISECOND;
    }

    @Override
    protected int multiplier() {
      return multiplier;
    }

    @Override
    protected boolean transmit() {
      failIf("transmit");
      return streamTakes && times.add(agenda.now());
    }

    @Override
    protected void fellSilent(long now) {
      failIf("fellSilent");
      silences++;
    }

    private void failIf(String method) {
      if (broken.equals(method)) {
        throw new IllegalStateException(method);
      }
    }
  }

  private void witness(long number) {
    if (witnessThrows) {
      throw new IllegalStateException("witness");
    }
    witnesses.add(number);
  }

  private void advance() {
    guarded(() -> scheduler.advance(agenda.now()));
  }

  /** As the controller's thread does. */
  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (IllegalStateException e) {
      defects.add(e.getMessage());
    }
  }

  private void run(long millis, boolean returnWitnesses) {
    agenda.run(
        Duration.ofMillis(millis),
        () -> {
          if (returnWitnesses && !witnesses.isEmpty()) {
            guarded(
                () -> scheduler.witnessReturned(witnesses.get(witnesses.size() - 1), agenda.now()));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"3, 100", "1, 90"})
  void intervalsAreCutByUpToAQuarter(int multiplier, long longest) {
    List<Long> times = new Unanswered(multiplier).times;
    scheduler.resume(0);
    run(60_000, true);

    LongSummaryStatistics gaps =
        IntStream.range(2, times.size())
            .mapToLong(i -> (times.get(i) - times.get(i - 1)) / MILLISECOND)
            .summaryStatistics();
    assertThat(gaps.getMin()).isIn(Range.closed(75L, 77L));
    assertThat(gaps.getMax()).isIn(Range.closed(longest - 2, longest));
  }

  @Test
  void fourThousandSessionsSpreadTheirProbesAndShareWitnesses() {
    List<Unanswered> all = Stream.generate(() -> new Unanswered(3)).limit(4000).toList();
    scheduler.resume(0);
    run(1200, true);

    Multiset<Long> perMillisecond = HashMultiset.create();
    all.forEach(each -> each.times.forEach(time -> perMillisecond.add(time / MILLISECOND)));
    assertThat(
            perMillisecond.entrySet().stream().mapToInt(Multiset.Entry::getCount).max().orElse(0))
        .isLessThan(100);
    assertThat(all.stream().filter(each -> each.silences == 1).count()).isEqualTo(4000);
    assertThat(witnesses.size()).isAtMost(250);
  }

  @Test
  void nothingIsConcludedWithoutAWitness() {
    Unanswered session = new Unanswered(3);
    scheduler.resume(0);
    run(10_000, false);
    assertThat(session.silences).isEqualTo(0);

    scheduler.witnessReturned(Long.MAX_VALUE, agenda.now());
    run(1000, false);
    assertThat(session.silences).isEqualTo(0);

    run(1000, true);
    assertThat(session.silences).isEqualTo(1);
  }

  @Test
  void probesThatTheStreamRefusesAreNotMissed() {
    Unanswered session = new Unanswered(3);
    scheduler.resume(0);
    run(100, true);
    streamTakes = false;
    run(10_000, true);
    assertThat(session.silences).isEqualTo(0);

    streamTakes = true;
    run(400, true);
    assertThat(session.silences).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"transmit", "interval"})
  void aSessionThatThrowsGoesDownAndStopsNoOther(String method) {
    Unanswered faulty = new Unanswered(3);
    Unanswered sound = new Unanswered(3);
    scheduler.resume(0);
    faulty.broken = method;
    run(3000, true);

    assertThat(defects).containsExactly(method);
    assertThat(faulty.silences).isEqualTo(1);
    assertThat(sound.silences).isEqualTo(1);
    assertThat(sound.times.size()).isAtLeast(29);

    faulty.broken = "";
    run(2000, true);
    assertThat(faulty.times.size()).isAtLeast(9);
  }

  @Test
  void aSessionThatThrowsAtTheStartStopsNoOther() {
    Unanswered faulty = new Unanswered(3);
    Unanswered sound = new Unanswered(3);
    faulty.broken = "interval";
    guarded(() -> scheduler.resume(0));
    run(3000, true);

    assertThat(faulty.silences).isEqualTo(1);
    assertThat(sound.times.size()).isAtLeast(29);
  }

  @Test
  void aFailureWhoseHandlerThrowsIsReportedAgain() {
    Unanswered session = new Unanswered(3);
    session.broken = "fellSilent";
    scheduler.resume(0);
    run(2000, true);
    assertThat(defects).containsExactly("fellSilent");

    session.broken = "";
    run(2000, true);
    assertThat(session.silences).isEqualTo(1);
  }

  @Test
  void aWitnessThatCouldNotBeSentIsSentAgain() {
    Unanswered session = new Unanswered(3);
    scheduler.resume(0);
    witnessThrows = true;
    run(2000, true);
    assertThat(defects).containsExactly("witness");

    witnessThrows = false;
    run(2000, true);
    assertThat(session.silences).isEqualTo(1);
  }

  @Test
  void answersThatTheSwitchDroppedPutOffTheVerdictButNotForEver() {
    Unanswered session = new Unanswered(3);
    scheduler.resume(0);
    run(900, true);
    for (int i = 0; i < 8; i++) {
      scheduler.answersDropped(agenda.now());
      run(250, true);
    }
    assertThat(session.silences).isEqualTo(0);

    for (int i = 0; i < 2; i++) {
      scheduler.answersDropped(agenda.now());
      run(250, true);
    }
    assertThat(session.silences).isEqualTo(1);
  }

  @Test
  void aRemovedSessionSendsNothing() {
    Unanswered session = new Unanswered(3);
    scheduler.resume(0);
    run(2000, false);
    scheduler.remove(session);
    session.times.clear();
    run(2000, true);

    assertThat(session.times).isEmpty();
    assertThat(session.silences).isEqualTo(0);
  }
}
