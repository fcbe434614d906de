package dev.segue.verifier.internal.checks;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.primitives.ImmutableIntArray;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Vrf;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.simulator.testbed.internal.HostStack;
import dev.segue.verifier.internal.fabric.Cable;
import dev.segue.verifier.internal.fabric.CacheWrite;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.fabric.WalkObserver;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.flows.FlowTarget;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/** Judges how each branch of one flow's walks ends. */
final class FlowJudge implements WalkObserver {
  /** Gives a node's punt of a packet that is too big to the controller, and follows its error. */
  interface Errors {
    ErrorReceipt raise(String node, PacketIn punt, @Nullable Milestone passed);
  }

  private final ExpectedFlow flow;
  private final FlowChecker.Sending how;
  private final Expectations expectations;
  private final Trail trail;
  private final Errors errors;
  private final Map<Outcome, Harm> harms = new EnumMap<>(Outcome.class);
  private final Set<String> steeredInto = new LinkedHashSet<>();
  private final Set<String> entered = new LinkedHashSet<>();
  private final List<CacheWrite> cacheWrites = new ArrayList<>();
  private int[] route = new int[32];
  private int routeLength;
  private boolean unfollowed;
  private boolean someArrive;
  private int size;

  /** The largest MTU that this walk has taught the sender, or 0. */
  private int learned;

  FlowJudge(
      ExpectedFlow flow,
      FlowChecker.Sending how,
      Expectations expectations,
      Trail trail,
      Errors errors) {
    this.flow = flow;
    this.how = how;
    this.expectations = expectations;
    this.trail = trail;
    this.errors = errors;
    flow.policy().ifPresent(policy -> steeredInto.add(policy.name()));
  }

  void startWalk(int size) {
    this.size = size;
    learned = 0;
    routeLength = 0;
    cacheWrites.clear();
  }

  /** The size to send next, or 0. If large packets vanish, small ones show what lies beyond. */
  int nextSize() {
    if (learned > FlowChecker.SMALL) {
      return learned;
    }
    return size > FlowChecker.SMALL && (learned > 0 || harms.containsKey(Outcome.TOO_BIG))
        ? FlowChecker.SMALL
        : 0;
  }

  FlowResult result() {
    // The size of packets is no matter while none gets through.
    if (!someArrive && harms.size() > 1) {
      harms.remove(Outcome.TOO_BIG);
    }
    return new FlowResult(
        ImmutableList.copyOf(harms.values()),
        ImmutableIntArray.copyOf(Arrays.copyOf(route, routeLength)),
        ImmutableSet.copyOf(steeredInto),
        ImmutableSet.copyOf(entered),
        ImmutableList.copyOf(cacheWrites),
        unfollowed);
  }

  @Override
  public void crossing(Trail trail) {
    how.listener().crossing(trail);
    int id = trail.last().id();
    for (int i = 0; i < routeLength; i++) {
      if (route[i] == id) {
        return;
      }
    }
    route = routeLength < route.length ? route : Arrays.copyOf(route, 2 * routeLength);
    route[routeLength++] = id;
  }

  @Override
  public void arrived(
      HostStack host, Bytes frame, HostStack.Reception reception, @Nullable Milestone passed) {
    String name = host.host().name();
    FlowTarget target = flow.target();
    if (!isBare(frame)) {
      if (OutsideRouters.takes(host, frame)) {
        note(passed);
        unfollowed = true;
      } else {
        harm(
            target.isFor(name) || host.host().trusted() ? Outcome.DROPPED : Outcome.MISDELIVERED,
            name,
            Harm.STILL_TUNNELLED,
            passed);
      }
    } else if (!target.isFor(name)
        && (!target.receivers().isEmpty() || !host.host().vrf().equals(flow.vrf()))) {
      Vrf meant = target.receivers().stream().findFirst().map(Host::vrf).orElse(flow.vrf());
      harm(
          Outcome.MISDELIVERED,
          name,
          host.host().vrf().equals(meant) ? Harm.WRONG_HOST : Harm.WRONG_VRF,
          passed);
    } else if (!reception.accepted() && (host.has(flow.destination()) || !target.isFor(name))) {
      // A receiver that lacks the address stands for a subnet or a circuit, and is reached.
      harm(Outcome.DROPPED, name, reception.dropReason().orElseThrow(), passed);
    } else {
      delivered(passed);
    }
  }

  /** Whether the frame holds the flow's own packet, under no tunnel. */
  private boolean isBare(Bytes bytes) {
    Ethernet frame = Ethernet.parse(bytes);
    IpPacket packet = frame.carriesIp() ? frame.ip() : null;
    return packet != null
        && packet.protocol() == IpProtocol.UDP
        && packet.destination().equals(flow.destination());
  }

  private void delivered(@Nullable Milestone passed) {
    someArrive = true;
    note(passed);
    Set<String> policies = new LinkedHashSet<>(how.steeredWhenHealthy());
    flow.policy().ifPresent(policy -> policies.add(policy.name()));
    policies.addAll(Milestone.names(passed, Milestone.Kind.STEERED));
    for (String policy : policies) {
      Optional<String> skipped =
          expectations.skipped(flow, policy, Milestone.names(passed, Milestone.Kind.SERVED));
      if (skipped.isPresent()) {
        record(
            new Harm(Outcome.SKIPPED_SERVICE, skipped.get(), Harm.NO_BYPASS, Optional.of(policy)),
            passed);
        return;
      }
    }
    how.listener().delivered(trail, size);
  }

  @Override
  public void lost(@Nullable Milestone passed) {
    Cable cable = trail.last();
    String machine = (cable.to().isNode() ? cable.from() : cable.to()).name();
    boolean isService =
        cable.link().isEmpty() && !expectations.network().hosts().containsKey(machine);
    harm(
        Outcome.DROPPED,
        cable.link().map(expectations.linkNames()).orElse(machine),
        isService ? Harm.SERVICE_LOST : Harm.LINK_DOWN,
        passed);
  }

  @Override
  public void dropped(
      String node, DropReason reason, Optional<PacketIn> punt, @Nullable Milestone passed) {
    if (reason == DropReason.TOO_BIG && size > FlowChecker.SMALL) {
      ErrorReceipt error =
          punt.map(each -> errors.raise(node, each, passed))
              .orElseGet(() -> new ErrorReceipt(flow));
      int mtu = error.mtu().orElse(size);
      if (mtu < size) {
        learned = Math.max(learned, mtu);
      } else {
        harm(Outcome.TOO_BIG, node, error.strays() ? Harm.STRAY_ERROR : Harm.NO_ERROR, passed);
      }
    } else if (isLoop(reason, passed)) {
      looped(node, passed);
    } else {
      harm(Outcome.DROPPED, node, Words.spelling(reason), passed);
    }
  }

  /** A loop ends at a hop limit or, if each lap adds headers, at a limit on size or passes. */
  private boolean isLoop(DropReason reason, @Nullable Milestone passed) {
    if (reason != DropReason.HOP_LIMIT
        && reason != DropReason.TOO_BIG
        && reason != DropReason.TOO_DEEP) {
      return false;
    }
    List<String> policies = Milestone.names(passed, Milestone.Kind.STEERED, Milestone.Kind.ENTERED);
    return trail.laps() > 1 || policies.size() > 2 * Set.copyOf(policies).size();
  }

  @Override
  public boolean follows(PuntReason reason) {
    return reason == PuntReason.RELAY_SOURCE;
  }

  @Override
  public void consumed(String at, @Nullable Milestone passed) {
    harm(Outcome.DROPPED, at, Harm.CONSUMED, passed);
  }

  @Override
  public void abandoned(@Nullable Milestone passed) {
    looped(trail.size() == 0 ? flow.node() : trail.last().to().name(), passed);
  }

  /**
   * Where a loop is cut short is chance, so it is placed at the rule that closes it, if one does.
   */
  private void looped(String end, @Nullable Milestone passed) {
    String at =
        steeredAgain(passed).map(expectations.network()::policy).map(Policy::headend).orElse(end);
    harm(Outcome.LOOPED, at, Harm.LOOP, passed);
  }

  @Override
  public void cached(CacheWrite write) {
    cacheWrites.add(write);
  }

  /** Only a packet's first visit is disturbed, or a second visit's header would loop it. */
  @Override
  public Optional<CacheWrite> intruder(Attachment at) {
    return how.listener()
        .intruder(at)
        .filter(
            write ->
                !Milestone.names(trail.passed(trail.size() - 1), Milestone.Kind.SERVED)
                    .contains(at.service()));
  }

  private void harm(Outcome outcome, String at, String reason, @Nullable Milestone passed) {
    List<String> policies = Milestone.names(passed, Milestone.Kind.STEERED, Milestone.Kind.ENTERED);
    Optional<String> policy =
        policies.isEmpty()
            ? flow.policy().map(Policy::name)
            : Optional.of(policies.get(policies.size() - 1));
    note(passed);
    record(
        new Harm(
            outcome,
            at,
            reason,
            outcome == Outcome.LOOPED ? steeredAgain(passed).or(() -> policy) : policy),
        passed);
  }

  /** The first policy whose rules a packet has come back to, wherever its loop happens to end. */
  private static Optional<String> steeredAgain(@Nullable Milestone passed) {
    Set<String> seen = new HashSet<>();
    for (String policy : Milestone.names(passed, Milestone.Kind.STEERED)) {
      if (!seen.add(policy)) {
        return Optional.of(policy);
      }
    }
    return Optional.empty();
  }

  private void record(Harm harm, @Nullable Milestone passed) {
    if (harm.policy().filter(expectations.unfollowable()::contains).isPresent()) {
      unfollowed = true;
    } else {
      // Not the first, since the order of branches may depend on a relay's argument.
      harms.merge(harm.outcome(), harm, BinaryOperator.minBy(Harm.BY_PLACE));
      how.listener().harmed(harm, trail, passed, size);
    }
  }

  private void note(@Nullable Milestone passed) {
    steeredInto.addAll(Milestone.names(passed, Milestone.Kind.STEERED));
    entered.addAll(Milestone.names(passed, Milestone.Kind.ENTERED));
  }
}
