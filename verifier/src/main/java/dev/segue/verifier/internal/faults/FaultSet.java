package dev.segue.verifier.internal.faults;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Fault;
import java.util.List;

/** What fails together in one scenario. It is empty for the healthy network. */
public record FaultSet(ImmutableList<Fault> faults) {
  public static final FaultSet HEALTHY = new FaultSet(ImmutableList.of());

  public static FaultSet of(Fault... faults) {
    return new FaultSet(ImmutableList.copyOf(faults));
  }

  public boolean isHealthy() {
    return faults.isEmpty();
  }

  /** As a scenario's {@code fail} step names them. */
  public List<String> names() {
    return Lists.transform(faults, Fault::name);
  }

  /** The link ends at which frames are lost. */
  public ImmutableSet<End> ends() {
    return faults.stream().flatMap(fault -> fault.ends().stream()).collect(toImmutableSet());
  }

  /** Whether the node or host of this name has failed as a whole. */
  public boolean includes(String name) {
    return faults.stream().anyMatch(fault -> fault.name().equals(name));
  }

  /** As in {@code link B:2-C:1 and node E}. */
  @Override
  public String toString() {
    return isHealthy()
        ? "no fault"
        : faults.stream().map(Fault::toString).collect(joining(" and "));
  }
}
