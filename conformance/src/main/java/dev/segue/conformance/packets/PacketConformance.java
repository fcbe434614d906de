package dev.segue.conformance.packets;

import com.google.common.collect.Iterables;
import dev.segue.conformance.report.Check;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.Subject;
import dev.segue.conformance.rig.SubjectException;
import dev.segue.mapping.model.Network;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gives the reference pipeline and a target the same entries and packets, one node at a time. */
public final class PacketConformance {
  /** One check for each node, how many packets were compared, and what they reached. */
  public record Result(List<Check> checks, int packets, Coverage coverage) {}

  private final List<TestRound> rounds;
  private final long seed;
  private final Describer describer;

  public PacketConformance(Network network, Collection<String> nodes, long seed) {
    rounds = RoundPlanner.plan(network, nodes, seed);
    this.seed = seed;
    describer = Describer.PLAIN.withCsids(network.nextCsids());
  }

  /** How many packets it takes to send all that are aimed at entries. */
  public int aimedPackets() {
    return rounds.stream().mapToInt(round -> round.aimed().size()).sum();
  }

  /** Compares {@code count} packets: first those aimed at entries, then mutants. */
  public Result generate(Subject target, int count, Consumer<Check> progress) {
    long aimed = aimedPackets();
    // Each round's share is in proportion to its aimed packets, which reflect how much it can test.
    List<Stream<Stimulus>> packets = new ArrayList<>();
    long before = 0;
    for (TestRound round : rounds) {
      long after = before + round.aimed().size();
      packets.add(
          round
              .packets(seed)
              .limit((count * after / Math.max(1, aimed)) - (count * before / Math.max(1, aimed))));
      before = after;
    }
    return compare(target, packets, progress);
  }

  /** Compares the frames of a capture, in each failure case, on one port of each kind. */
  public Result replay(Subject target, List<Bytes> frames, Consumer<Check> progress) {
    return compare(
        target, rounds.stream().map(round -> round.onEachKindOfPort(frames)).toList(), progress);
  }

  private Result compare(Subject target, List<Stream<Stimulus>> packets, Consumer<Check> progress) {
    Coverage coverage = new Coverage();
    List<Check> checks = new ArrayList<>();
    int compared = 0;
    boolean alive = true;
    for (int next = 0; next < rounds.size() && alive; ) {
      String node = rounds.get(next).node();
      NodeComparison comparison = new NodeComparison(target, coverage, describer);
      try {
        for (; next < rounds.size() && rounds.get(next).node().equals(node); next++) {
          comparison.play(rounds.get(next), packets.get(next).iterator());
        }
      } catch (SubjectException e) {
        comparison.abandon(e);
        alive = false;
      }
      compared += comparison.packets();
      checks.add(comparison.check(node));
      progress.accept(Iterables.getLast(checks));
    }
    return new Result(checks, compared, coverage);
  }
}
