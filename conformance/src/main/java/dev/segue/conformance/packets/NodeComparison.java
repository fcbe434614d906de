package dev.segue.conformance.packets;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import dev.segue.conformance.report.Check;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.Subject;
import dev.segue.conformance.rig.SubjectException;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.packets.describe.Describer;
import dev.segue.refswitch.pipeline.Trace;
import dev.segue.refswitch.pipeline.internal.TraceCases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Sends one node's packets through the reference pipeline and the target, and compares them. */
final class NodeComparison {
  /** One fault usually shows in many packets. */
  private static final int MAX_DIFFERENCES = 3;

  private final Subject target;
  private final Coverage coverage;
  private final Describer describer;
  private final ReferenceSubject reference = new ReferenceSubject();
  private final Set<String> differences = new LinkedHashSet<>();
  private final List<Stimulus> batch = new ArrayList<>();
  private final List<Reaction> expected = new ArrayList<>();
  private final Set<TableEntry> installed = new HashSet<>();
  private final Set<TableEntry> reached = new HashSet<>();
  private List<TableEntry> entries = List.of();
  private String failureCase = "";
  private int packets;

  NodeComparison(Subject target, Coverage coverage, Describer describer) {
    this.target = target;
    this.coverage = coverage;
    this.describer = describer;
    target.reset();
  }

  void play(TestRound round, Iterator<Stimulus> stimuli) {
    failureCase = round.failureCase();
    List<Update> updates = round.updatesFrom(entries);
    entries = round.entries();
    installed.addAll(entries);
    reference.write(updates);
    target.write(updates);
    while (stimuli.hasNext() && differences.size() < MAX_DIFFERENCES) {
      add(stimuli.next());
    }
    flush();
    // After a difference in packets, the counters would only repeat it.
    if (differences.isEmpty()) {
      compareHits();
    }
  }

  private void add(Stimulus stimulus) {
    // Ports and packet-outs are separate streams, with no order between them.
    if (!batch.isEmpty()
        && batch.get(0) instanceof Stimulus.OnPort != stimulus instanceof Stimulus.OnPort) {
      flush();
    }
    packets++;
    batch.add(stimulus);
    expected.add(reference.play(stimulus));
    Trace trace = reference.trace();
    coverage.add(trace);
    Iterables.filter(trace.steps(), Trace.Lookup.class)
        .forEach(lookup -> lookup.entry().ifPresent(reached::add));
    if (batch.size() == Subject.MAX_BATCH || usesRegistersAfterRecirculation(trace)) {
      flush();
    }
  }

  /**
   * In bmv2 the next packet can overtake a recirculated one, and read a register before it is
   * written.
   */
  private static boolean usesRegistersAfterRecirculation(Trace trace) {
    return trace.steps().stream()
        .dropWhile(step -> !(step instanceof Trace.NextPass))
        .anyMatch(
            step ->
                TraceCases.match(
                    step,
                    lookup ->
                        lookup.table().equals(ProxyChoiceTable.NAME)
                            || lookup.table().equals(RelaySourceTable.NAME),
                    nextPass -> false));
  }

  private void flush() {
    if (batch.isEmpty()) {
      return;
    }
    Reaction wanted = Reaction.sum(expected);
    Reaction actual = target.play(batch);
    if (!actual.equals(wanted)) {
      List<Stimulus> differing =
          batch.stream().filter(this::differs).limit(MAX_DIFFERENCES - differences.size()).toList();
      differing.forEach(
          packet -> differences.add(explain(PacketShrinker.shrink(packet, this::differs))));
      if (differing.isEmpty()) {
        differences.add(
            describe("these packets differ together, but none does alone", batch, wanted, actual));
      }
    }
    batch.clear();
    expected.clear();
  }

  private boolean differs(Stimulus stimulus) {
    return !replay(reference, stimulus).equals(replay(target, stimulus));
  }

  /** The tick makes the relay treat a source as new each time. */
  private static Reaction replay(Subject subject, Stimulus stimulus) {
    subject.play(Stimulus.TICK);
    return subject.play(stimulus);
  }

  private String explain(Stimulus stimulus) {
    return describe(
            "a packet differs",
            List.of(stimulus),
            replay(reference, stimulus),
            replay(target, stimulus))
        + "\nthe reference's trace:\n"
        + reference.trace().describe(describer).indent(2).stripTrailing();
  }

  private String describe(String what, List<Stimulus> stimuli, Reaction wanted, Reaction actual) {
    return "with %s, %s:\n%sthe reference:\n%sthe target:\n%s"
        .formatted(
            failureCase,
            what,
            describe(stimuli),
            wanted.describe(describer).indent(2),
            actual.describe(describer).indent(2) + firstDifference(wanted, actual))
        .stripTrailing();
  }

  private String describe(List<Stimulus> stimuli) {
    return stimuli.stream()
        .map(each -> (each.describe(describer) + "\n  " + each.frame()).indent(2))
        .collect(Collectors.joining());
  }

  private static String firstDifference(Reaction wanted, Reaction actual) {
    if (wanted.outputs().size() != 1 || actual.outputs().size() != 1) {
      return "";
    }
    int at =
        Arrays.mismatch(
            wanted.outputs().iterator().next().frame().toArray(),
            actual.outputs().iterator().next().frame().toArray());
    return at < 0 ? "" : "the frames first differ at byte " + at;
  }

  private void compareHits() {
    Map<String, Long> wanted = reference.hits();
    Map<String, Long> actual = target.hits();
    String lines =
        Sets.union(wanted.keySet(), actual.keySet()).stream()
            .filter(entry -> !Objects.equals(wanted.get(entry), actual.get(entry)))
            .map(
                entry ->
                    "\n  %s: %d on the reference, %d on the target"
                        .formatted(
                            entry, wanted.getOrDefault(entry, 0L), actual.getOrDefault(entry, 0L)))
            .collect(Collectors.joining());
    if (!lines.isEmpty()) {
      differences.add("with " + failureCase + ", entries' counters differ:" + lines);
    }
  }

  /** Reports that the target has failed, with the last packets that it was sent. */
  void abandon(SubjectException failure) {
    differences.add(
        ("with " + failureCase + ", " + failure.getMessage() + "\n" + describe(batch))
            .stripTrailing());
  }

  int packets() {
    return packets;
  }

  Check check(String node) {
    String note =
        "%d packets reached %d of %d entries".formatted(packets, reached.size(), installed.size());
    return new Check("packets", node, List.copyOf(differences), List.of(note));
  }
}
