package dev.segue.controller.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.segue.controller.core.Coordinator;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The coordinator of a controller that has the network to itself. */
public final class StandaloneCoordinator implements Coordinator {
  private @Nullable Listener listener;

  @Override
  public void start(Listener listener) {
    this.listener = listener;
  }

  @Override
  public void offer(Set<String> nodes) {
    requireNonNull(listener).assigned(nodes);
  }

  @Override
  public CompletableFuture<BigInteger> electionId(String node, BigInteger floor) {
    return CompletableFuture.completedFuture(Coordinator.electionIdAbove(floor));
  }

  @Override
  public void share(List<String> key, String value) {}

  @Override
  public void close() {}
}
