package dev.segue.controller.internal.shared;

import com.google.common.base.Enums;
import dev.segue.controller.core.Coordinator;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.events.EventSink;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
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
 * The state that the controllers of a network share: each link end's probe verdict, each service
 * instance's state, and the marks of operators and health checks.
 *
 * <p>It is a set of facts. A fact is a key and a string value, and a key is a topic followed by
 * names. A fact about a node, which is then the first name, is published only by the controller
 * that serves the node's switch. Any controller may publish a mark.
 */
public final class SharedState {
  private static final String INSTANCE = "instance";
  private static final Set<String> NODE_TOPICS =
      Set.of(LinkVerdicts.TOPIC, INSTANCE, InstanceMarks.ACKNOWLEDGED);

  /** Their keys end with a service and one of its instances. */
  private static final Set<String> INSTANCE_TOPICS =
      Set.of(INSTANCE, InstanceMarks.DRAINED, InstanceMarks.HEALTH, InstanceMarks.ACKNOWLEDGED);

  private final DesiredState desired;
  private final Coordinator coordinator;
  private final Runnable marksChanged;
  private final LinkVerdicts links;
  private final InstanceMarks marks;
  private final Map<List<String>, String> values = new HashMap<>();
  private final Set<String> served = new HashSet<>();

  /**
   * @param marksChanged runs when any controller changes an instance's drain or health mark
   */
  public SharedState(
      DesiredState desired, Coordinator coordinator, EventSink events, Runnable marksChanged) {
    this.desired = desired;
    this.coordinator = coordinator;
    this.marksChanged = marksChanged;
    links = new LinkVerdicts(desired, events, this);
    marks = new InstanceMarks(desired, this);
  }

  public LinkVerdicts links() {
    return links;
  }

  public InstanceMarks marks() {
    return marks;
  }

  public static boolean hasInstance(Network network, String service, String instance) {
    Service found = network.services().get(service);
    return found != null && found.instances().stream().anyMatch(it -> it.name().equals(instance));
  }

  /**
   * From now on this controller publishes the node's facts. An earlier one's verdicts are stale.
   */
  public void claim(String node) {
    served.add(node);
    links.withdraw(node);
    network().services().values().forEach(this::shareInstances);
  }

  public void release(String node) {
    if (served.remove(node)) {
      links.withdraw(node);
    }
  }

  boolean serves(String node) {
    return served.contains(node);
  }

  Optional<String> value(List<String> key) {
    return Optional.ofNullable(values.get(key));
  }

  void publish(List<String> key, String value) {
    if (accept(key, value)) {
      coordinator.share(key, value);
    }
  }

  /** Takes a fact from the coordinator. */
  public void heard(List<String> key, String value) {
    if (key.size() < 3) {
      return;
    }
    String own = values.get(key);
    if (!isOwn(key)) {
      accept(key, value);
    } else if (own != null && !own.equals(value)) {
      // Another controller wrote this after we did, so write ours again.
      coordinator.share(key, own);
    }
  }

  /**
   * Another controller has withdrawn a fact. One about a node that we serve is published again, so
   * a controller with a different network file cannot undrain an instance here.
   */
  public void forgotten(List<String> key) {
    String own = values.get(key);
    if (own != null && isOwn(key)) {
      coordinator.share(key, own);
    } else {
      values.remove(key);
    }
  }

  /** Logs the links, and publishes the instances, whose state has changed. */
  public void liveStateChanged(LiveState before, LiveState after) {
    links.liveStateChanged(before, after);
    after.servicesChangedSince(before).stream()
        .map(network().services()::get)
        .filter(Objects::nonNull)
        .forEach(this::shareInstances);
  }

  /** After a reload: applies the facts that arrived early for the instances that it adds. */
  public void reloaded() {
    values.forEach(this::applyInstance);
    network().services().values().forEach(this::shareInstances);
    links.reloaded();
  }

  /**
   * Drops the facts of instances that the network lacks, or a new one would inherit their marks.
   */
  public void prune() {
    for (List<String> key : List.copyOf(values.keySet())) {
      if (INSTANCE_TOPICS.contains(key.get(0))
          && !hasInstance(network(), key.get(key.size() - 2), key.get(key.size() - 1))) {
        values.remove(key);
        coordinator.forget(key);
      }
    }
  }

  private boolean isOwn(List<String> key) {
    return NODE_TOPICS.contains(key.get(0)) && served.contains(key.get(1));
  }

  private void shareInstances(Service service) {
    for (Attachment each : service.attachments().filter(it -> serves(it.node())).toList()) {
      marks.planned(each.node());
      publish(
          List.of(INSTANCE, each.node(), each.service(), each.instance()),
          desired.state().instance(each).name());
    }
  }

  private boolean accept(List<String> key, String value) {
    if (value.equals(values.put(key, value))) {
      return false;
    }
    switch (key.get(0)) {
      case LinkVerdicts.TOPIC -> links.apply(key, value);
      case INSTANCE -> applyInstance(key, value);
      case InstanceMarks.DRAINED, InstanceMarks.HEALTH -> marksChanged.run();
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
          .forEach(each -> desired.update(state -> state.withInstance(each, heard)));
    }
  }

  private Network network() {
    return desired.network();
  }
}
