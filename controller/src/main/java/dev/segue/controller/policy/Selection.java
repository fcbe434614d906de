package dev.segue.controller.policy;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.policy.PolicyStatus.State;
import dev.segue.controller.probing.Recovery.Phase;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.yaml.Durations;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * RFC 9256's selection for one policy: lists (5.1), then candidate paths (2.9), then the policy.
 */
final class Selection {
  record Member(SegmentList list, ListHealth health) {
    Phase phase() {
      return health.recovery().phase();
    }
  }

  record Candidate(CandidatePath path, ImmutableList<Member> members) {
    long count(Phase phase) {
      return members.stream().filter(member -> member.phase() == phase).count();
    }

    boolean isValid() {
      return count(Phase.SOUND) >= needed();
    }

    /** Whether it would be valid but for wait-to-restore. */
    boolean works() {
      return members.size() - count(Phase.FAILED) >= needed();
    }

    private int needed() {
      return Math.max(1, path.minimumUp());
    }
  }

  private final Policy policy;
  private final ImmutableList<Candidate> candidates;

  Selection(Policy policy, Function<SegmentList, ListHealth> health) {
    this.policy = policy;
    candidates =
        policy.candidatePaths().stream()
            .map(
                path ->
                    new Candidate(
                        path,
                        path.lists().stream()
                            .map(list -> new Member(list, health.apply(list)))
                            .collect(toImmutableList())))
            .collect(toImmutableList());
  }

  Policy policy() {
    return policy;
  }

  /** Best first. */
  ImmutableList<Candidate> candidates() {
    return candidates;
  }

  Stream<Member> members() {
    return candidates.stream().flatMap(candidate -> candidate.members().stream());
  }

  Optional<Candidate> named(PathChoice choice) {
    return choice instanceof PathChoice.Active active
        ? candidates.stream().filter(c -> c.path().name().equals(active.candidatePath())).findAny()
        : Optional.empty();
  }

  /** Brings every list up to date, and picks the best valid path. */
  PathChoice choose(long now) {
    members().forEach(member -> member.health().update(policy.waitToRestore(), now));
    if (candidates.stream().noneMatch(Candidate::isValid)) {
      // The wait protects traffic that has another path. With none, it would only prolong the loss.
      candidates.stream().filter(Candidate::works).limit(1).forEach(path -> endWait(path, now));
    }
    return candidates.stream()
        .filter(Candidate::isValid)
        .findFirst()
        .map(Selection::inUse)
        .orElse(PathChoice.INVALID);
  }

  private static void endWait(Candidate candidate, long now) {
    for (Member member : candidate.members()) {
      if (member.phase() == Phase.WAITING) {
        member.health().recovery().enter(Phase.SOUND, now);
      }
    }
  }

  private static PathChoice inUse(Candidate candidate) {
    return new PathChoice.Active(
        candidate.path().name(),
        candidate.members().stream()
            .filter(member -> member.phase() == Phase.SOUND)
            .map(member -> member.list().name())
            .collect(toImmutableSet()));
  }

  /**
   * Carries on from what a switch was doing. The lists in use stay in use, and whatever they were
   * chosen over must wait to restore.
   */
  void adopt(PathChoice found, long now) {
    if (!(found instanceof PathChoice.Active active) || named(found).isEmpty()) {
      return;
    }
    Candidate inUse = named(found).orElseThrow();
    for (Candidate candidate : candidates.subList(0, candidates.indexOf(inUse) + 1)) {
      candidate.members().forEach(member -> member.health().presumeFailed(now));
    }
    for (Member member : inUse.members()) {
      if (active.lists().contains(member.list().name())) {
        member.health().presumeValid(now);
      }
    }
  }

  /** After an edit that left no list Up, lets the new lists take over from the old at once. */
  void bridge(PathChoice before, long now) {
    if (before instanceof PathChoice.Active && choose(now) instanceof PathChoice.Invalid) {
      Stream.concat(named(before).stream(), candidates.stream())
          .filter(path -> path.members().stream().anyMatch(member -> member.health().isPending()))
          .limit(1)
          .flatMap(path -> path.members().stream())
          .filter(member -> member.health().isPending())
          .forEach(member -> member.health().presumeValid(now));
    }
  }

  /** When the first of the lists that wait to restore has waited long enough. */
  OptionalLong nextRestore(long now) {
    return members()
        .filter(member -> member.phase() == Phase.WAITING)
        .mapToLong(member -> member.health().recovery().end(policy.waitToRestore()))
        .reduce((a, b) -> a - now < b - now ? a : b);
  }

  State state(Candidate candidate, PathChoice choice) {
    if (!candidate.isValid()) {
      return candidate.works() ? State.RESTORING : State.INVALID;
    }
    return named(choice).equals(Optional.of(candidate)) ? State.ACTIVE : State.STANDBY;
  }

  String reason(Member member) {
    return member.phase() == Phase.WAITING ? waiting() : member.health().fault();
  }

  /** Why a path is not valid, or which of a valid one's lists are out of use. */
  String reason(Candidate candidate) {
    if (candidate.members().size() == 1) {
      return reason(candidate.members().get(0));
    }
    String lists =
        candidate.members().stream()
            .filter(member -> member.phase() != Phase.SOUND)
            .map(member -> "list " + member.list().name() + ": " + reason(member))
            .collect(joining("; "));
    if (candidate.isValid()) {
      return lists;
    }
    return "%d of %d lists are valid and it needs %d; %s"
        .formatted(
            candidate.count(Phase.SOUND), candidate.members().size(), candidate.needed(), lists);
  }

  /** Why the policy is not wholly on its best path. */
  String reason(PathChoice choice) {
    int active = named(choice).map(candidates::indexOf).orElse(candidates.size() - 1);
    String paths =
        candidates.subList(0, active + 1).stream()
            .filter(candidate -> candidate.count(Phase.SOUND) < candidate.members().size())
            .map(candidate -> "path " + candidate.path().name() + ": " + reason(candidate))
            .collect(joining("; "));
    if (choice instanceof PathChoice.Active) {
      return paths;
    }
    return "no path is valid, so steered traffic is "
        + (policy.dropUponInvalid() ? "dropped" : "routed")
        + "; "
        + paths;
  }

  private String waiting() {
    Duration wait = policy.waitToRestore();
    return "works again, and waits " + Durations.format(wait) + " to restore";
  }
}
