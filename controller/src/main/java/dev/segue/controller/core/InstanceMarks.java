package dev.segue.controller.core;

import com.google.common.base.Enums;
import com.google.common.collect.Maps;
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
 * <p>A mark is both a fact and a note on each forwarder, and after a takeover the two may differ.
 * So a third fact says what each forwarder has acknowledged. A mark that a forwarder has yet to get
 * is newer than its note. Otherwise the note is newer: a controller that we did not hear wrote it.
 */
final class InstanceMarks {
  static final String DRAINED = "drained";
  static final String HEALTH = "health";
  static final String ACKNOWLEDGED = "acknowledged";

  private static final List<String> TOPICS = List.of(DRAINED, HEALTH);
  private static final String UNKNOWN = "";

  private final Core core;
  private final Facts facts;
  private final Set<String> writing = new HashSet<>();

  InstanceMarks(Core core, Facts facts) {
    this.core = core;
    this.facts = facts;
  }

  void drain(String service, String instance, boolean drained) {
    give(DRAINED, service, instance, Boolean.toString(drained));
  }

  void setHealth(String service, String instance, Marks.Health health) {
    give(HEALTH, service, instance, health.name());
  }

  /** The marks that have been given, or else those that the forwarder has kept. */
  Marks of(Attachment attachment) {
    Marks kept = core.intent.state().marks(attachment);
    return new Marks(
        facts.value(key(DRAINED, attachment)).map(Boolean::parseBoolean).orElse(kept.drained()),
        Enums.getIfPresent(Marks.Health.class, facts.value(key(HEALTH, attachment)).orElse(""))
            .or(kept.health()));
  }

  /** Puts the present marks in a state, to stand wherever these nodes' switches show none. */
  UnaryOperator<LiveState> presumedAt(Set<String> nodes) {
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
  void adopt(String node) {
    for (Attachment each : attachmentsAt(node).toList()) {
      for (String topic : TOPICS) {
        String acknowledged =
            facts.value(acknowledgedKey(topic, each)).orElse(value(topic, Marks.NONE));
        if (facts.value(key(topic, each)).filter(acknowledged::equals).isPresent()) {
          facts.state(key(topic, each), value(topic, core.intent.state().marks(each)));
        }
      }
    }
  }

  /** The marks planned for a node that this controller serves may have changed. */
  void planned(String node) {
    writing.add(node);
  }

  /** The node's switch has acknowledged all that it is owed. */
  void written(String node) {
    if (writing.remove(node)) {
      for (Attachment each : attachmentsAt(node).toList()) {
        Marks marks = core.intent.committed().marks(each);
        TOPICS.forEach(topic -> facts.state(acknowledgedKey(topic, each), value(topic, marks)));
      }
    }
  }

  private void give(String topic, String service, String instance, String value) {
    // What such a forwarder last acknowledged to us may have been overwritten since.
    core.intent
        .network()
        .service(service)
        .attachments()
        .filter(each -> each.instance().equals(instance) && !facts.serves(each.node()))
        .forEach(each -> facts.state(acknowledgedKey(topic, each), UNKNOWN));
    facts.state(List.of(topic, service, instance), value);
  }

  private Stream<Attachment> attachmentsAt(String node) {
    return core.intent.network().services().values().stream()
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
