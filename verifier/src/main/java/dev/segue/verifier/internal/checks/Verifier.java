package dev.segue.verifier.internal.checks;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.primitives.Ints;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.simulator.testbed.Testbed;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.TooLargeException;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.flows.ExpectedFlows;
import dev.segue.verifier.internal.result.RunScope;
import dev.segue.verifier.internal.result.ScenarioResult;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Checks a network under many sets of faults, on several threads that each have a copy of it. */
public final class Verifier implements AutoCloseable {
  // What a copy needs, with room to work, as measured on networks of 200 nodes.
  private static final long BYTES_FOR_A_SWITCH = 450_000;
  private static final long BYTES_FOR_AN_ENTRY = 400;

  /**
   * How to run.
   *
   * @param frozen whether the entries stay as they were before each fault
   * @param detours how many harmed flows, and how many detoured ones, each result is to show
   */
  public record Options(boolean frozen, int detours, int threads) {
    public static Options of(boolean frozen) {
      return new Options(frozen, 0, Runtime.getRuntime().availableProcessors());
    }

    public Options withDetours(int count) {
      return new Options(frozen, count, threads);
    }
  }

  private record Checked(ScenarioResult result, FindingKeys keys) {}

  private final Planner planner;
  private final Function<Planner, Fabric> fabrics;
  private final Options options;
  private final Function<Link, String> linkNames;
  private final ExpectedFlows expected;
  private final int threads;
  private final ExecutorService pool;
  private final BlockingQueue<Worker> idle = new LinkedBlockingQueue<>();
  private final Baseline baseline;
  private final RunScope scope;

  /**
   * Plans the network, and walks it with no fault. Every node runs the reference pipeline.
   *
   * @throws TooLargeException if it has too many flows, or one copy would not fit the heap
   */
  public Verifier(Network network, Function<Link, String> linkNames, Options options)
      throws InterruptedException {
    this(network, linkNames, options, Fabric::new);
  }

  /**
   * The same, on fabrics that the caller makes.
   *
   * @param fabrics makes each thread's copy of the network
   */
  public Verifier(
      Network network,
      Function<Link, String> linkNames,
      Options options,
      Function<Planner, Fabric> fabrics)
      throws InterruptedException {
    this.fabrics = fabrics;
    this.options = options;
    this.linkNames = linkNames;
    planner = Planner.of(Testbed.simulated(network));
    expected = new ExpectedFlows(planner.network());
    threads = Math.min(options.threads, copiesThatFit());
    pool =
        Executors.newFixedThreadPool(
            threads,
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-verify-%d").build());
    List<Walked<FlowResult>> walks = walkHealthy();
    Worker worker = idle.element();
    baseline = new Baseline(worker, walks);
    scope =
        new RunScope(
            planner.network(),
            linkNames,
            options.frozen,
            walks.size(),
            worker.convergence.sessions().size(),
            SharedRisks.of(planner.network(), linkNames, baseline),
            Gaps.of(expected, baseline, worker));
  }

  public RunScope scope() {
    return scope;
  }

  public List<ExpectedFlow> flows() {
    return expected.flows();
  }

  /**
   * Passes each scenario's result to {@code results}, in order and on the calling thread.
   *
   * @param scenarios the smaller first, so that a finding of a larger one can be told to be new
   */
  public void run(List<FaultSet> scenarios, Consumer<ScenarioResult> results)
      throws InterruptedException {
    Map<FaultSet, FindingKeys> known = new HashMap<>();
    int largest = scenarios.stream().mapToInt(each -> each.faults().size()).max().orElse(0);
    Deque<Future<Checked>> running = new ArrayDeque<>();
    int size = 0;
    for (Iterator<FaultSet> next = scenarios.iterator(); ; ) {
      FaultSet faults = next.hasNext() ? next.next() : null;
      int room = faults != null && faults.faults().size() == size ? 4 * threads : 0;
      while (running.size() > room) {
        Checked done = await(running.remove());
        if (done.result.faults().faults().size() < largest) {
          known.put(done.result.faults(), done.keys);
        }
        results.accept(done.result);
      }
      if (faults == null) {
        return;
      }
      size = faults.faults().size();
      FindingLog log =
          new FindingLog(
              Stream.concat(Stream.of(FaultSet.HEALTHY), faults.faults().stream().map(FaultSet::of))
                  .flatMap(smaller -> Stream.ofNullable(known.get(smaller)))
                  .toList());
      running.add(pool.submit(() -> check(faults, log)));
    }
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private Checked check(FaultSet faults, FindingLog log) throws InterruptedException {
    Worker worker = idle.take();
    ScenarioResult result = new ScenarioCheck(worker, baseline, faults, options, log).run();
    idle.add(
        worker.recover()
            ? worker
            : new Worker(fabrics.apply(planner), linkNames, expected.flows()));
    return new Checked(result, log.keys());
  }

  private List<Walked<FlowResult>> walkHealthy() throws InterruptedException {
    List<ExpectedFlow> flows = expected.flows();
    List<Future<List<Walked<FlowResult>>>> shares = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      List<ExpectedFlow> share =
          flows.subList(i * flows.size() / threads, (i + 1) * flows.size() / threads);
      shares.add(
          pool.submit(
              () -> {
                Worker worker = new Worker(fabrics.apply(planner), linkNames, flows);
                List<Walked<FlowResult>> walks = share.stream().map(worker::walkHealthy).toList();
                idle.add(worker);
                return walks;
              }));
    }
    List<Walked<FlowResult>> walks = new ArrayList<>();
    for (Future<List<Walked<FlowResult>>> share : shares) {
      walks.addAll(await(share));
    }
    return walks;
  }

  /** Leaves a third of the heap for the flows and the results. */
  private int copiesThatFit() {
    Network network = planner.network();
    // Most of a large plan is what every node has: routes, their groups and the edge's filter.
    long entries =
        (long) network.nodes().size() * (planner.sharedEntries().size() + network.nodes().size());
    long bytes = network.nodes().size() * BYTES_FOR_A_SWITCH + entries * BYTES_FOR_AN_ENTRY;
    long copies = Runtime.getRuntime().maxMemory() * 2 / 3 / Math.max(1, bytes);
    if (copies == 0) {
      throw new TooLargeException(
          "the network's entries do not fit the Java heap; set SEGUE_JAVA_OPTS=-Xmx"
              + (1 + ((2 * bytes) >> 30))
              + "g or more");
    }
    return Ints.saturatedCast(copies);
  }

  private static <T> T await(Future<T> future) throws InterruptedException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }
}
