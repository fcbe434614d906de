package dev.segue.controller.internal.shared;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.segue.controller.core.Coordinator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A cluster whose other members the test plays, through {@link #listener}. */
public final class FakeCoordinator implements Coordinator {
  /** Each fact that was published, as {@code topic/name/name=value}. */
  public final List<String> published = new ArrayList<>();

  public final List<String> withdrawn = new ArrayList<>();
  public Set<String> unreachable = Set.of();
  public boolean givesElectionIds = true;
  public Listener listener;

  @Override
  public void start(Listener listener) {
    this.listener = listener;
  }

  @Override
  public void offer(Set<String> nodes) {}

  /** Ids rise in steps of 100. */
  @Override
  public CompletableFuture<BigInteger> electionId(String node, BigInteger floor) {
    return givesElectionIds
        ? completedFuture(floor.add(BigInteger.valueOf(100)))
        : CompletableFuture.failedFuture(new IllegalStateException("no quorum"));
  }

  @Override
  public void share(List<String> key, String value) {
    published.add(String.join("/", key) + "=" + value);
  }

  @Override
  public void forget(List<String> key) {
    withdrawn.add(String.join("/", key));
  }

  @Override
  public void cannotReach(Set<String> nodes) {
    unreachable = nodes;
  }

  @Override
  public void close() {}
}
