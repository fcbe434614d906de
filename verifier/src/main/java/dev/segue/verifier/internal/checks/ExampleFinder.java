package dev.segue.verifier.internal.checks;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.packets.describe.Describer;
import dev.segue.simulator.testbed.Notation;
import dev.segue.verifier.internal.fabric.Cable;
import dev.segue.verifier.internal.fabric.CacheWrite;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.ExamplePacket;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Outcome;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a real packet that shows a finding, and writes down its hops. */
final class ExampleFinder {
  /** A branch that fewer than about one flow in this many takes may get no source port. */
  private static final int PORTS_TRIED = 1024;

  private final FlowChecker checker;
  private final Describer describer;

  ExampleFinder(Network network, FlowChecker checker) {
    this.checker = checker;
    describer = new Notation(network).describer();
  }

  /**
   * @param shown what the example is about
   * @param ending how the packet must end: in this harm, or with none by its delivery
   */
  ExamplePacket find(
      ExpectedFlow flow,
      FlowChecker.Sending how,
      Harm shown,
      Optional<Predicate<Harm>> ending,
      Optional<ExpectedFlow> rival) {
    Recorder recorder = new Recorder(how.listener(), ending);
    FlowChecker.Sending watched =
        (shown.outcome() == Outcome.TOO_BIG ? how : how.small()).watchedBy(recorder);
    for (int port = FlowChecker.SOURCE_PORT; port < FlowChecker.SOURCE_PORT + PORTS_TRIED; port++) {
      checker.check(flow, watched.from(port));
      if (recorder.hops != null) {
        return new ExamplePacket(
            flow,
            shown,
            recorder.hops,
            OptionalInt.of(port),
            recorder.size,
            rival,
            recorder.narrowPort);
      }
    }
    checker.check(flow, watched);
    return new ExamplePacket(
        flow,
        shown,
        Objects.requireNonNullElse(recorder.hops, ImmutableList.of()),
        OptionalInt.empty(),
        recorder.size,
        rival,
        recorder.narrowPort);
  }

  private final class Recorder implements FlowListener {
    private final FlowListener inner;
    private final Optional<Predicate<Harm>> ending;
    @Nullable ImmutableList<ExamplePacket.Hop> hops;
    int size = FlowChecker.SMALL;
    Optional<Port> narrowPort = Optional.empty();

    Recorder(FlowListener inner, Optional<Predicate<Harm>> ending) {
      this.inner = inner;
      this.ending = ending;
    }

    @Override
    public void harmed(Harm harm, Trail trail, @Nullable Milestone passed, int size) {
      if (ending.map(test -> test.test(harm)).orElse(harm.outcome() == Outcome.SKIPPED_SERVICE)) {
        if (hops == null && harm.outcome() == Outcome.TOO_BIG) {
          narrowPort = Optional.of(new Port(harm.at(), trail.refusedPort()));
        }
        keep(trail, harm.outcome() == Outcome.LOOPED ? firstLap(trail) : trail.size(), size);
      }
    }

    @Override
    public void delivered(Trail trail, int size) {
      if (ending.isEmpty()) {
        keep(trail, trail.size(), size);
      }
    }

    @Override
    public Optional<CacheWrite> intruder(Attachment at) {
      return inner.intruder(at);
    }

    /** The hops up to the first that repeats an earlier one. */
    private static int firstLap(Trail trail) {
      Set<Cable> crossed = new HashSet<>();
      int count = 0;
      while (count < trail.size() && crossed.add(trail.cable(count))) {
        count++;
      }
      return Math.min(count + 1, trail.size());
    }

    private void keep(Trail trail, int count, int sent) {
      if (hops == null) {
        size = sent;
        hops =
            IntStream.range(0, count)
                .mapToObj(
                    hop ->
                        new ExamplePacket.Hop(
                            trail.cable(hop).from(),
                            trail.cable(hop).to(),
                            describer.frame(trail.frame(hop))))
                .collect(toImmutableList());
      }
    }
  }
}
