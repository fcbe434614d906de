package dev.segue.verifier.internal.checks;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.mapping.model.ProbePath;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.ExamplePacket;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Compares what each session says of its list with what the list does to real traffic. */
final class SessionCheck {
  private final Worker worker;
  private final Baseline baseline;
  private final Connectivity connectivity;
  private final FindingLog log;

  SessionCheck(Worker worker, Baseline baseline, Connectivity connectivity, FindingLog log) {
    this.worker = worker;
    this.baseline = baseline;
    this.connectivity = connectivity;
    this.log = log;
  }

  /**
   * @param restless the policies that never settle, and so have no one state to check
   */
  void run(Set<String> restless) {
    worker
        .convergence
        .sessions()
        .forEach(
            (list, session) -> {
              if (!restless.contains(list.policy())
                  && !worker.expectations.unfollowable().contains(list.policy())) {
                check(list, session);
              }
            });
    restless.forEach(
        policy ->
            usersOf(policy)
                .findFirst()
                .ifPresent(user -> addUnstable(policy, worker.flows.get(user))));
  }

  private IntStream usersOf(String policy) {
    return baseline.usersOf(policy).filter(user -> !connectivity.cutsOff(worker.flows.get(user)));
  }

  private void check(ListName list, BfdSession session) {
    Walked<ListEvidence> before = baseline.evidenceOf(list).orElseThrow();
    ListEvidence evidence =
        worker.changes.affects(before.footprint())
            ? worker.listChecker.check(
                list,
                baseline.usersOf(list.policy()),
                user -> connectivity.cutsOff(worker.flows.get(user)))
            : before.result();
    Optional<String> policy = Optional.of(list.policy());
    if (session.verdict() == BfdSession.Verdict.UP
        && evidence.lost().isPresent()
        && isValid(list)) {
      Harm loss = evidence.lost().get().harm();
      add(
          list,
          evidence.lost().get().flow(),
          new Harm(Outcome.FALSE_UP, loss.at(), loss.reason(), policy),
          Optional.of(loss::isShownBy),
          "");
    } else if (session.verdict() == BfdSession.Verdict.DOWN
        && evidence.lost().isEmpty()
        && evidence.delivered().isPresent()) {
      String headend = worker.fabric.network().policy(list.policy()).headend();
      // The session's own reason tells how long it has been silent, unless it can send no probe.
      String why = session.identity().path() instanceof ProbePath.None none ? none.reason() : "";
      add(
          list,
          evidence.delivered().getAsInt(),
          new Harm(Outcome.FALSE_DOWN, headend, Harm.NO_ANSWER, policy),
          Optional.empty(),
          why);
    }
  }

  /** A list that the controller knows by other means to be broken shows no false health. */
  private boolean isValid(ListName name) {
    return worker.statusOf(name.policy()).paths().stream()
        .filter(path -> path.name().equals(name.path()))
        .flatMap(path -> path.lists().stream())
        .anyMatch(
            list -> list.name().equals(name.list()) && list.state() != PolicyStatus.State.INVALID);
  }

  private void add(
      ListName list, int witness, Harm harm, Optional<Predicate<Harm>> ending, String view) {
    ExpectedFlow flow = worker.flows.get(witness);
    log.addBelief(
        Optional.of(list),
        flow,
        harm,
        count -> {
          List<ExamplePacket> example = new ArrayList<>();
          worker.listChecker.holding(
              list,
              () ->
                  example.add(
                      worker.examples.find(
                          flow, FlowChecker.Sending.of(Set.of()), harm, ending, Optional.empty())));
          return new Incident(harm.cause(), count, example.get(0), Optional.of(list), view);
        });
  }

  private void addUnstable(String policy, ExpectedFlow user) {
    Harm harm =
        new Harm(
            Outcome.UNSTABLE,
            worker.fabric.network().policy(policy).headend(),
            Harm.FLAPS,
            Optional.of(policy));
    ExamplePacket none =
        new ExamplePacket(
            user,
            harm,
            ImmutableList.of(),
            OptionalInt.empty(),
            FlowChecker.SMALL,
            Optional.empty(),
            Optional.empty());
    log.addBelief(
        Optional.empty(),
        user,
        harm,
        count -> new Incident(harm, count, none, Optional.empty(), ""));
  }
}
