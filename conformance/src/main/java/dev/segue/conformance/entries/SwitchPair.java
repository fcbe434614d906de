package dev.segue.conformance.entries;

import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Schema;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** Sends the same writes to the reference switch and the target, and notes how they differ. */
final class SwitchPair {
  private static final int MAX_LINES = 20;

  record TestUpdate(Update update, UpdateFlaw flaw) {}

  final BlockingClient reference;
  final BlockingClient target;
  final Schema schema;
  final Set<KnownDeparture> departures = EnumSet.noneOf(KnownDeparture.class);
  private final List<String> differences = new ArrayList<>();
  private final Set<List<Object>> kindsReported = new HashSet<>();

  SwitchPair(BlockingClient reference, BlockingClient target, Schema schema) {
    this.reference = reference;
    this.target = target;
    this.schema = schema;
  }

  /** The differences found since the last call. */
  List<String> takeDifferences() {
    List<String> taken = List.copyOf(differences);
    differences.clear();
    kindsReported.clear();
    return taken;
  }

  void report(String difference) {
    differences.add(difference);
  }

  /**
   * Writes one batch, whose updates must not depend on each other, and compares the codes. Returns
   * whether both switches applied the same updates.
   */
  boolean write(List<TestUpdate> batch) throws InterruptedException {
    List<Update> updates = batch.stream().map(TestUpdate::update).toList();
    List<Status> expected = reference.write(updates);
    List<Status> found = target.write(updates);
    boolean sameOutcomes = true;
    for (int i = 0; i < batch.size(); i++) {
      compare(batch.get(i), expected.get(i), found.get(i));
      sameOutcomes &= expected.get(i).isOk() == found.get(i).isOk();
    }
    return sameOutcomes;
  }

  /** Reports any difference between the two lists, and returns whether they are equal. */
  boolean compare(String heading, List<Entity> expected, List<Entity> found) {
    List<String> lines = EntityDiff.between(schema, expected, found).lines();
    if (!lines.isEmpty()) {
      int more = lines.size() - MAX_LINES;
      report(
          heading
              + ":\n"
              + String.join("\n", more > 0 ? lines.subList(0, MAX_LINES) : lines)
              + (more > 0 ? "\nand " + more + " more lines" : ""));
    }
    if (lines.isEmpty() && !rates(expected).equals(rates(found))) {
      departures.add(KnownDeparture.ROUNDED_RATE);
    }
    return lines.isEmpty();
  }

  private Set<Entity> rates(List<Entity> entities) {
    return entities.stream()
        .filter(entity -> entity.getMeterEntry().hasConfig())
        .map(schema::normalize)
        .collect(Collectors.toSet());
  }

  /** Gives the target the reference's entries, so that one difference does not cause others. */
  void resynchronize() throws InterruptedException {
    List<Entity> wanted = reference.read();
    // An entry that should have been refused may have an invalid key, which cannot be deleted.
    if (!target.install(wanted).isEmpty()
        || !EntityDiff.between(schema, wanted, target.read()).isEmpty()) {
      target.reset();
      target.install(wanted);
    }
  }

  private void compare(TestUpdate attempt, Status expected, Status found) {
    if (expected.getCode() == found.getCode()) {
      return;
    }
    Optional<KnownDeparture> known =
        KnownDeparture.of(attempt.flaw(), expected.getCode(), found.getCode());
    if (known.isPresent()) {
      departures.add(known.get());
    } else if (kindsReported.add(
        List.of(attempt.flaw(), attempt.update().getType(), expected.getCode(), found.getCode()))) {
      report(
          "%s (%s)\nreference: %s\ntarget:    %s"
              .formatted(
                  schema.describe(attempt.update()),
                  attempt.flaw().text(),
                  text(expected),
                  text(found)));
    }
  }

  private static String text(Status status) {
    String message = status.getDescription();
    return status.getCode() + (message == null || message.isEmpty() ? "" : ", " + message);
  }
}
