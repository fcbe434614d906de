package dev.segue.simulator.scenario;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.yaml.Value;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The names that a step may use: the network's, and those that earlier steps have made. */
final class Scope {
  static final Duration LONGEST_WAIT = Duration.ofHours(1);

  /** A service, or one instance of it. */
  record Instances(String service, @Nullable String instance, List<Attachment> attachments) {
    @Override
    public String toString() {
      return instance == null ? service : service + "/" + instance;
    }
  }

  final Network network;
  final Map<String, Fault> faults;
  final Map<String, Instances> services = new TreeMap<>();
  final Set<Fault> failed = new HashSet<>();
  final Map<String, String> flows = new TreeMap<>();
  boolean hasSent;
  boolean controllerRuns = true;

  private final Map<String, String> places = new TreeMap<>();

  Scope(Network network) {
    this.network = network;
    faults = Fault.all(network);
    network.nodes().keySet().forEach(name -> places.put(name, name));
    network.hosts().keySet().forEach(name -> places.put(name, name));
    for (Service service : network.services().values()) {
      add(new Instances(service.name(), null, service.attachments().toList()));
      for (Service.Instance each : service.instances()) {
        if (!each.name().equals(service.name())) {
          add(new Instances(service.name(), each.name(), each.attachments()));
        }
      }
      service.attachments().map(End::of).forEach(end -> places.put(end.name(), end.name()));
    }
  }

  private void add(Instances instances) {
    services.put(instances.toString(), instances);
  }

  void needsController(Value step, String otherwise) {
    if (!controllerRuns) {
      step.error(
          otherwise + " while the controller is stopped; put 'controller: start' before this");
    }
  }

  /** Something that a packet can enter. */
  Optional<String> place(Value value) {
    return value.lookup("node, host or service instance", places);
  }

  Optional<List<String>> places(Value list) {
    List<String> names = new ArrayList<>();
    list.nonEmptyList().forEach(item -> place(item).ifPresent(names::add));
    return list.isPresent() ? Optional.of(names) : Optional.empty();
  }

  /** Text from the file that keeps its lines and indentation, and has no other controls. */
  static String paragraphs(String text) {
    return CharMatcher.javaIsoControl().and(CharMatcher.isNot('\n')).replaceFrom(text, ' ');
  }

  /** Text from the file, on one line and unable to drive a terminal. */
  static Optional<String> prose(Value value) {
    CharMatcher blank = CharMatcher.javaIsoControl().or(CharMatcher.whitespace());
    return value.text().map(text -> blank.trimAndCollapseFrom(text, ' '));
  }
}
