package dev.segue.verifier.internal.checks;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.internal.offline.OfflineController;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.probing.internal.ManualSession;
import dev.segue.mapping.live.LiveState;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.internal.HostStack;
import dev.segue.verifier.internal.fabric.Cable;
import dev.segue.verifier.internal.fabric.CacheWrite;
import dev.segue.verifier.internal.fabric.ChangeSet;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Footprint;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.PacketWalker;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.fabric.WalkObserver;
import dev.segue.verifier.internal.result.ListName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Brings a fabric's controller to rest. Every session's verdict comes from walking its own probe,
 * which is walked again only after something on its way has changed.
 */
public final class Convergence {
  /** Each level of binding SIDs may take a round to fail and another to restore. */
  private static final int MAX_ROUNDS = 128;

  private final Fabric fabric;
  private final OfflineController controller;
  private final PacketWalker walker;
  private final List<ProbedSession> attached = new ArrayList<>();
  private final Map<ListName, ProbedSession> paths = new LinkedHashMap<>();
  private final ChangeSet changedForAttached;
  private final ChangeSet changedForPaths;

  public Convergence(Fabric fabric) {
    this.fabric = fabric;
    controller = fabric.controller();
    walker = new PacketWalker(fabric, PacketWalker.Branching.BY_CHANCE);
    changedForAttached = fabric.watch();
    changedForPaths = fabric.watch();
    Map<List<Object>, ProbedSession> byDiscriminator = new HashMap<>();
    for (OfflineController.NodeSession each : controller.sessions()) {
      ProbedSession probed = new ProbedSession(each.control());
      if (each.control().session() instanceof BfdSession bfd) {
        byDiscriminator.put(
            List.of(each.node(), Integer.toUnsignedLong(bfd.discriminator())), probed);
      } else {
        attached.add(probed);
      }
    }
    for (String node : fabric.network().nodes().keySet()) {
      for (SessionStatus row : controller.status(node, SessionStatus.class)) {
        paths.put(
            new ListName(row.policy(), row.path(), row.list()),
            requireNonNull(byDiscriminator.get(List.<Object>of(node, row.localDiscriminator()))));
      }
    }
  }

  /**
   * Probes, and lets each wait-to-restore pass, until nothing changes any more.
   *
   * @param writes whether the controller's changes reach the switches
   * @return the policies that would go on changing for ever; nearly always none
   */
  public Set<String> settle(boolean writes) {
    Set<String> restless = new TreeSet<>();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      LiveState before = controller.state();
      boolean probed = probe(attached, changedForAttached);
      commit(writes);
      probed |= probe(paths.values(), changedForPaths);
      commit(writes);
      if (!probed && !controller.skipWaits()) {
        return Set.of();
      } else if (round > MAX_ROUNDS / 2) {
        restless.addAll(controller.state().policiesChangedSince(before));
        restless.addAll(controller.state().policiesChangedSince(fabric.installed()));
      }
    }
    commit(writes);
    return restless;
  }

  /** Each monitored list's session. */
  public Map<ListName, BfdSession> sessions() {
    return Maps.transformValues(paths, each -> (BfdSession) each.control.session());
  }

  /**
   * The policies with a probe that has left for a router outside the file, which alone could
   * answer.
   */
  Set<String> answeredOutside() {
    return policiesWhere(each -> each.leaves);
  }

  /** What each list's probes write into proxies' caches. They should pass every proxy by. */
  List<CacheWrite> cacheWrites() {
    return paths.values().stream().flatMap(each -> each.cacheWrites.stream()).toList();
  }

  /** The policies with a probe that a proxy takes for data, and gives to its service. */
  Set<String> enteringServices() {
    return policiesWhere(each -> each.entersService);
  }

  private Set<String> policiesWhere(Predicate<ProbedSession> test) {
    return Maps.filterValues(paths, test::test).keySet().stream()
        .map(ListName::policy)
        .collect(toImmutableSet());
  }

  private void commit(boolean writes) {
    controller.propagate();
    if (writes) {
      fabric.install(controller.state());
    }
  }

  private static boolean probe(Collection<ProbedSession> sessions, ChangeSet pending) {
    ChangeSet changes = pending.drain();
    // Identical lists of one policy share a session.
    Set<ProbedSession> due = new LinkedHashSet<>();
    for (ProbedSession each : sessions) {
      if (each.footprint == null || (!changes.isEmpty() && changes.affects(each.footprint))) {
        due.add(each);
      }
    }
    due.forEach(ProbedSession::update);
    return !due.isEmpty();
  }

  private final class ProbedSession implements WalkObserver {
    final ManualSession control;
    @Nullable Footprint footprint;
    boolean leaves;
    boolean entersService;
    final List<CacheWrite> cacheWrites = new ArrayList<>();
    private boolean answering;

    ProbedSession(ManualSession control) {
      this.control = control;
    }

    void update() {
      footprint =
          fabric.record(
              () -> {
                int needed = answering ? 1 : control.answersToRecover();
                do {
                  answering = isAnswered();
                } while (answering && --needed > 0);
              });
      if (!answering) {
        control.timeOut();
      }
    }

    private boolean isAnswered() {
      long before = control.session().received();
      cacheWrites.clear();
      walker.fromController(fabric.sentDuring(control::probe), this);
      return control.session().received() > before;
    }

    @Override
    public void cached(CacheWrite write) {
      cacheWrites.add(write);
    }

    @Override
    public void crossing(Trail trail) {
      Cable cable = trail.last();
      entersService |=
          !cable.to().isNode() && !fabric.network().hosts().containsKey(cable.to().name());
    }

    @Override
    public void arrived(
        HostStack host, Bytes frame, HostStack.Reception reception, @Nullable Milestone passed) {
      leaves |= OutsideRouters.takes(host, frame);
    }
  }
}
