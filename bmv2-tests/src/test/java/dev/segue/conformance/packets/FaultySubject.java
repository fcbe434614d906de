package dev.segue.conformance.packets;

import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.Subject;
import dev.segue.p4rt.entries.Updates;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Predicate;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** A switch whose entries are changed before they are installed. */
record FaultySubject(
    Subject subject, Function<TableEntry, Optional<TableEntry>> fault, List<TableEntry> extra)
    implements Subject {
  static FaultySubject withoutEntry(Subject subject, Predicate<TableEntry> lost) {
    return new FaultySubject(subject, entry -> Optional.of(entry).filter(lost.negate()), List.of());
  }

  static FaultySubject withPrioritiesReversed(Subject subject, int table) {
    return new FaultySubject(
        subject,
        entry ->
            Optional.of(
                entry.getTableId() == table
                    ? entry.toBuilder().setPriority((1 << 30) - entry.getPriority()).build()
                    : entry),
        List.of());
  }

  @Override
  public void reset() {
    subject.reset();
    subject.write(extra.stream().map(Updates::entity).map(Updates::insert).toList());
  }

  @Override
  public void write(List<Update> updates) {
    subject.write(
        updates.stream()
            .flatMap(
                update ->
                    fault
                        .apply(update.getEntity().getTableEntry())
                        .map(entry -> update.toBuilder().setEntity(Updates.entity(entry)).build())
                        .stream())
            .toList());
  }

  @Override
  public Reaction play(List<Stimulus> batch) {
    return subject.play(batch);
  }

  @Override
  public SortedMap<String, Long> hits() {
    return subject.hits();
  }
}
