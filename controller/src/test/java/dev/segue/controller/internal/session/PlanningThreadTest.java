package dev.segue.controller.internal.session;

import static com.google.common.truth.Truth.assertThat;

import com.sun.management.ThreadMXBean;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.runtime.ControllerRuntime;
import dev.segue.controller.internal.runtime.Environment;
import dev.segue.controller.internal.runtime.StandaloneCoordinator;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Routes are not planned on the thread that probes. Memory allocated stands for work done. */
@Timeout(120)
class PlanningThreadTest {
  private static final int NODES = 60;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Environment environment = Environment.real();
  private final EventLoop loop = environment.loop();
  private Network network;
  private Planner planner;
  private Link link;
  private ControllerRuntime runtime;
  private long planning;

  @BeforeEach
  void open() throws InvalidFileException {
    StringBuilder file = new StringBuilder("version: 1\nnodes:\n");
    for (int i = 0; i < NODES; i++) {
      file.append("  N%d: {address: '2001:db8::%d'}\n".formatted(i, i + 1));
    }
    file.append("links:\n");
    for (int i = 0; i < NODES; i++) {
      file.append("  - ends: ['N%d:1', 'N%d:2']\n".formatted(i, (i + 1) % NODES));
    }
    network = NetworkFile.parse("ring.yaml", file.toString()).network();
    planner = Planner.of(network);
    link = network.linkAt(new Port("N0", 1)).orElseThrow();
    LiveState failed = LiveState.HEALTHY.withLink(link, false);
    assertThat(planner.changes(LiveState.HEALTHY, failed)).isNotEmpty();
    long start = THREADS.getCurrentThreadAllocatedBytes();
    assertThat(planner.changes(LiveState.HEALTHY, failed)).isNotEmpty();
    planning = THREADS.getCurrentThreadAllocatedBytes() - start;
    runtime =
        new ControllerRuntime(
            planner,
            Map.of(),
            new ControllerRuntime.Settings(
                new StandaloneCoordinator(), Duration.ofHours(1), () -> true),
            environment,
            new RecordedEvents());
    loop.start();
  }

  @AfterEach
  void close() {
    runtime.close();
  }

  @Test
  void aRerouteThatRacesWithAFailoverIsNotPlannedAgainOnTheLoop() {
    Runnable race =
        () -> {
          boolean up = runtime.desired().state().isUp(link);
          runtime.desired().reroute(state -> state.withLink(link, !up));
          runtime.desired().update(state -> state.withChoice("policy " + up, PathChoice.INVALID));
        };
    // The first run loads classes.
    allocatedOnTheLoop(race);

    assertThat(allocatedOnTheLoop(race)).isLessThan(planning / 4);
    assertThat(runtime.desired().state().choice("policy false")).hasValue(PathChoice.INVALID);
    assertThat(runtime.desired().state().isUp(link)).isTrue();
  }

  @Test
  void adoptionIsNotPlannedOnTheLoop() {
    List<Entity> found = planner.entries("N0", LiveState.HEALTHY.withLink(link, false));
    AtomicBoolean adopted = new AtomicBoolean();
    StateAdoption adoption =
        new StateAdoption(loop, runtime.desired(), runtime.shared(), () -> false);
    Runnable adopt =
        () -> {
          adoption.add("N0", found, () -> adopted.set(!runtime.desired().state().isUp(link)));
          adoption.review();
        };
    allocatedOnTheLoop(adopt);
    allocatedOnTheLoop(() -> runtime.desired().reroute(state -> state.withLink(link, true)));
    adopted.set(false);

    assertThat(allocatedOnTheLoop(adopt)).isLessThan(planning / 4);
    assertThat(adopted.get()).isTrue();
  }

  private long allocatedOnTheLoop(Runnable task) {
    long start = loop.submit(THREADS::getCurrentThreadAllocatedBytes).join();
    loop.execute(task);
    loop.until(runtime.desired()::isIdle, Duration.ofMillis(20)).join();
    return loop.submit(THREADS::getCurrentThreadAllocatedBytes).join() - start;
  }
}
