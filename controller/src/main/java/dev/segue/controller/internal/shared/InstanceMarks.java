package dev.segue.controller.internal.shared;

import com.google.common.base.Enums;
import com.google.common.collect.Maps;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Service;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The marks that operators and health checks give to service instances.
 *
 * <p>A mark is stored twice: as a shared fact, and in an entry on each forwarder. After a takeover
 * the two may differ, so a third fact records what each forwarder has acknowledged. If the mark has
 * not been acknowledged, it is newer than the entry. Otherwise the entry is newer: a controller
 * that was out of touch with us wrote it.
 */
public final class InstanceMarks {
  static final String DRAINED = "drained";
  static final String HEALTH = "health";
  static final String ACKNOWLEDGED = "acknowledged";

  private static final List<String> TOPICS = List.of(DRAINED, HEALTH);
  private static final String UNKNOWN = "";

  private final DesiredState desired;
  private final SharedState shared;
  private final Set<String> awaitingAck = new HashSet<>();

  InstanceMarks(DesiredState desired, SharedState shared) {
    this.desired = desired;
    this.shared = shared;
  }

  public void drain(String service, String instance, boolean drained) {
    setMark(DRAINED, service, instance, Boolean.toString(drained));
  }

  public void setHealth(String service, String instance, Marks.Health health) {
    setMark(HEALTH, service, instance, health.name());
  }

  /** The marks that have been given, or else those that the forwarder has kept. */
  public Marks of(Attachment attachment) {
    Marks kept = desired.state().marks(attachment);
    return new Marks(
        shared.value(key(DRAINED, attachment)).map(Boolean::parseBoolean).orElse(kept.drained()),
        Enums.getIfPresent(Marks.Health.class, shared.value(key(HEALTH, attachment)).orElse(""))
            .or(kept.health()));
  }

  /** Puts the present marks in a state, as defaults for where these nodes' switches show none. */
  public UnaryOperator<LiveState> defaultsAt(Set<String> nodes) {
    Map<Attachment, Marks> marks =
        Maps.toMap(nodes.stream().flatMap(this::attachmentsAt).toList(), this::of);
    return state -> {
      LiveState next = state;
      for (Map.Entry<Attachment, Marks> each : marks.entrySet()) {
        next = next.withInstance(each.getKey(), next.instance(each.getKey()), each.getValue());
      }
      return next;
    };
  }

  /** The live state has just taken the marks that this node's switch shows. */
  public void adopt(String node) {
    for (Attachment each : attachmentsAt(node).toList()) {
      for (String topic : TOPICS) {
        String acknowledged =
            shared.value(acknowledgedKey(topic, each)).orElse(value(topic, Marks.NONE));
        if (shared.value(key(topic, each)).filter(acknowledged::equals).isPresent()) {
          shared.publish(key(topic, each), value(topic, desired.state().marks(each)));
        }
      }
    }
  }

  /** The marks planned for a node that this controller serves may have changed. */
  void planned(String node) {
    awaitingAck.add(node);
  }

  /** The node's switch has acknowledged every update so far. */
  public void written(String node) {
    if (awaitingAck.remove(node)) {
      for (Attachment each : attachmentsAt(node).toList()) {
        Marks marks = desired.committed().marks(each);
        TOPICS.forEach(topic -> shared.publish(acknowledgedKey(topic, each), value(topic, marks)));
      }
    }
  }

  private void setMark(String topic, String service, String instance, String value) {
    // A forwarder that we do not serve may have been written to since its last acknowledgement.
    desired
        .network()
        .service(service)
        .attachments()
        .filter(each -> each.instance().equals(instance) && !shared.serves(each.node()))
        .forEach(each -> shared.publish(acknowledgedKey(topic, each), UNKNOWN));
    shared.publish(List.of(topic, service, instance), value);
  }

  private Stream<Attachment> attachmentsAt(String node) {
    return desired.network().services().values().stream()
        .flatMap(Service::attachments)
        .filter(each -> each.node().equals(node));
  }

  private static String value(String topic, Marks marks) {
    return topic.equals(DRAINED) ? Boolean.toString(marks.drained()) : marks.health().name();
  }

  private static List<String> key(String topic, Attachment of) {
    return List.of(topic, of.service(), of.instance());
  }

  private static List<String> acknowledgedKey(String topic, Attachment of) {
    return List.of(ACKNOWLEDGED, of.node(), topic, of.service(), of.instance());
  }
}
