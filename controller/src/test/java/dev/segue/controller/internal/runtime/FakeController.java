package dev.segue.controller.internal.runtime;

import com.google.common.util.concurrent.MoreExecutors;
import dev.segue.controller.core.Change;
import dev.segue.controller.core.Coordinator;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.internal.connection.FakeSwitch;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.controller.internal.reload.ReloadPlan;
import dev.segue.mapping.plan.Planner;
import java.time.Duration;
import java.util.Map;

/**
 * A whole controller on the fake clock, with a {@link FakeSwitch} for each of the nodes A and B.
 */
public final class FakeController {
  public final FakeClockLoop clock = new FakeClockLoop();
  public final FakeSwitch a = new FakeSwitch(clock);
  public final FakeSwitch b = new FakeSwitch(clock);
  public final RecordedEvents events = new RecordedEvents();
  public final ControllerRuntime runtime;

  public FakeController(Planner planner, Coordinator coordinator) {
    Map<String, SwitchSpec> specs = SwitchSpec.of(planner, Map.of());
    Environment environment =
        new Environment(
            clock.loop,
            MoreExecutors.newDirectExecutorService(),
            MoreExecutors.newDirectExecutorService(),
            (spec, id, counters, listener) ->
                (spec.equals(specs.get("A")) ? a : b).open(spec, id, counters, listener));
    ControllerRuntime.Settings settings =
        new ControllerRuntime.Settings(coordinator, Duration.ofSeconds(10), () -> true);
    runtime = new ControllerRuntime(planner, specs, settings, environment, events);
  }

  /** Starts the controller, and runs it for 100 ms. */
  public void start() {
    runtime.start();
    clock.advance(Duration.ofMillis(100));
  }

  public SwitchStatus.State state(String node) {
    return runtime.switches().status(node).state();
  }

  public Change reload(Planner next) {
    return runtime.reload(
        ReloadPlan.of(runtime.desired().snapshot(), next.network(), Map.of()), clock);
  }
}
