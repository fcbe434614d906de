package dev.segue.controller.core;

import com.google.common.base.Enums;
import dev.segue.controller.feature.Feature;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Service;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * What concerns every controller of a network: each link end's verdict, each service instance's
 * state, and the marks of operators and health checks.
 *
 * <p>A key is a topic and then names. The facts of a node, which is the first name, are stated by
 * the controller that serves its switch, and marks by any.
 */
final class Facts {
  private static final String INSTANCE = "instance";
  private static final Set<String> OF_NODES =
      Set.of(LinkVerdicts.TOPIC, INSTANCE, InstanceMarks.ACKNOWLEDGED);

  /** Their keys end with a service and one of its instances. */
  private static final Set<String> OF_INSTANCES =
      Set.of(INSTANCE, InstanceMarks.DRAINED, InstanceMarks.HEALTH, InstanceMarks.ACKNOWLEDGED);

  final LinkVerdicts links;
  final InstanceMarks marks;

  private final Core core;
  private final Map<List<String>, String> values = new HashMap<>();
  private final Set<String> served = new HashSet<>();

  Facts(Core core) {
    this.core = core;
    links = new LinkVerdicts(core, this);
    marks = new InstanceMarks(core, this);
  }

  static boolean hasInstance(Network network, String service, String instance) {
    Service found = network.services().get(service);
    return found != null && found.instances().stream().anyMatch(it -> it.name().equals(instance));
  }

  /** From now on this controller speaks for the node. An earlier one's verdicts are stale. */
  void claim(String node) {
    served.add(node);
    links.withdraw(node);
    network().services().values().forEach(this::shareInstances);
  }

  void release(String node) {
    if (served.remove(node)) {
      links.withdraw(node);
    }
  }

  boolean serves(String node) {
    return served.contains(node);
  }

  void setProbing(String node, boolean probing) {
    links.setProbing(node, probing);
  }

  Marks marks(Attachment of) {
    return marks.of(of);
  }

  Optional<String> value(List<String> key) {
    return Optional.ofNullable(values.get(key));
  }

  void state(List<String> key, String value) {
    if (accept(key, value)) {
      core.coordinator.share(key, value);
    }
  }

  void heard(List<String> key, String value) {
    if (key.size() < 3) {
      return;
    }
    String own = values.get(key);
    if (!isOwn(key)) {
      accept(key, value);
    } else if (own != null && !own.equals(value)) {
      // Another controller wrote this after we did, so write ours again.
      core.coordinator.share(key, own);
    }
  }

  /** A forwarder's own marks stand, so a controller with another file undrains nothing here. */
  void forgotten(List<String> key) {
    String own = values.get(key);
    if (own != null && isOwn(key)) {
      core.coordinator.share(key, own);
    } else {
      values.remove(key);
    }
  }

  /** Tells of the links and instances that have changed. */
  void advanced(LiveState before, LiveState after) {
    links.advanced(before, after);
    after.servicesChangedSince(before).stream()
        .map(network().services()::get)
        .filter(Objects::nonNull)
        .forEach(this::shareInstances);
  }

  /** Takes up a new network, and what was heard early of the instances that it adds. */
  void reloaded() {
    values.forEach(this::applyInstance);
    network().services().values().forEach(this::shareInstances);
    links.reloaded();
  }

  /** Forgets the instances that the network does not have, or a new one would get their marks. */
  void prune() {
    for (List<String> key : List.copyOf(values.keySet())) {
      if (OF_INSTANCES.contains(key.get(0))
          && !hasInstance(network(), key.get(key.size() - 2), key.get(key.size() - 1))) {
        values.remove(key);
        core.coordinator.forget(key);
      }
    }
  }

  private boolean isOwn(List<String> key) {
    return OF_NODES.contains(key.get(0)) && served.contains(key.get(1));
  }

  private void shareInstances(Service service) {
    for (Attachment each : service.attachments().filter(it -> serves(it.node())).toList()) {
      marks.planned(each.node());
      state(
          List.of(INSTANCE, each.node(), each.service(), each.instance()),
          core.intent.state().instance(each).name());
    }
  }

  private boolean accept(List<String> key, String value) {
    if (value.equals(values.put(key, value))) {
      return false;
    }
    switch (key.get(0)) {
      case LinkVerdicts.TOPIC -> links.apply(key, value);
      case INSTANCE -> applyInstance(key, value);
      case InstanceMarks.DRAINED, InstanceMarks.HEALTH -> core.tellFeatures(Feature::marksChanged);
      default -> {} // It is only looked up, or is a later version's topic.
    }
    return true;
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

  private Network network() {
    return core.intent.network();
  }
}
