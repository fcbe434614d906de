package dev.segue.controller.policy;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.policy.PolicyStatus.State;
import dev.segue.controller.policy.Selection.Candidate;
import dev.segue.controller.policy.Selection.Member;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Cases;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The status rows of one policy. */
record PolicyReport(Network network, Selection selection, PathChoice choice) {
  /** Each segment by its name in the file, if it has one. */
  static ImmutableList<String> names(Network network, String headend, List<Segment> segments) {
    ImmutableList.Builder<String> names = ImmutableList.builder();
    String at = headend;
    for (Segment segment : segments) {
      String node = at;
      Optional<String> name =
          Cases.match(
              segment,
              srv6 -> network.sidAt(srv6.address()).map(Sid::name),
              mpls -> network.labelAt(node, mpls.label()).map(Label::name));
      names.add(name.orElseGet(segment::toString));
      at = network.nodeAfter(at, segment).orElse("");
    }
    return names.build();
  }

  PolicyStatus policy(Instant since, long failovers) {
    Policy policy = selection.policy();
    return new PolicyStatus(
        policy.name(),
        policy.headend(),
        policy.endpoint().node().orElseGet(policy.endpoint().address()::toString),
        policy.color(),
        choice instanceof PathChoice.Active ? State.ACTIVE : State.INVALID,
        choice instanceof PathChoice.Active active ? active.candidatePath() : "",
        selection.reason(choice),
        since,
        failovers,
        selection.candidates().stream().map(this::path).collect(toImmutableList()));
  }

  Stream<SessionStatus> sessions() {
    return selection.candidates().stream()
        .flatMap(
            path ->
                path.members().stream()
                    .flatMap(
                        list ->
                            list.health().session().map(each -> row(path, list, each)).stream()));
  }

  private PolicyStatus.Path path(Candidate candidate) {
    State state = selection.state(candidate, choice);
    return new PolicyStatus.Path(
        candidate.path().name(),
        candidate.path().preference(),
        state,
        selection.reason(candidate),
        candidate.members().stream().map(each -> list(each, state)).collect(toImmutableList()));
  }

  private PolicyStatus.Segments list(Member member, State ofPath) {
    return new PolicyStatus.Segments(
        member.list().name(),
        names(network, selection.policy().headend(), member.list().segments()),
        member.list().weight(),
        switch (member.phase()) {
          case FAILED -> State.INVALID;
          case WAITING -> State.RESTORING;
          case SOUND -> ofPath == State.ACTIVE ? State.ACTIVE : State.STANDBY;
        },
        selection.reason(member));
  }

  private SessionStatus row(Candidate candidate, Member member, BfdSession session) {
    Policy policy = selection.policy();
    return new SessionStatus(
        policy.headend(),
        policy.name(),
        candidate.path().name(),
        member.list().name(),
        session.identity().type(),
        session.state(),
        session.reason(),
        Integer.toUnsignedLong(session.discriminator()),
        session.identity().remoteDiscriminator(),
        session.currentInterval().toMillis(),
        policy.bfd().orElseThrow().multiplier(),
        session.sent(),
        session.received(),
        session.failures());
  }
}
