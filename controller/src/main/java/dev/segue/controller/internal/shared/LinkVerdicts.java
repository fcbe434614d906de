package dev.segue.controller.internal.shared;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.events.EventSink;
import dev.segue.controller.link.LinkProbes;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The probe verdict of each link end, from whichever controller, and so which links are up. */
public final class LinkVerdicts implements LinkProbes.Verdicts {
  static final String TOPIC = "link";

  private static final String NO_VERDICT = "";

  /**
   * Shared as {@code true} or {@code false}, then any fault. All but {@code true} reads as down.
   */
  private record Verdict(boolean up, String fault) {
    static Verdict parse(String value) {
      int space = value.indexOf(' ');
      return new Verdict(Boolean.parseBoolean(value), space < 0 ? "" : value.substring(space + 1));
    }

    String value() {
      return fault.isEmpty() ? Boolean.toString(up) : up + " " + fault;
    }
  }

  private final DesiredState desired;
  private final EventSink events;
  private final SharedState shared;
  private final Map<Port, Verdict> verdicts = new HashMap<>();
  private final Map<String, Instant> changedAt = new HashMap<>();
  private final Instant start = Instant.now();
  private boolean inTouch = true;

  // This controller's own verdicts, and the nodes whose verdicts are withheld for now.
  private final Map<Port, Verdict> own = new HashMap<>();
  private final Set<String> suspended = new HashSet<>();

  LinkVerdicts(DesiredState desired, EventSink events, SharedState shared) {
    this.desired = desired;
    this.events = events;
    this.shared = shared;
  }

  @Override
  public void seen(Port end, boolean up) {
    setOwnVerdict(end, new Verdict(up, ""));
  }

  @Override
  public void miswired(Port end, String found) {
    String expected = network().linkAt(end).map(link -> ", not " + link.other(end)).orElse("");
    setOwnVerdict(end, new Verdict(false, "miswired: " + end + " reaches " + found + expected));
  }

  public void setInTouch(boolean inTouch) {
    if (this.inTouch != inTouch) {
      this.inTouch = inTouch;
      desired.reroute(outages());
    }
  }

  /** While a switch returns no packets, its last verdicts are no evidence and are withheld. */
  public void setProbing(String node, boolean probing) {
    if (probing ? suspended.remove(node) : suspended.add(node)) {
      Maps.filterKeys(own, end -> end.node().equals(node))
          .forEach(
              (end, verdict) -> shared.publish(key(end), probing ? verdict.value() : NO_VERDICT));
    }
  }

  /**
   * Drops a node's verdicts. Stale ones must not keep a link down whose far end finds it working.
   */
  public void withdraw(String node) {
    suspended.remove(node);
    network().interfacesOf(node).stream().map(Interface::port).forEach(this::withdraw);
  }

  /** Takes a fact of this topic. */
  void apply(List<String> key, String value) {
    Integer number = Ints.tryParse(key.get(2));
    if (number == null) {
      return;
    }
    Port end = new Port(key.get(1), number);
    Link link = network().linkAt(end).orElse(null);
    List<String> faults = link == null ? List.of() : faults(link);
    if (value.equals(NO_VERDICT)) {
      verdicts.remove(end);
    } else {
      verdicts.put(end, Verdict.parse(value));
    }
    if (link != null) {
      boolean up = desired.state().isUp(link);
      boolean next = isUp(link, usableVerdicts(), up);
      if (desired.isPlanning() || next != up) {
        desired.reroute(outages());
      }
      if (!up && !next && !value.equals(NO_VERDICT) && !faults(link).equals(faults)) {
        logState(link, false);
      }
    }
  }

  /**
   * Sets each link by the verdicts as they are now. A probe crosses its link both ways, so it is
   * down if either end gets no probe back. A link that nobody is probing stays as it was.
   */
  public UnaryOperator<LiveState> outages() {
    Map<Port, Verdict> known = Map.copyOf(usableVerdicts());
    List<Link> links = network().links();
    return state -> {
      LiveState next = state;
      for (Link link : links) {
        boolean up = isUp(link, known, next.isUp(link));
        next = up == next.isUp(link) ? next : next.withLink(link, up);
      }
      return next;
    };
  }

  /** Logs the links that have gone up or down. */
  void liveStateChanged(LiveState before, LiveState after) {
    if (!before.outages().equals(after.outages())) {
      for (Link link : network().links()) {
        if (before.isUp(link) != after.isUp(link)) {
          changedAt.put(link.name(), Instant.now());
          logState(link, after.isUp(link));
        }
      }
    }
  }

  /** Forgets the links that a reload has removed, or no longer probes. */
  void reloaded() {
    for (Port end : List.copyOf(own.keySet())) {
      if (network().linkAt(end).flatMap(Link::liveness).isEmpty()) {
        withdraw(end);
      }
    }
    changedAt
        .keySet()
        .retainAll(network().links().stream().map(Link::name).collect(toImmutableSet()));
    desired.reroute(outages());
  }

  public Stream<LinkStatus> statuses() {
    return network().links().stream()
        .map(
            link -> {
              boolean up = desired.state().isUp(link);
              return new LinkStatus(
                  link,
                  up,
                  reason(link, up),
                  changedAt.getOrDefault(link.name(), start),
                  !endsWithVerdict(link, up).isEmpty(),
                  faults(link));
            });
  }

  private void setOwnVerdict(Port end, Verdict verdict) {
    own.put(end, verdict);
    if (!suspended.contains(end.node())) {
      shared.publish(key(end), verdict.value());
    }
  }

  private void withdraw(Port end) {
    own.remove(end);
    if (verdicts.containsKey(end)) {
      shared.publish(key(end), NO_VERDICT);
    }
  }

  private void logState(Link link, boolean up) {
    // With no verdict, a link goes down only when a switch's state is adopted.
    boolean adopted = !up && endsWithVerdict(link, false).isEmpty();
    String reason = adopted ? "the switches' routes avoid it" : reason(link, up);
    events.emit(Event.Kind.LINK, "", link.name(), up ? "up" : "down", reason);
  }

  /** While this controller is cut off from the others, their old verdicts are ignored. */
  private Map<Port, Verdict> usableVerdicts() {
    return inTouch ? verdicts : Maps.filterKeys(verdicts, end -> shared.serves(end.node()));
  }

  private static boolean isUp(Link link, Map<Port, Verdict> verdicts, boolean otherwise) {
    Verdict a = verdicts.get(link.a());
    Verdict b = verdicts.get(link.b());
    if (link.liveness().isEmpty()) {
      return true;
    }
    return (a == null && b == null) ? otherwise : (a == null || a.up) && (b == null || b.up);
  }

  private Map<Port, Verdict> endsWithVerdict(Link link, boolean up) {
    Map<Port, Verdict> ends = new LinkedHashMap<>();
    for (Port end : List.of(link.a(), link.b())) {
      Verdict verdict = usableVerdicts().get(end);
      if (link.liveness().isPresent() && verdict != null && verdict.up == up) {
        ends.put(end, verdict);
      }
    }
    return ends;
  }

  private ImmutableList<String> faults(Link link) {
    return endsWithVerdict(link, false).values().stream()
        .map(Verdict::fault)
        .filter(fault -> !fault.isEmpty())
        .collect(toImmutableList());
  }

  private String reason(Link link, boolean up) {
    if (link.liveness().isEmpty()) {
      return "not probed, so routes always use it";
    }
    Map<Port, Verdict> ends = endsWithVerdict(link, up);
    if (ends.isEmpty()) {
      return "no probe's verdict is known";
    }
    if (up) {
      return "probes return";
    }
    List<String> parts = new ArrayList<>(faults(link));
    List<String> silent =
        Maps.filterValues(ends, verdict -> verdict.fault.isEmpty()).keySet().stream()
            .map(Port::toString)
            .toList();
    if (!silent.isEmpty()) {
      parts.add("no probe returns to " + String.join(" or ", silent));
    }
    return String.join("; ", parts);
  }

  private static List<String> key(Port end) {
    return List.of(TOPIC, end.node(), Integer.toString(end.number()));
  }

  private Network network() {
    return desired.network();
  }
}
