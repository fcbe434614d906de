package dev.segue.controller.core;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.base.Enums;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * What concerns every controller of a network: each link end's verdict, each service instance's
 * state, and the marks of operators and health checks.
 *
 * <p>A key is a topic and then names. The facts of a node are stated by the controller that serves
 * its switch, and marks by any.
 */
final class Facts {
  private static final String LINK = "link";
  private static final String INSTANCE = "instance";
  private static final String DRAINED = "drained";
  private static final String HEALTH = "health";
  private static final String NO_VERDICT = "";

  private final Core core;
  private final Map<List<String>, String> values = new HashMap<>();
  private final Set<String> served = new HashSet<>();
  private final Map<Port, Boolean> verdicts = new HashMap<>();
  private final Map<String, Instant> linkChanges = new HashMap<>();
  private final Instant start = Instant.now();
  private boolean inTouch = true;

  Facts(Core core) {
    this.core = core;
  }

  /** From now on this controller speaks for the node. An earlier one's verdicts are stale. */
  void claim(String node) {
    served.add(node);
    withdrawVerdicts(node);
    network().services().values().forEach(this::shareInstances);
  }

  void release(String node) {
    if (served.remove(node)) {
      withdrawVerdicts(node);
    }
  }

  boolean isInTouch() {
    return inTouch;
  }

  void setInTouch(boolean inTouch) {
    if (this.inTouch != inTouch) {
      this.inTouch = inTouch;
      core.intent.reroute(outages());
    }
  }

  void linkSeen(Port end, boolean up) {
    state(linkKey(end), Boolean.toString(up));
  }

  void drain(String service, String instance, boolean drained) {
    state(List.of(DRAINED, service, instance), Boolean.toString(drained));
  }

  void setHealth(String service, String instance, Marks.Health health) {
    state(List.of(HEALTH, service, instance), health.name());
  }

  /** What has been said since this controller started, or else what the forwarder has kept. */
  Marks marks(Attachment of) {
    Marks kept = core.intent.state().marks(of);
    String drained = values.get(List.of(DRAINED, of.service(), of.instance()));
    String health = values.getOrDefault(List.of(HEALTH, of.service(), of.instance()), "");
    return new Marks(
        drained == null ? kept.drained() : Boolean.parseBoolean(drained),
        Enums.getIfPresent(Marks.Health.class, health).or(kept.health()));
  }

  void heard(List<String> key, String value) {
    if (key.size() < 3) {
      return;
    }
    String own = values.get(key);
    boolean ofNode = key.get(0).equals(LINK) || key.get(0).equals(INSTANCE);
    if (!ofNode || !served.contains(key.get(1))) {
      accept(key, value);
    } else if (own != null && !own.equals(value)) {
      // A deposed controller has had the last word.
      core.coordinator.share(key, own);
    }
  }

  /**
   * Sets each link by the verdicts as they are now. A probe crosses its link both ways, so one end
   * that hears nothing is enough. A link that nobody is probing stays as it was.
   */
  UnaryOperator<LiveState> outages() {
    Map<Port, Boolean> known = Map.copyOf(currentVerdicts());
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

  /** Tells of the links and instances that have changed. */
  void advanced(LiveState before, LiveState after) {
    if (!before.outages().equals(after.outages())) {
      for (Link link : network().links()) {
        if (before.isUp(link) != after.isUp(link)) {
          linkChanges.put(link.name(), Instant.now());
          boolean up = after.isUp(link);
          core.journal.emit(Event.Kind.LINK, "", link.name(), up ? "up" : "down", reason(link, up));
        }
      }
    }
    after.servicesChangedSince(before).stream()
        .map(network().services()::get)
        .filter(Objects::nonNull)
        .forEach(this::shareInstances);
  }

  /** Forgets what a reload has removed, and applies what was heard early of what it has added. */
  void reloaded() {
    for (Port end : List.copyOf(verdicts.keySet())) {
      if (served.contains(end.node()) && network().linkAt(end).flatMap(Link::liveness).isEmpty()) {
        state(linkKey(end), NO_VERDICT);
      }
    }
    linkChanges
        .keySet()
        .retainAll(network().links().stream().map(Link::name).collect(toImmutableSet()));
    values.forEach(this::applyInstance);
    core.intent.reroute(outages());
  }

  Stream<LinkStatus> links() {
    LiveState state = core.intent.state();
    return network().links().stream()
        .map(
            link ->
                new LinkStatus(
                    link,
                    state.isUp(link),
                    reason(link, state.isUp(link)),
                    linkChanges.getOrDefault(link.name(), start)));
  }

  /** While the other controllers cannot be heard, their last words must not outvote our probes. */
  private Map<Port, Boolean> currentVerdicts() {
    return inTouch ? verdicts : Maps.filterKeys(verdicts, end -> served.contains(end.node()));
  }

  private static boolean isUp(Link link, Map<Port, Boolean> verdicts, boolean otherwise) {
    Boolean a = verdicts.get(link.a());
    Boolean b = verdicts.get(link.b());
    if (link.liveness().isEmpty()) {
      return true;
    }
    return (a == null && b == null) ? otherwise : (a == null || a) && (b == null || b);
  }

  private String reason(Link link, boolean up) {
    if (link.liveness().isEmpty()) {
      return "not probed";
    }
    List<String> ends =
        Stream.of(link.a(), link.b())
            .filter(end -> Objects.equals(verdicts.get(end), up))
            .map(Port::toString)
            .toList();
    if (ends.isEmpty()) {
      return up ? "no probe has said otherwise" : "the switches' routes avoid it";
    }
    return up ? "probes return" : "no probe returns to " + String.join(" or ", ends);
  }

  /** Stale verdicts must not keep a link down whose far end finds it working. */
  void withdrawVerdicts(String node) {
    for (Interface each : network().interfacesOf(node)) {
      if (verdicts.containsKey(each.port())) {
        state(linkKey(each.port()), NO_VERDICT);
      }
    }
  }

  private void shareInstances(Service service) {
    service
        .attachments()
        .filter(each -> served.contains(each.node()))
        .forEach(
            each ->
                state(
                    List.of(INSTANCE, each.node(), each.service(), each.instance()),
                    core.intent.state().instance(each).name()));
  }

  private void state(List<String> key, String value) {
    if (accept(key, value)) {
      core.coordinator.share(key, value);
    }
  }

  private boolean accept(List<String> key, String value) {
    if (value.equals(values.put(key, value))) {
      return false;
    }
    switch (key.get(0)) {
      case LINK -> applyVerdict(key, value);
      case INSTANCE -> applyInstance(key, value);
      case DRAINED, HEALTH -> core.tellFeatures(Feature::marksChanged);
      default -> {} // A later version's topic.
    }
    return true;
  }

  private void applyVerdict(List<String> key, String value) {
    Integer number = Ints.tryParse(key.get(2));
    if (number == null) {
      return;
    }
    Port end = new Port(key.get(1), number);
    if (value.equals(NO_VERDICT)) {
      verdicts.remove(end);
    } else {
      verdicts.put(end, Boolean.parseBoolean(value));
    }
    Link link = network().linkAt(end).orElse(null);
    if (link != null) {
      boolean up = core.intent.state().isUp(link);
      if (core.intent.isRerouting() || isUp(link, currentVerdicts(), up) != up) {
        core.intent.reroute(outages());
      }
    }
  }

  private void applyInstance(List<String> key, String value) {
    if (!key.get(0).equals(INSTANCE) || key.size() != 4 || served.contains(key.get(1))) {
      return;
    }
    Service service = network().services().get(key.get(2));
    InstanceState heard = Enums.getIfPresent(InstanceState.class, value).orNull();
    if (service != null && heard != null) {
      service.attachmentsAt(key.get(1)).stream()
          .filter(each -> each.instance().equals(key.get(3)))
          .forEach(each -> core.intent.update(state -> state.withInstance(each, heard)));
    }
  }

  private static List<String> linkKey(Port end) {
    return List.of(LINK, end.node(), Integer.toString(end.number()));
  }

  private Network network() {
    return core.intent.network();
  }
}
