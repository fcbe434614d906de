package dev.segue.controller.internal.loop;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.base.Ticker;
import dev.segue.controller.feature.Timer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class EventLoopTest {
  private final EventLoop loop = new EventLoop(Ticker.systemTicker());
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @AfterEach
  void close() {
    loop.close(() -> {});
  }

  @Test
  void runsAnswersThenTimersThenOneLowPriorityTaskAtATime() {
    loop.execute(
        () -> {
          loop.executeLowPriority(
              () -> {
                ran.add("low priority 1");
                loop.timer(() -> ran.add("later timer")).at(System.nanoTime());
              });
          loop.executeLowPriority(() -> ran.add("low priority 2"));
          loop.timer(() -> ran.add("timer")).at(System.nanoTime());
        });
    loop.execute(() -> ran.add("answer"));
    loop.start();

    awaitCount(5);
    assertThat(ran)
        .containsExactly("answer", "timer", "low priority 1", "later timer", "low priority 2")
        .inOrder();
  }

  @Test
  void aTimerRunsOnceAtTheLastTimeItWasGiven() {
    loop.start();
    loop.execute(
        () -> {
          long now = System.nanoTime();
          Timer moved = loop.timer(() -> ran.add("moved"));
          moved.at(now - 3);
          moved.at(now - 1);
          loop.timer(() -> ran.add("first")).at(now - 2);
          Timer cancelled = loop.timer(() -> ran.add("cancelled"));
          cancelled.at(now - 4);
          cancelled.cancel();
        });

    awaitCount(2);
    assertThat(ran).containsExactly("first", "moved").inOrder();
  }

  @Test
  void outlivesATaskThatThrows() {
    loop.start();
    loop.execute(
        () -> {
          throw new IllegalStateException("a defect, thrown by a test");
        });

    assertThat(loop.submit(() -> "alive").join()).isEqualTo("alive");
  }

  @Test
  void closingLeavesNobodyWaiting() {
    loop.start();
    CompletableFuture<Void> never = loop.until(() -> false, Duration.ofMillis(1));
    loop.close(() -> {});

    assertThat(never.isCancelled()).isTrue();
    assertThat(loop.submit(() -> "late").isCancelled()).isTrue();
  }

  private void awaitCount(int count) {
    loop.until(() -> ran.size() >= count, Duration.ofMillis(1)).join();
  }
}
