package dev.segue.controller.policy;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.policy.PolicyStatus.State;
import dev.segue.controller.probing.Recovery.Phase;
import dev.segue.mapping.internal.BestEffort;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Cases;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * RFC 9256's selection for one policy: lists (5.1), then candidate paths (2.9), then the policy.
 */
final class Selection {
  record Member(SegmentList list, ListHealth health) {
    Phase phase() {
      return health.phase();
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

  private final Network network;
  private final Policy policy;
  private final ImmutableList<Candidate> candidates;

  Selection(Network network, Policy policy, Function<SegmentList, ListHealth> health) {
    this.network = network;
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
        .map(path -> inUse(path, member -> member.phase() == Phase.SOUND))
        .orElseGet(() -> lastResort(now));
  }

  private static void endWait(Candidate candidate, long now) {
    candidate.members().forEach(member -> member.health().endWait(now));
  }

  /**
   * If every path that works has an obstacle, the policy stays on one of them: were it invalid, its
   * traffic might be routed around the service. A list that loses only some traffic is preferred.
   */
  private PathChoice lastResort(long now) {
    Predicate<Member> sound = member -> member.health().pathPhase() == Phase.SOUND;
    Predicate<Member> works = member -> member.health().pathPhase() != Phase.FAILED;
    Predicate<Member> carries = member -> !member.health().obstacle().total();
    for (Predicate<Member> some : List.of(carries, member -> true)) {
      for (Predicate<Member> usable : List.of(sound, works)) {
        for (Candidate path : candidates) {
          if (path.members().stream().filter(usable).count() >= path.needed()
              && path.members().stream().anyMatch(usable.and(some))) {
            path.members().stream().filter(usable).forEach(each -> each.health().endWait(now));
            return inUse(path, usable.and(some));
          }
        }
      }
    }
    return PathChoice.INVALID;
  }

  private static PathChoice inUse(Candidate candidate, Predicate<Member> usable) {
    return new PathChoice.Active(
        candidate.path().name(),
        candidate.members().stream()
            .filter(usable)
            .map(member -> member.list().name())
            .collect(toImmutableSet()));
  }

  /**
   * Continues from the choice found on a switch. The lists in use stay in use, and the other lists
   * of that path and of better ones must wait to restore.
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
  void keepTrafficAfterEdit(PathChoice before, long now) {
    if (before instanceof PathChoice.Active && choose(now).equals(PathChoice.INVALID)) {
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
        .flatMapToLong(member -> member.health().waitEnds(policy.waitToRestore()))
        .reduce((a, b) -> a - now < b - now ? a : b);
  }

  State state(Candidate candidate, PathChoice choice) {
    if (named(choice).equals(Optional.of(candidate))) {
      return State.ACTIVE;
    }
    return candidate.isValid()
        ? State.STANDBY
        : candidate.works() ? State.RESTORING : State.INVALID;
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

  /** The obstacles on the lists in use; empty unless those are the last resort. */
  String losses(PathChoice choice) {
    return named(choice).stream()
        .flatMap(candidate -> candidate.members().stream())
        .filter(member -> ((PathChoice.Active) choice).lists().contains(member.list().name()))
        .map(member -> member.health().obstacle().reason())
        .collect(joining());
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
    return "no path is valid, so steered traffic is " + handlingWhileInvalid() + "; " + paths;
  }

  private String handlingWhileInvalid() {
    if (policy.dropUponInvalid() || policy.steering().isEmpty()) {
      return policy.dropUponInvalid() ? "dropped" : "routed";
    }
    return policy.steering().stream().map(this::handling).distinct().collect(joining(", or "));
  }

  private String handling(Steering rule) {
    if (BestEffort.of(network, policy, rule).isPresent()) {
      return "sent to its service SID by the shortest path";
    }
    return Cases.match(
        rule,
        byPrefix ->
            byPrefix.vrf().isGlobal()
                ? "routed"
                : "dropped unless its VRF has a route at the headend",
        byPort -> "dropped");
  }

  private String waiting() {
    Duration wait = policy.waitToRestore();
    return "works again, and waits " + DurationText.format(wait) + " to restore";
  }
}
