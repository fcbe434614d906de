package dev.segue.verifier.internal.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Service;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.SimulatedHost;
import dev.segue.simulator.testbed.internal.HostStack;
import dev.segue.verifier.internal.checks.FlowChecker;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.ExamplePacket;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Writes a cause's worst finding as a scenario. Its last expectation says what should happen, so it
 * fails while the finding is there, and passes once the network is fixed.
 */
public final class ScenarioWriter {
  /** A U-BFD session that is Down probes once a second, and needs two answers. */
  private static final Duration SESSION_START = Duration.ofSeconds(2);

  private static final Duration LONGEST_RESTORE = Duration.ofSeconds(5);
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);

  /** Enough for a sender to learn the MTU of several narrowing links. */
  private static final int SENDS_TO_LEARN_MTU = 4;

  private static final int RACE_RATE = 10_000;

  private final VerifyReport report;
  private final Network network;
  private final Cause cause;
  private final ExamplePacket example;
  private final boolean cutOff;
  private final List<String> steps = new ArrayList<>();

  private ScenarioWriter(VerifyReport report, Cause cause) {
    this.report = report;
    this.cause = cause;
    network = report.scope().network();
    example = cause.worst().example();
    cutOff = new Connectivity(network, cause.faults()).cutsOff(example.flow());
  }

  /** Empty if no host sends the flow, since a scenario cannot make a node send. */
  public static Optional<String> of(VerifyReport report, Cause cause) {
    ExamplePacket example = cause.worst().example();
    boolean sendable =
        example.flow().sender().isPresent()
            && example.rival().map(rival -> rival.sender().isPresent()).orElse(true);
    return sendable ? Optional.of(new ScenarioWriter(report, cause).write()) : Optional.empty();
  }

  private String write() {
    Incident incident = cause.worst();
    Diagnosis diagnosis = Diagnosis.of(report.scope(), cause.faults(), incident);
    steps.add("say: " + quoted(diagnosis.what() + " " + diagnosis.fix()));
    boolean aboutTraffic = example.harm().outcome().isAboutTraffic();
    boolean frozen = report.scope().frozen() && !cause.faults().isHealthy();
    if (frozen && !cutOff && example.harm().outcome() != Outcome.FALSE_DOWN) {
      steps.add("controller: stop");
    }
    cause.faults().names().forEach(name -> steps.add("fail: " + quoted(name)));
    if ((!frozen || cutOff) && !cause.faults().isHealthy()) {
      awaitController();
    }
    if (example.harm().reason().equals(Harm.SHARED_CACHE)) {
      race();
    } else if (aboutTraffic) {
      sendAndExpect();
    } else {
      expectOfPolicy(frozen);
    }
    String title =
        example.harm().outcome().spelling() + ": " + example.flow() + ", with " + cause.faults();
    return "title: "
        + quoted(title)
        + "\nsteps:\n"
        + steps.stream().map(step -> "  - " + step + "\n").collect(joining());
  }

  /** It names no path, since a fix is likely to change which one the controller ends on. */
  private void awaitController() {
    Stream<Liveness> links = network.links().stream().flatMap(link -> link.liveness().stream());
    Duration detection =
        longest(
            Stream.concat(links, network.services().values().stream().map(Service::liveness))
                .map(Liveness::detectionTime));
    Duration sessions =
        longest(
            network.policies().values().stream()
                .flatMap(policy -> policy.bfd().stream())
                .map(
                    bfd ->
                        bfd.interval()
                            .multipliedBy(2L * bfd.multiplier())
                            .plus(bfd.type() == Bfd.Type.U_BFD ? SESSION_START : Duration.ZERO)));
    // A list that fails only until routes have moved waits to restore, and so may one that binds
    // it. That seldom decides a finding, so a wait of minutes is only mentioned.
    Duration restore =
        longest(
            network.policies().values().stream()
                .filter(policy -> policy.bfd().isPresent())
                .map(Policy::waitToRestore));
    if (restore.compareTo(LONGEST_RESTORE) > 0) {
      steps.add(
          "say: "
              + quoted(
                  "If this passes unfixed, add the 'wait-to-restore' of "
                      + DurationText.format(restore)
                      + " to the wait."));
    }
    Duration total =
        detection
            .plus(sessions)
            .plus(Comparators.min(restore, LONGEST_RESTORE).multipliedBy(2))
            .plusSeconds(1);
    steps.add("wait: " + Comparators.min(total, LONGEST_WAIT).toMillis() + "ms");
  }

  private static Duration longest(Stream<Duration> times) {
    return times.max(Comparator.naturalOrder()).orElse(Duration.ZERO);
  }

  private void sendAndExpect() {
    Harm harm = example.harm();
    boolean large = harm.outcome() == Outcome.TOO_BIG;
    int size = large ? example.flow().sender().orElseThrow().mtu() : example.size();
    if (example.sourcePort().isEmpty()) {
      steps.add("say: " + quoted("Few flows take the way that fails, and this one may not."));
    }
    steps.addAll(Collections.nCopies(large ? SENDS_TO_LEARN_MTU : 1, send(size)));
    if (harm.outcome() != Outcome.SKIPPED_SERVICE) {
      steps.add("expect: {" + arrival() + "}");
      return;
    }
    // With the service out of reach, dropping the packet is right. So is serving it elsewhere, but
    // an expectation cannot allow both.
    Optional<String> working =
        Optional.ofNullable(network.services().get(harm.at()))
            .map(
                service ->
                    service
                        .attachments()
                        .filter(each -> cause.state().instance(each) == InstanceState.UP)
                        .map(each -> End.of(each).name())
                        .findFirst())
            .orElseGet(() -> Optional.of(harm.at()).filter(host -> cause.faults().isHealthy()));
    if (working.isEmpty()) {
      steps.add(
          "say: " + quoted("If the fix is another service, expect the packet 'via' that one."));
    }
    steps.add(
        working
            .map(name -> "expect: {via: [" + quoted(name) + "]}")
            .orElse("expect: {delivered: false}"));
  }

  private String arrival() {
    ExpectedFlow flow = example.flow();
    List<Host> receivers = flow.target().receivers();
    if (receivers.size() == 1) {
      Host only = receivers.get(0);
      HostStack stack = new HostStack(only, network);
      boolean accepts = stack.has(flow.destination()) || stack.routes(flow.destination(), 0);
      return (accepts ? "delivered: " : "at: ") + quoted(only.name());
    }
    return "delivered: "
        + (example.harm().outcome() == Outcome.MISDELIVERED && !receivers.isEmpty()
            ? quoted(flow.to())
            : "true");
  }

  private String send(int size) {
    ExpectedFlow flow = example.flow();
    int port = example.sourcePort().orElse(FlowChecker.SOURCE_PORT);
    Host sender = flow.sender().orElseThrow();
    if (SimulatedHost.address(sender, flow.ip()).isEmpty()) {
      return "send: {from: %s, packet: %s}"
          .formatted(quoted(flow.from()), quoted(FlowChecker.datagram(flow, port, size).toHex()));
    }
    return "send: {%s, source-port: %d, size: %d}".formatted(ends(flow), port, size);
  }

  private void race() {
    steps.add(
        "say: "
            + quoted(
                "A packet must arrive while another's is in the service, so not every run shows it."));
    int port = example.sourcePort().orElse(FlowChecker.SOURCE_PORT);
    steps.add(
        "flow: {name: victim, %s, source-port: %d, rate: %d}"
            .formatted(ends(example.flow()), port, RACE_RATE));
    example
        .rival()
        .ifPresent(
            rival ->
                steps.add("flow: {name: rival, %s, rate: %d}".formatted(ends(rival), RACE_RATE)));
    steps.add("wait: 2s");
    steps.add("expect: {flow: victim, longest-outage: 0s}");
  }

  private void expectOfPolicy(boolean frozen) {
    String policy = example.harm().policy().orElseThrow();
    if (cutOff) {
      // No fix could deliver the flow, but the policy must not claim to.
      steps.add("expect: {policy: %s, state: down, within: 1s}".formatted(quoted(policy)));
      return;
    }
    if (frozen && example.harm().outcome() == Outcome.FALSE_DOWN) {
      steps.add(
          "say: "
              + quoted("The session is Down only until routes have moved, as the events show."));
      awaitController();
    }
    steps.add(send(FlowChecker.SMALL));
    steps.add("expect: {" + arrival() + "}");
    // A scenario can tell only by the policy's choice that a session is Down.
    cause
        .worst()
        .session()
        .filter(
            list ->
                !frozen
                    && example.harm().outcome() == Outcome.FALSE_DOWN
                    && isPreferredToChoice(list))
        .ifPresent(
            list ->
                steps.add(
                    "expect: {policy: %s, active: %s, within: 1s}"
                        .formatted(quoted(policy), quoted(list.path()))));
  }

  private boolean isPreferredToChoice(ListName list) {
    List<String> paths =
        Lists.transform(network.policy(list.policy()).candidatePaths(), CandidatePath::name);
    return !(cause.state().choice(list.policy()).orElseThrow() instanceof PathChoice.Active active)
        || paths.indexOf(list.path()) < paths.indexOf(active.candidatePath());
  }

  private static String ends(ExpectedFlow flow) {
    return "from: %s, to: %s".formatted(quoted(flow.from()), quoted(flow.destination().toString()));
  }

  /** A JSON string is a YAML one. */
  private static String quoted(String text) {
    return TextNode.valueOf(text).toString();
  }
}
