package dev.segue.controller.policy;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.bfd.BfdEndpoint;
import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.bfd.BfdSession.Verdict;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.policy.Selection.Candidate;
import dev.segue.controller.policy.Selection.Member;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.controller.probing.Recovery.Phase;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Selects one policy's active path again whenever its sessions, the routes or the file change. */
final class PolicyTracker {
  /** Names are left out, so that renaming or reordering a list does not restart its session. */
  private record Key(ImmutableList<Segment> segments, Optional<BfdSession.Identity> session) {}

  private final SwitchContext context;
  private final BfdEndpoint bfd;
  private final BoundPolicies bindings;
  private final Timer restore;
  private final Map<Key, ListHealth> lists = new HashMap<>();
  private Selection selection;
  private PathChoice choice = PathChoice.INVALID;
  private String losses = "";
  private boolean connected;
  private boolean started;
  private Instant since;
  private long failovers;

  PolicyTracker(SwitchContext context, BfdEndpoint bfd, BoundPolicies bindings, Policy policy) {
    this.bindings = bindings;
    this.context = context;
    this.bfd = bfd;
    restore = context.timer(this::select);
    since = context.time();
    selection = selectionOf(policy);
  }

  /** Applies the policy as a reload has changed it. */
  void configure(Policy policy) {
    selection = selectionOf(policy);
    if (started) {
      resolve();
      selection.keepTrafficAfterEdit(choice, context.now());
      select();
    }
  }

  /** Starts selecting, from the choice that was found on the switch. */
  void start(PathChoice found) {
    long now = context.now();
    started = true;
    lists.values().forEach(health -> health.startUp(now));
    resolve();
    selection.adopt(found, now);
    choice = selection.choose(now);
    since = context.time();
    select();
  }

  /** Tells the headends that use this policy's binding SID whether that SID drops its traffic. */
  private void publish() {
    bindings.setInvalid(
        selection.policy().name(),
        connected
            && choice instanceof PathChoice.Invalid
            && selection.members().noneMatch(member -> member.health().isPending())
            && Inflow.isBound(context.network(), selection.policy()));
  }

  /** While the switch is out of reach, its sessions are no evidence for other headends. */
  void setConnected(boolean connected) {
    this.connected = connected;
    publish();
  }

  void close() {
    setConnected(false);
    restore.cancel();
    lists.values().forEach(health -> health.session().ifPresent(bfd::close));
  }

  /** Links or services have changed. */
  void review() {
    if (started && resolve()) {
      select();
    }
  }

  /** Whether every session is Up. */
  boolean isConverged() {
    return started
        && lists.values().stream()
            .flatMap(health -> health.session().stream())
            .allMatch(session -> session.verdict() == Verdict.UP);
  }

  PolicyStatus status() {
    return new PolicyReport(context.network(), selection, choice).policy(since, failovers);
  }

  Stream<SessionStatus> sessions() {
    return new PolicyReport(context.network(), selection, choice).sessions();
  }

  private Selection selectionOf(Policy policy) {
    Map<Key, ListHealth> before = new HashMap<>(lists);
    lists.clear();
    Selection next =
        new Selection(
            context.network(),
            policy,
            list ->
                lists.computeIfAbsent(
                    keyOf(policy, list),
                    key -> before.containsKey(key) ? before.remove(key) : open(key, policy)));
    before.values().forEach(health -> health.session().ifPresent(bfd::close));
    for (ListHealth health : lists.values()) {
      health.session().ifPresent(each -> each.configure(policy.bfd().orElseThrow(), context.now()));
    }
    return next;
  }

  private Key keyOf(Policy policy, SegmentList list) {
    return new Key(
        list.segments(),
        policy
            .bfd()
            .map(
                settings ->
                    new BfdSession.Identity(
                        settings.type(),
                        context.node().address(),
                        ProbePath.of(context.network(), policy, list).orElseThrow(),
                        settings.remoteDiscriminator())));
  }

  private ListHealth open(Key key, Policy policy) {
    ListHealth health = new ListHealth(context.now());
    key.session()
        .ifPresent(
            identity ->
                health.monitorWith(
                    bfd.open(identity, policy.bfd().orElseThrow(), () -> verdictChanged(health))));
    return health;
  }

  private boolean resolve() {
    ListFaults faults =
        new ListFaults(context.network(), context.reachability(), context.state(), bindings);
    Policy policy = selection.policy();
    boolean changed = false;
    for (Member member : selection.members().toList()) {
      SegmentList list = member.list();
      changed |=
          member
              .health()
              .setKnownFaults(faults.unreachable(policy, list), faults.obstacle(policy, list));
    }
    return changed;
  }

  private void verdictChanged(ListHealth health) {
    BfdSession session = health.session().orElseThrow();
    String state = session.verdict().name().toLowerCase(Locale.ROOT).replace('_', '-');
    for (Candidate candidate : selection.candidates()) {
      for (Member member : candidate.members()) {
        if (member.health().equals(health)) {
          String subject =
              String.join(
                  "/", selection.policy().name(), candidate.path().name(), member.list().name());
          context.emit(Event.Kind.BFD, subject, state, session.reason());
        }
      }
    }
    select();
  }

  private void select() {
    long now = context.now();
    String name = selection.policy().name();
    PathChoice before = choice;
    PathChoice next = selection.choose(now);
    choice = next;
    if (!context.state().choice(name).equals(Optional.of(next))) {
      context.update(state -> state.withChoice(name, next));
    }
    selection.nextRestore(now).ifPresentOrElse(restore::at, restore::cancel);
    String lost = selection.losses(next);
    if (!next.equals(before)) {
      logChoice(before, now);
    } else if (!lost.equals(losses)) {
      context.emit(Event.Kind.POLICY, name, describe(next), selection.reason(next));
    }
    losses = lost;
    publish();
  }

  private static String describe(PathChoice choice) {
    return choice instanceof PathChoice.Active active ? "on " + active.candidatePath() : "invalid";
  }

  private void logChoice(PathChoice before, long now) {
    List<ListHealth> failed =
        selection.named(before).stream()
            .flatMap(candidate -> candidate.members().stream())
            .filter(member -> ((PathChoice.Active) before).lists().contains(member.list().name()))
            .filter(member -> member.phase() == Phase.FAILED && !member.health().isPending())
            .map(Member::health)
            .toList();
    Optional<Duration> outage =
        failed.stream()
            // A session's silence says nothing of how long a service has been down.
            .filter(health -> health.pathPhase() == Phase.FAILED)
            .flatMap(health -> health.session().flatMap(each -> each.silentFor(now)).stream())
            .max(Comparator.naturalOrder());
    failovers += failed.isEmpty() ? 0 : 1;
    since = context.time();
    context.emit(
        new Event(
            since,
            Event.Kind.POLICY,
            context.node().name(),
            selection.policy().name(),
            describe(choice),
            selection.reason(choice),
            outage.orElse(null)));
  }
}
