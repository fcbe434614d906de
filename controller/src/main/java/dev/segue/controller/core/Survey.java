package dev.segue.controller.core;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.segue.controller.core.internal.FindingCases;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.session.P4RuntimeClient;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * How the live switches differ from the plan. It only reads, and claims no role, so a running
 * controller does not notice.
 *
 * @param state the live state that the switches' entries show, and were compared under
 * @param findings one for each node, by name
 */
public record Survey(LiveState state, ImmutableMap<String, Finding> findings) {
  private static final int SWITCHES_AT_ONCE = 32;
  private static final int ATTEMPTS = 4;
  private static final Duration PAUSE = Duration.ofMillis(100);

  /** What was found on one node's switch. */
  public sealed interface Finding {}

  /** It runs the node's pipeline. The entries are in the switch's own terms. */
  public record Compared(
      ImmutableList<Entity> missing,
      ImmutableList<Entity> extra,
      ImmutableList<EntityDiff.Change> changed)
      implements Finding {
    public int count() {
      return missing.size() + extra.size() + changed.size();
    }
  }

  /** It runs another pipeline or none, so its entries mean nothing. */
  public record WrongPipeline(String reason) implements Finding {}

  public record Unreachable(String reason) implements Finding {}

  /**
   * Reads every switch of the network.
   *
   * @param allowFaults whether to accept the failovers that the switches show, or to expect none
   * @throws RefusedException if a controller would refuse the network
   */
  public static Survey of(Planner planner, boolean allowFaults) throws InterruptedException {
    Map<String, SwitchSpec> specs = SwitchSpec.of(planner, Map.of());
    Survey survey = once(planner, specs, allowFaults);
    // Switches are not read in one instant, so a failover in progress looks like a difference.
    for (int attempt = 1;
        attempt < ATTEMPTS && survey.differs() && survey.isComplete();
        attempt++) {
      Thread.sleep(PAUSE.toMillis());
      Survey again = once(planner, specs, allowFaults);
      if (again.findings.equals(survey.findings)) {
        break;
      }
      survey = again;
    }
    return survey;
  }

  /** Whether every switch answered. */
  public boolean isComplete() {
    return findings.values().stream().noneMatch(Unreachable.class::isInstance);
  }

  public boolean differs() {
    return findings.values().stream()
        .anyMatch(
            each ->
                FindingCases.match(
                    each,
                    compared -> compared.count() > 0,
                    wrongPipeline -> true,
                    unreachable -> false));
  }

  private static Survey once(Planner planner, Map<String, SwitchSpec> specs, boolean allowFaults)
      throws InterruptedException {
    Map<String, Finding> findings = new TreeMap<>();
    Map<String, List<Entity>> installed = new TreeMap<>();
    for (List<Map.Entry<String, SwitchSpec>> some :
        Iterables.partition(specs.entrySet(), SWITCHES_AT_ONCE)) {
      List<SwitchRead> reads = new ArrayList<>();
      try {
        some.forEach(each -> reads.add(new SwitchRead(each.getKey(), each.getValue(), planner)));
        for (SwitchRead switchRead : reads) {
          switchRead.finish(installed, findings);
        }
      } finally {
        reads.forEach(switchRead -> switchRead.client.close());
      }
    }
    Function<String, Dialect> dialects = node -> requireNonNull(specs.get(node)).dialect();
    LiveState shown =
        planner.restore(
            LiveState.HEALTHY,
            Maps.transformEntries(
                installed, (node, read) -> dialects.apply(node).fromSwitch(requireNonNull(read))));
    LiveState state = allowFaults ? shown : shown.withoutFaults();
    installed.forEach(
        (node, actual) -> {
          Dialect dialect = dialects.apply(node);
          List<Entity> wanted = dialect.installed(planner.entries(node, state));
          EntityDiff diff = EntityDiff.between(dialect.schema(), wanted, actual);
          findings.put(node, new Compared(diff.missing(), diff.extra(), diff.changed()));
        });
    return new Survey(state, ImmutableMap.copyOf(findings));
  }

  /** The read of one switch. */
  private static final class SwitchRead {
    private final String node;
    private final SwitchSpec spec;
    private final List<Entity> healthy;
    private final P4RuntimeClient client;
    private final CompletableFuture<OptionalLong> cookie;
    private final CompletableFuture<List<Entity>> entities;

    SwitchRead(String node, SwitchSpec spec, Planner planner) {
      this.node = node;
      this.spec = spec;
      healthy = planner.entries(node, LiveState.HEALTHY);
      client = spec.client().connect();
      cookie = client.cookie();
      entities = spec.readPlanned(client, healthy);
    }

    void finish(Map<String, List<Entity>> installed, Map<String, Finding> findings)
        throws InterruptedException {
      try {
        OptionalLong found = cookie.get();
        if (found.equals(OptionalLong.of(spec.pipeline().cookie()))) {
          installed.put(node, planned(entities.get()));
        } else {
          boolean empty = found.isEmpty() && client.p4info().get().isEmpty();
          findings.put(
              node,
              new WrongPipeline(
                  empty ? "the switch has no pipeline" : "the switch runs another pipeline"));
        }
      } catch (ExecutionException e) {
        findings.put(
            node, new Unreachable(String.valueOf(requireNonNull(e.getCause()).getMessage())));
      }
    }

    /**
     * Nodes share most planned entries, so using those copies lets a large network fit in memory.
     */
    private List<Entity> planned(List<Entity> read) {
      Map<Entity, Entity> copies = Maps.uniqueIndex(healthy, each -> each);
      return read.stream()
          .map(spec.dialect().schema()::normalize)
          .map(each -> copies.getOrDefault(each, each))
          .toList();
    }
  }
}
