package dev.segue.controller.policy;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.FallbackChain;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Reachability;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The faults of a segment list that follow from the state of links, nodes and services. */
final class ListFaults {
  /**
   * How far to look into nested binding SIDs. More tunnels than this leave no room for a payload.
   */
  private static final int MAX_DEPTH = 32;

  private final Network network;
  private final Reachability reachability;
  private final LiveState state;
  private final BoundPolicies bindings;
  private final Map<String, List<Inflow>> inflowsByPolicy = new HashMap<>();

  // What has been found in each bound policy, since many lists may lead into one.
  private final Map<String, Optional<String>> cutOffWithin = new HashMap<>();
  private final Map<String, Optional<String>> unservedWithin = new HashMap<>();
  private int depth;

  ListFaults(Network network, Reachability reachability, LiveState state, BoundPolicies bindings) {
    this.network = network;
    this.reachability = reachability;
    this.state = state;
    this.bindings = bindings;
  }

  /**
   * Why the list is invalid (RFC 9256, 5.1), or empty. For a monitored list only the first segment
   * is checked, since its BFD session covers the rest.
   */
  String unreachable(Policy policy, SegmentList list) {
    return policy.bfd().isPresent()
        ? firstUnreachable(policy.headend(), list.segments().subList(0, 1)).orElse("")
        : cutOff(policy, list).orElse("");
  }

  Obstacle obstacle(Policy policy, SegmentList list) {
    if (policy.dataPlane() != Policy.DataPlane.SRV6) {
      return Obstacle.NONE;
    }
    List<Inflow> inflows = inflowsOf(policy);
    Obstacle inChain =
        network.services().isEmpty() ? Obstacle.NONE : inChain(policy, list, inflows);
    return inChain.equals(Obstacle.NONE) ? afterList(policy.headend(), inflows) : inChain;
  }

  /**
   * A service SID need not be on the node that the probes reach, nor all rules' on the same one.
   */
  private Obstacle afterList(String headend, List<Inflow> inflows) {
    return inflows.stream()
        .flatMap(inflow -> inflow.rule().flatMap(Steering::serviceSid).stream())
        .distinct()
        .map(sid -> network.sidsAt(((Segment.Srv6) sid).address()))
        .filter(owners -> !owners.isEmpty())
        .filter(
            owners -> owners.stream().noneMatch(sid -> reachability.reaches(headend, sid.node())))
        .findFirst()
        .map(
            owners ->
                new Obstacle("service SID " + owners.get(0).name() + " cannot be reached", false))
        .orElse(Obstacle.NONE);
  }

  private Obstacle inChain(Policy policy, SegmentList list, List<Inflow> inflows) {
    // If nothing is steered into the policy, check it for every kind of payload.
    List<Payload> payloads =
        inflows.isEmpty()
            ? List.of(Payload.values())
            : inflows.stream().map(Inflow::payload).distinct().toList();
    List<String> unserved =
        payloads.stream().flatMap(payload -> unserved(policy, list, payload).stream()).toList();
    if (!unserved.isEmpty()) {
      return new Obstacle(unserved.get(0), unserved.size() == payloads.size());
    }
    CacheOwners owners = CacheOwners.of(network);
    List<CacheOwners.Conflict> barred =
        inflows.stream().flatMap(inflow -> owners.bar(inflow, list).stream()).toList();
    return barred.isEmpty()
        ? Obstacle.NONE
        : new Obstacle(
            "traffic for %s is dropped, since the cache of %s leads to %s"
                .formatted(
                    barred.stream().map(each -> each.loser().describe()).collect(joining(", ")),
                    barred.get(0).subject(),
                    barred.get(0).owner()),
            barred.size() == inflows.size());
  }

  /** A list is cut off when none of its traffic gets through, whatever the service SID. */
  private Optional<String> cutOff(Policy policy, SegmentList list) {
    List<Inflow> inflows = inflowsOf(policy);
    if (inflows.isEmpty()) {
      return cutOff(policy.headend(), list.segments());
    }
    Optional<String> first = Optional.empty();
    for (Inflow inflow : inflows) {
      Optional<String> why =
          cutOff(policy.headend(), Itinerary.of(network, inflow.segments(list), inflow.payload()));
      if (why.isEmpty()) {
        return why;
      }
      first = first.or(() -> why);
    }
    return first;
  }

  private Optional<String> cutOff(String headend, List<Segment> segments) {
    return firstUnreachable(headend, segments)
        .or(() -> behindBindings(headend, segments, cutOffWithin, this::cutOffWithin));
  }

  private Optional<String> cutOffWithin(Policy bound) {
    return withoutPath(bound, list -> cutOff(bound.headend(), list.segments()))
        .or(() -> Optional.of("no path is valid").filter(why -> bindings.isInvalid(bound.name())));
  }

  private Optional<String> firstUnreachable(String headend, List<Segment> segments) {
    return reachability
        .firstUnreachable(headend, segments)
        .map(segments::indexOf)
        .map(
            place -> {
              String name = PolicyReport.names(network, headend, segments).get(place);
              return (place == 0 ? "the first segment, " + name + "," : "segment " + name)
                  + " cannot be reached";
            });
  }

  private Optional<String> unserved(Policy policy, SegmentList list, Payload payload) {
    String headend = policy.headend();
    ImmutableList<Segment> visited = Itinerary.of(network, list.segments(), payload);
    for (int i = 0; i < visited.size(); i++) {
      Segment.Srv6 segment = (Segment.Srv6) visited.get(i);
      if (Itinerary.proxyAt(network, segment)
          .filter(proxy -> Itinerary.serves(proxy, payload))
          .isPresent()) {
        for (Sid sid : owners(headend, visited, i)) {
          FallbackChain chain = FallbackChain.at(network, sid, segment.address());
          if (!CacheOwners.of(network).narrow(chain).works(state, reachability)) {
            return Optional.of(
                "%s drops the traffic, since service %s is down with no working protection"
                    .formatted(sid.name(), ((Proxy) sid.behavior()).service()));
          }
        }
      }
    }
    // A static cache can send packets by other segments than the list's, which no probe checks.
    return (visited.equals(list.segments()) ? Optional.<String>empty() : cutOff(headend, visited))
        .or(() -> behindBindings(headend, visited, unservedWithin, this::unservedWithin));
  }

  /** A bound policy that has no path at all is reported as unreachable, and not here. */
  private Optional<String> unservedWithin(Policy bound) {
    return cutOffWithin(bound).isPresent()
        ? Optional.empty()
        : withoutPath(
            bound,
            list ->
                unserved(bound, list, Payload.IPV6)
                    .or(() -> cutOff(bound.headend(), list.segments())));
  }

  /** The first fault of a policy's lists, if no candidate path has enough lists without a fault. */
  private static Optional<String> withoutPath(
      Policy policy, Function<SegmentList, Optional<String>> fault) {
    Predicate<SegmentList> sound = list -> fault.apply(list).isEmpty();
    return policy.candidatePaths().stream()
            .anyMatch(
                path ->
                    path.lists().stream().filter(sound).count() >= Math.max(1, path.minimumUp()))
        ? Optional.empty()
        : policy.lists().flatMap(list -> fault.apply(list).stream()).findFirst();
  }

  private Optional<String> behindBindings(
      String headend,
      List<Segment> segments,
      Map<String, Optional<String>> known,
      Function<Policy, Optional<String>> fault) {
    for (int i = 0; i < segments.size() && depth < MAX_DEPTH; i++) {
      for (String bound : boundAt(headend, segments, i).toList()) {
        // A static cache can lead back into a policy that is still being looked into.
        Optional<String> why = known.putIfAbsent(bound, Optional.empty());
        if (why == null) {
          depth++;
          why = fault.apply(network.policy(bound));
          depth--;
          known.put(bound, why);
        }
        if (why.isPresent()) {
          return Optional.of("in policy " + bound + ", " + why.get());
        }
      }
    }
    return Optional.empty();
  }

  private Stream<String> boundAt(String headend, List<Segment> segments, int place) {
    return Cases.match(
        segments.get(place),
        srv6 ->
            network.sidAt(srv6.address()).flatMap(ListFaults::boundPolicy).isPresent()
                ? owners(headend, segments, place).stream()
                    .map(sid -> boundPolicy(sid).orElseThrow())
                : Stream.<String>empty(),
        mpls ->
            network
                .lastNode(headend, segments.subList(0, place))
                .flatMap(node -> network.labelAt(node, mpls.label()))
                .flatMap(ListFaults::boundPolicy)
                .stream());
  }

  private static Optional<String> boundPolicy(Sid sid) {
    return Behaviors.binding(sid.behavior()).map(Behavior.Binding::policy);
  }

  private static Optional<String> boundPolicy(Label label) {
    return Cases.match(
        label.action(),
        adjacency -> Optional.empty(),
        toNode -> Optional.empty(),
        binding -> Optional.of(binding.policy()),
        toVrf -> Optional.empty());
  }

  private List<Inflow> inflowsOf(Policy policy) {
    return inflowsByPolicy.computeIfAbsent(policy.name(), name -> Inflow.of(network, policy));
  }

  /** The owners of a SID that packets of the list now arrive at. */
  private List<Sid> owners(String headend, List<Segment> segments, int place) {
    List<Sid> all = network.sidsAt(((Segment.Srv6) segments.get(place)).address());
    Set<String> reached =
        reachability.arrivals(
            headend, Segment.addresses(segments.subList(0, place)), Destination.ofOwners(all));
    return all.stream().filter(sid -> reached.contains(sid.node())).toList();
  }
}
