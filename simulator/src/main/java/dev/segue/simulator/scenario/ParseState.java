package dev.segue.simulator.scenario;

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

/**
 * What a step is checked against while the file is read: the network's names, and the flows, faults
 * and controller state that earlier steps leave.
 */
final class ParseState {
  static final Duration MAX_WAIT = Duration.ofHours(1);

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
  boolean packetSent;
  boolean controllerRunning = true;

  private final Map<String, String> places = new TreeMap<>();

  ParseState(Network network) {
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

  void requireController(Value step, String otherwise) {
    if (!controllerRunning) {
      step.error(
          otherwise + " while the controller is stopped; put 'controller: start' before this");
    }
  }

  /** Resolves the name of a node, host or service instance. */
  Optional<String> place(Value value) {
    return value.lookup("node, host or service instance", places);
  }

  Optional<List<String>> places(Value list) {
    List<String> names = new ArrayList<>();
    list.nonEmptyList().forEach(item -> place(item).ifPresent(names::add));
    return list.isPresent() ? Optional.of(names) : Optional.empty();
  }
}
