package dev.segue.mapping.file;

import com.google.common.collect.Maps;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads a policy's choice of service instances, and puts it in the proxy SIDs' arguments. */
final class AffinityReader {
  private enum Use {
    SHARED,
    EXCLUSIVE
  }

  private record User(String policy, boolean exclusive, int line) {}

  private final ReaderContext context;
  private final Network topology;
  private final Map<List<Object>, User> users = new HashMap<>();

  AffinityReader(ReaderContext context, Network topology) {
    this.context = context;
    this.topology = topology;
  }

  /** What to put in place of each segment that is a proxy for one of the section's services. */
  Map<Segment, Segment> read(String policy, Value section, PathReader paths) {
    Map<Segment, Segment> changes = new HashMap<>();
    for (Value.Entry entry : section.entries()) {
      Mapping map =
          entry
              .value()
              .mappingOr(
                  "instance", "an affinity", "instance", "attribute", "use", "second-choice");
      boolean exclusive = map.get("use").keyword(Use.class).orElse(Use.SHARED) == Use.EXCLUSIVE;
      Affinity.SecondChoice second =
          map.get("second-choice")
              .keyword(Affinity.SecondChoice.class)
              .orElse(Affinity.SecondChoice.ANY);
      Service service = context.services.lookup(entry.key()).orElse(null);
      Service.Instance instance = service == null ? null : instance(service, map).orElse(null);
      if (service != null && instance != null) {
        reserve(service, instance, new User(policy, exclusive, entry.key().line()), entry.key());
        Affinity affinity = new Affinity(instance.number(), exclusive, second);
        if (!apply(service, affinity, paths, entry.key(), changes)
            && paths.isComplete()
            && context.source.hasAllSids()) {
          entry
              .key()
              .error(
                  "no segment of this policy is a proxy for service "
                      + service.name()
                      + "; remove this");
        }
      }
    }
    return changes;
  }

  private static Optional<Service.Instance> instance(Service service, Mapping map) {
    if (!map.has("attribute")) {
      return map.require("instance")
          .lookup("instance", Maps.uniqueIndex(service.instances(), Service.Instance::name));
    }
    map.forbid("'attribute' chooses the instance", "instance");
    Map<String, Service.Instance> firstWith = new HashMap<>();
    for (Service.Instance instance : service.instances()) {
      instance.attributes().forEach(attribute -> firstWith.putIfAbsent(attribute, instance));
    }
    return map.get("attribute").lookup("attribute", firstWith);
  }

  private void reserve(Service service, Service.Instance instance, User user, Value at) {
    User first = users.putIfAbsent(List.of(service.name(), instance.number()), user);
    if (first != null && (first.exclusive() || user.exclusive())) {
      at.error(
          "policy "
              + first.policy()
              + " on line "
              + first.line()
              + " also prefers instance "
              + instance.name()
              + ", so it cannot be exclusive; choose another instance, or share it");
    }
  }

  private boolean apply(
      Service service,
      Affinity affinity,
      PathReader paths,
      Value at,
      Map<Segment, Segment> changes) {
    boolean used = false;
    for (Segment segment : paths.lists().flatMap(list -> list.segments().stream()).toList()) {
      Sid sid =
          segment instanceof Segment.Srv6 srv6 ? topology.sidAt(srv6.address()).orElse(null) : null;
      if (sid != null
          && sid.behavior() instanceof Proxy proxy
          && proxy.service().equals(service.name())) {
        used = true;
        if (sid.argumentBits() < Affinity.BITS) {
          at.error(
              "the choice travels in the argument of SID "
                  + sid.name()
                  + ", which needs "
                  + Affinity.BITS
                  + " bits; write that SID as a /112");
        } else {
          changes.put(segment, new Segment.Srv6(sid.withArgument(affinity.argument())));
        }
      }
    }
    return used;
  }
}
