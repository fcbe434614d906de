package dev.segue.simulator.scenario;

import com.google.common.base.Splitter;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.simulator.testbed.IcmpError;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Observation.Dropped;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An expectation about the packets of the last {@code send}, {@code ping} or {@code replay}. */
final class PacketExpectation {
  private static final List<String> REASONS =
      Stream.concat(
              Arrays.stream(DropReason.values())
                  .filter(reason -> reason != DropReason.NONE)
                  .map(Words::spelling),
              Stream.of("link-down", "not-for-host", "bad-checksum"))
          .toList();

  private final List<String> phrases = new ArrayList<>();
  private Predicate<Journey> holds = journey -> true;

  private PacketExpectation() {}

  static Optional<Expectation> read(Value whole, Mapping map, ParseState parseState) {
    PacketExpectation expectation = new PacketExpectation();
    PathExpectation expectedPath = PathExpectation.read(map, parseState);
    expectation.phrases.addAll(expectedPath.phrases());
    expectation.holds = journey -> expectedPath.allows(journey.path());
    expectation.readOutcome(map, parseState);
    expectation.readAnswer(map);
    if (whole.isMapping() ? whole.entries().isEmpty() : !whole.isScalar() && !whole.isList()) {
      whole.error("an expectation needs a claim, as in {delivered: H2}");
    } else if (!parseState.packetSent && !expectation.phrases.isEmpty()) {
      whole.error("no packet has been sent yet; put a send, ping or replay before this");
    }
    return Optional.of(
        new Expectation(
            "the packet " + Expectation.join(expectation.phrases), expectation::evaluate));
  }

  private void add(String phrase, Predicate<Journey> test) {
    phrases.add(phrase);
    holds = holds.and(test);
  }

  private void readOutcome(Mapping map, ParseState parseState) {
    Value delivered = map.get("delivered");
    if (delivered.is("true")) {
      add("is delivered", journey -> journey.receiver().isPresent());
    } else if (delivered.is("false")) {
      add("is not delivered", journey -> journey.receiver().isEmpty());
    } else {
      delivered
          .lookup("host", parseState.network.hosts())
          .map(host -> host.name())
          .ifPresent(to -> add("is delivered to " + to, j -> j.receiver().equals(Optional.of(to))));
    }
    if (map.has("delivered")) {
      map.forbid("'delivered' already says how the packet ends", "dropped");
    }
    Value dropped = map.get("dropped");
    if (dropped.is("true")) {
      add("is dropped", journey -> journey.drop().isPresent());
    } else {
      dropped
          .oneOf(REASONS, reason -> reason)
          .ifPresent(why -> add("is dropped as " + why, j -> hasReason(j.drop(), why)));
    }
    parseState
        .place(map.get("at"))
        .ifPresent(at -> add("ends at " + at, j -> j.lastPlace().equals(Optional.of(at))));
  }

  private static boolean hasReason(Optional<Dropped> drop, String reason) {
    return drop.isPresent()
        && Splitter.on(" or ").splitToList(drop.get().reason()).contains(reason);
  }

  private void readAnswer(Mapping map) {
    map.get("answered")
        .bool()
        .ifPresent(yes -> add(yes ? "is answered" : "is not answered", j -> j.answered() == yes));
    Value error = map.get("error");
    if (error.is("none")) {
      add("brings back no error", journey -> journey.error().isEmpty());
    } else {
      error
          .keyword(IcmpError.Kind.class)
          .ifPresent(
              kind ->
                  add(
                      "brings back " + Words.spelling(kind),
                      j -> j.error().filter(found -> found.kind() == kind).isPresent()));
    }
    map.get("mtu")
        .integer(1, 0xffff)
        .ifPresent(
            mtu ->
                add(
                    "reveals the MTU " + mtu,
                    j -> j.error().filter(found -> found.mtu() == mtu).isPresent()));
  }

  private Optional<String> evaluate(ScenarioContext context) {
    List<Journey> journeys = context.journeys();
    for (int i = 0; i < journeys.size(); i++) {
      if (!holds.test(journeys.get(i))) {
        String subject = journeys.size() == 1 ? "it" : "packet " + (i + 1);
        return Optional.of(subject + " was " + journeys.get(i).summary());
      }
    }
    return Optional.empty();
  }
}
