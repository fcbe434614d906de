package dev.segue.controller.internal.runtime;

import com.google.common.base.Ticker;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.segue.controller.internal.connection.P4RuntimeConnection;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.loop.EventLoop;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * The threads and connections that a controller runs on. Tests supply fake ones.
 *
 * @param workers compare the entries read from a switch with the desired ones
 * @param router plans the changes that move routes. It is apart from the workers, so that a reroute
 *     never queues behind audits.
 */
public record Environment(
    EventLoop loop,
    ExecutorService workers,
    ExecutorService router,
    SwitchConnection.Factory connections) {
  /** Real time, real threads and gRPC. The loop is not yet started. */
  public static Environment real() {
    EventLoop loop = new EventLoop(Ticker.systemTicker());
    return new Environment(
        loop,
        Executors.newFixedThreadPool(
            Math.max(2, Runtime.getRuntime().availableProcessors() - 1),
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-planner-%d").build()),
        Executors.newSingleThreadExecutor(
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-router").build()),
        (spec, electionId, counters, listener) ->
            new P4RuntimeConnection(spec, electionId, loop, counters, listener));
  }
}
