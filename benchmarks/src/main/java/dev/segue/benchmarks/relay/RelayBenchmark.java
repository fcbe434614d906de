package dev.segue.benchmarks.relay;

import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.WarmUp;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Whether a relay SID costs more with every 16-bit argument in use than with ten. */
public final class RelayBenchmark implements Benchmark {
  private static final int FEW = 10;
  private static final double TARGET = 1.2;

  private interface Measure {
    double of(RelayNode node) throws InterruptedException;
  }

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    int live = effort.pick(500, 65_535);
    int errors = effort.pick(200, 10_000);
    int sources = effort.pick(20, 500);
    try (RelayNode few = new RelayNode(FEW);
        RelayNode many = new RelayNode(live)) {
      String with = " with " + live + " live";
      report.accept(
          compare("errors relayed" + with, "a second", effort, many, few, n -> n.errorRate(errors))
              .atLeast(1 / TARGET));
      report.accept(
          compare("time to a new mapping" + with, "us", effort, many, few, n -> n.mapTime(sources))
              .atMost(TARGET));
    }
  }

  /** The two are measured alternately, so that other load on the machine slows both. */
  private static Figure compare(
      String what, String unit, Effort effort, RelayNode many, RelayNode few, Measure measure)
      throws Exception {
    WarmUp.untilCompiled(
        effort,
        () -> {
          measure.of(many);
          measure.of(few);
        });
    List<Double> ofMany = new ArrayList<>();
    List<Double> ofFew = new ArrayList<>();
    for (int round = 0; round < effort.pick(2, 40); round++) {
      ofMany.add(measure.of(many));
      ofFew.add(measure.of(few));
    }
    return Figure.of(what, unit, ofMany, "with " + FEW + " live", ofFew);
  }
}
