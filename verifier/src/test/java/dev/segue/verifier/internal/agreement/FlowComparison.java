package dev.segue.verifier.internal.agreement;

import com.google.common.base.Splitter;
import com.google.common.collect.Multiset;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.IcmpError;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.verifier.internal.checks.FlowChecker;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Sends one flow's packets in a simulation, and compares their fates with a prediction. */
final class FlowComparison {
  /** A relay gives a tunnel a source of its own choosing, and so one of several ways. */
  private static final int PORTS_FOR_A_FINDING = 24;

  private final Simulation simulation;
  private final Network network;
  private final Prediction prediction;
  private final ExpectedFlow flow;
  private final List<Harm> findings;
  private final Multiset<String> tally;
  private final List<String> disagreements = new ArrayList<>();

  FlowComparison(
      Simulation simulation, Prediction prediction, ExpectedFlow flow, Multiset<String> tally) {
    this.simulation = simulation;
    this.prediction = prediction;
    this.flow = flow;
    this.tally = tally;
    network = simulation.testbed().network();
    findings = prediction.harms(flow);
  }

  /** Returns the disagreements. */
  List<String> run(int port) throws InterruptedException {
    Journey small = send(port, FlowChecker.SMALL);
    compareWays(port, small);
    Optional<Outcome> outcome = outcomeOf(small);
    if (prediction.cutsOff(flow)) {
      tally.add("flows cut off");
      require(!arrives(small), "it counts as cut off, and was " + small.summary());
      return disagreements;
    }
    requireFinding(outcome, small.summary());
    // A stopped controller sends no errors, which a verifier with frozen entries still does.
    if (arrives(small) && !prediction.frozen && !arrivesAtFullSize(port)) {
      requireFinding(Optional.of(Outcome.TOO_BIG), "large packets from port " + port + " are lost");
    }
    for (Harm finding : findings) {
      reproduce(finding);
    }
    return disagreements;
  }

  private void compareWays(int port, Journey journey) {
    Wiretap seen = Wiretap.of(journey);
    Prediction.Walk walk = prediction.walk(flow, port);
    require(prediction.steps(flow).containsAll(seen.steps()), "no branch takes " + seen);
    if (walk.tap().frames().stream().anyMatch(this::isForRelay)) {
      tally.add("packets compared by link, past a relay");
      return;
    }
    tally.add("packets compared byte for byte");
    require(
        seen.equals(walk.tap()),
        "port %d was walked over %s, and was sent over %s".formatted(port, walk.tap(), seen));
    walk.harm()
        .filter(harm -> harm.outcome() == Outcome.DROPPED && network.nodes().containsKey(harm.at()))
        .ifPresent(
            harm ->
                require(
                    journey.drop().filter(drop -> hasReason(drop, harm)).isPresent(),
                    "the walk ends in " + harm + ", and it was " + journey.summary()));
  }

  /** The drop counters of bmv2 also count a probe that is dropped at the same time. */
  private static boolean hasReason(Observation.Dropped drop, Harm harm) {
    return Splitter.on(" or ").splitToList(drop.reason()).contains(harm.reason());
  }

  /** Whether a relay SID is among the frame's segments. */
  private boolean isForRelay(Bytes frame) {
    return network.nodes().values().stream()
        .flatMap(node -> node.sids().stream())
        .filter(sid -> sid.behavior().name().endsWith("Relay"))
        .anyMatch(sid -> frame.toHex().contains(Bytes.of(sid.address().bytes()).toHex()));
  }

  private void requireFinding(Optional<Outcome> outcome, String seen) {
    outcome.ifPresent(
        wrong ->
            require(
                findings.stream().anyMatch(harm -> harm.outcome() == wrong),
                "%s is not among the findings %s: %s".formatted(wrong, findings, seen)));
  }

  private void reproduce(Harm finding) throws InterruptedException {
    if (finding.reason().equals(Harm.SHARED_CACHE)) {
      tally.add("findings not replayed: a race for a cache");
      return;
    } else if (finding.outcome() == Outcome.TOO_BIG && prediction.frozen) {
      tally.add("findings not replayed: too-big with no controller");
      return;
    }
    for (int port : prediction.portsWith(flow, finding).limit(PORTS_FOR_A_FINDING).toArray()) {
      if (shows(port, finding)) {
        tally.add("findings reproduced: " + finding.outcome().spelling());
        return;
      }
    }
    disagreements.add(flow + ": no packet shows " + finding);
  }

  private boolean shows(int port, Harm finding) throws InterruptedException {
    if (finding.outcome() == Outcome.TOO_BIG) {
      return !arrivesAtFullSize(port);
    }
    Journey journey = send(port, FlowChecker.SMALL);
    return finding.outcome() == Outcome.SKIPPED_SERVICE
        ? arrives(journey)
            && journey.path().stream()
                .noneMatch(place -> (place + "/").startsWith(finding.at() + "/"))
        : outcomeOf(journey).equals(Optional.of(finding.outcome()));
  }

  /** Path MTU discovery, from the sender's own MTU down. */
  private boolean arrivesAtFullSize(int port) throws InterruptedException {
    for (int size = flow.sender().orElseThrow().mtu(); ; ) {
      Journey journey = send(port, size);
      int told =
          journey
              .error()
              .filter(error -> reachesSender(journey))
              .filter(error -> error.kind() == IcmpError.Kind.PACKET_TOO_BIG)
              .map(IcmpError::mtu)
              .orElse(size);
      // RFC 8201, 4: a sender ignores an MTU below 1280.
      if (arrives(journey) || told >= size || (flow.ip() == 6 && told < 1280)) {
        return arrives(journey);
      }
      tally.add("path MTUs learned");
      size = told;
    }
  }

  /** An error may go to another VRF's host that has the sender's address. */
  private boolean reachesSender(Journey journey) {
    return journey.observations().stream()
        .anyMatch(
            each -> each instanceof Observation.Received got && got.host().equals(flow.from()));
  }

  /** What an onlooker would call the packet's fate. It uses none of the verifier's judgement. */
  private Optional<Outcome> outcomeOf(Journey journey) {
    if (arrives(journey)) {
      boolean served =
          journey.path().stream()
              .anyMatch(
                  place -> !network.nodes().containsKey(place) && !flow.target().isFor(place));
      return !served && flow.policy().filter(this::needsService).isPresent()
          ? Optional.of(Outcome.SKIPPED_SERVICE)
          : Optional.empty();
    } else if (journey
        .lastPlace()
        .map(network.hosts()::get)
        .filter(host -> !host.trusted() && !flow.target().isFor(host.name()))
        .isPresent()) {
      return Optional.of(Outcome.MISDELIVERED);
    }
    List<Wiretap.Step> steps = Wiretap.of(journey).steps();
    boolean circles = steps.stream().anyMatch(step -> Collections.frequency(steps, step) > 4);
    return Optional.of(circles ? Outcome.LOOPED : Outcome.DROPPED);
  }

  private boolean arrives(Journey journey) {
    return journey.receiver().filter(flow.target()::isFor).isPresent();
  }

  /** Whether the best path has a service with no bypass. A SID of no node is a host's. */
  private boolean needsService(Policy policy) {
    SegmentList list = policy.lists().findFirst().orElseThrow();
    return policy.dataPlane() == Policy.DataPlane.SRV6
        && Segment.addresses(list.segments()).stream()
            .anyMatch(
                address -> {
                  List<Sid> owners = network.sidsAt(address);
                  return owners.isEmpty()
                      || owners.stream()
                          .allMatch(
                              sid ->
                                  sid.behavior() instanceof Proxy proxy
                                      && !proxy.protection().contains(new Protection.Bypass()));
                });
  }

  private Journey send(int port, int size) throws InterruptedException {
    tally.add("packets");
    Bytes packet = FlowChecker.datagram(flow, port, size);
    return simulation.follow(() -> simulation.testbed().host(flow.from()).sendPacket(packet));
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      disagreements.add(flow + ": " + otherwise);
    }
  }
}
