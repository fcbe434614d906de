package dev.segue.mapping.file;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Checks that each segment list can carry the traffic that is steered into it. */
final class ListChecks {
  private final Scope scope;
  private final Network network;
  private final AddressChecks addresses;

  ListChecks(Scope scope, Network network, AddressChecks addresses) {
    this.scope = scope;
    this.network = network;
    this.addresses = addresses;
  }

  void check(List<PolicySource> policies) {
    for (PolicySource source : policies) {
      Policy policy = source.policy();
      source.forEachList(
          (list, map) -> {
            Value reverse = map.get("reverse-segments");
            if (policy.dataPlane() == Policy.DataPlane.MPLS) {
              checkLabels(Optional.of(policy.headend()), list.segments(), map.get("segments"));
              if (reverse.isPresent()) {
                checkLabels(policy.endpoint().node(), list.reverseSegments(), reverse);
              }
              checkDepth(source, list, map.get("segments"));
            } else {
              checkSids(list.segments(), map.get("segments"));
              if (reverse.isPresent()) {
                checkSids(list.reverseSegments(), reverse);
              }
              checkLength(policy, list, map.get("segments"));
              checkEnd(source, list, map.get("segments"));
            }
          });
    }
  }

  private void checkLabels(Optional<String> start, List<Segment> segments, Value written) {
    List<Value> items = written.list();
    Optional<String> at = start;
    for (int i = 0; i < segments.size() && at.isPresent(); i++) {
      int value = ((Segment.Mpls) segments.get(i)).label();
      Label named = scope.labels.get(items.get(i).text().orElseThrow());
      Optional<Label> meant = network.labelAt(at.get(), value);
      if (named != null
          && !meant.equals(Optional.of(named))
          && network.nodes().containsKey(named.node())) {
        items
            .get(i)
            .error(
                named.name()
                    + " is a label of node "
                    + named.node()
                    + ", but the packet is at node "
                    + at.get()
                    + " here; put a label that leads there before it");
        return;
      } else if (meant.isEmpty()) {
        items
            .get(i)
            .warn("node " + at.get() + " has no label " + value + ", so it will drop the packet");
      } else {
        scope.needs(at.get(), TargetProfile.Feature.MPLS, items.get(i));
      }
      at = network.nodeAfter(at.get(), segments.get(i));
    }
  }

  private void checkDepth(PolicySource source, SegmentList list, Value at) {
    Policy policy = source.policy();
    int depth = list.segments().size() + (hasServiceSid(policy) ? 1 : 0);
    scope.within(
        policy.headend(), depth, scope.profile(policy.headend()).maxPushedLabels(), "labels", at);
  }

  private static boolean hasServiceSid(Policy policy) {
    return policy.steering().stream().anyMatch(rule -> rule.serviceSid().isPresent());
  }

  private void checkSids(List<Segment> segments, Value written) {
    List<Value> items = written.list();
    for (int i = 0; i < segments.size(); i++) {
      Ip6Address address = ((Segment.Srv6) segments.get(i)).address();
      if (i < segments.size() - 1 && mustBeLast(network, address).isPresent()) {
        items
            .get(i)
            .error(
                mustBeLast(network, address).get()
                    + " cannot have segments after it; move it to the end, or write an End SID");
      } else if (!addresses.reaches(address)) {
        items.get(i).warn("no node or host has " + address + ", and no route leads to it");
      }
      checkArgument(address, items.get(i));
    }
  }

  /** The subject of a sentence about a segment that nothing can follow. */
  static Optional<String> mustBeLast(Network network, Ip6Address address) {
    return network
        .nodeAt(address)
        .map(node -> "the address of node " + node.name())
        .or(
            () ->
                network
                    .sidAt(address)
                    .filter(sid -> sid.behavior().decapsulates())
                    .map(sid -> sid.name() + " is " + sid.behavior().name() + ", which"));
  }

  private void checkArgument(Ip6Address address, Value at) {
    for (Sid sid : network.sidsAt(address)) {
      if (address.equals(sid.address())) {
        return;
      } else if (sid.behavior() instanceof Behavior.Binding binding
          && binding.relay().isPresent()) {
        at.error(
            "the argument of relay SID " + sid.name() + " must be 0 in a list; write its name");
      } else if (sid.behavior() instanceof Proxy proxy) {
        int instances = network.service(proxy.service()).instances().size();
        Optional<Affinity> affinity = Affinity.ofArgument(address.low() ^ sid.address().low());
        if (affinity.isEmpty()
            || affinity.get().instance() > instances
            || sid.argumentBits() < Affinity.BITS) {
          at.error(
              "this argument of SID "
                  + sid.name()
                  + " names no instance of service "
                  + proxy.service()
                  + "; write the SID's name, and an 'affinity'");
        }
      }
    }
  }

  private void checkLength(Policy policy, SegmentList list, Value at) {
    List<Ip6Address> segments = Segment.addresses(list.segments());
    int entries =
        (policy.compressed() ? network.compress(segments) : segments).size()
            + (hasServiceSid(policy) ? 1 : 0)
            - (policy.reduced() ? 1 : 0);
    String headend = policy.headend();
    if (scope.within(
        headend, entries, scope.profile(headend).maxPushedSegments(), "SRH entries", at)) {
      List<Ip6Address> readers = new ArrayList<>(segments);
      policy
          .steering()
          .forEach(
              rule ->
                  rule.serviceSid().ifPresent(sid -> readers.add(((Segment.Srv6) sid).address())));
      scope.readable(network, readers, entries, "SRH entries", at);
      for (Sid sid : proxies(network, segments)) {
        if (((Proxy) sid.behavior()).learns()) {
          scope.within(
              sid.node(),
              entries,
              scope.profile(sid.node()).maxCachedSegments(),
              "SRH entries for " + sid.name() + " to cache",
              at);
        }
        scope.readable(network, List.of(sid.address()), entries, "SRH entries", at);
      }
    }
  }

  /** The proxy SIDs that may serve a list's packets: its own, and their backups. */
  static List<Sid> proxies(Network network, List<Ip6Address> segments) {
    List<Sid> proxies = new ArrayList<>();
    for (Ip6Address address : segments) {
      for (Sid sid : network.sidsAt(address)) {
        if (sid.behavior() instanceof Proxy proxy) {
          proxies.add(sid);
          for (Protection.Backup backup :
              Iterables.filter(proxy.protection(), Protection.Backup.class)) {
            network.sidsAt(backup.sid()).stream()
                .filter(each -> each.behavior() instanceof Proxy)
                .forEach(proxies::add);
          }
        }
      }
    }
    return proxies;
  }

  static <T> T last(List<T> list) {
    return list.get(list.size() - 1);
  }

  /** Nothing can follow a list that ends its own tunnel. */
  private void checkEnd(PolicySource source, SegmentList list, Value written) {
    if (mustBeLast(network, ((Segment.Srv6) last(list.segments())).address()).isEmpty()) {
      return;
    }
    for (Mapping rule : source.steering()) {
      if (rule.has("service-sid")) {
        rule.get("service-sid")
            .error(
                "a list of this policy already ends its tunnel, on line "
                    + written.line()
                    + "; remove that last segment or this service SID");
      }
    }
  }
}
