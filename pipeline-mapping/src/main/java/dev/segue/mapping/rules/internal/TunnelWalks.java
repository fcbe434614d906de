package dev.segue.mapping.rules.internal;

import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.mapping.routing.Destination;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Ip6Packet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Follows steered packets through their tunnel, with every link and service up. */
final class TunnelWalks {
  /** What becomes of the packet inside a tunnel. */
  sealed interface Outcome {}

  /** It is looked up in a table of a node. */
  record Routed(String node, Vrf vrf) implements Outcome {}

  /** It is sent to a host without a lookup. */
  record Handed(Host host) implements Outcome {}

  /** It is dropped, and {@code why} is a whole warning. */
  record Dropped(String why) implements Outcome {}

  /** It leaves the known nodes, or meets a fault that another check reports. */
  record Unknown() implements Outcome {}

  /**
   * Where the flows of a list go.
   *
   * @param overheads for each step of an SRv6 list, the most that the headers add to the payload
   */
  record Walk(Set<Outcome> outcomes, Map<ForwardingPaths.Step, Integer> overheads) {
    private Walk() {
      this(new LinkedHashSet<>(), new LinkedHashMap<>());
    }
  }

  /**
   * An MTU counts the Ethernet header of a tunneled frame, but not that of the link's own frame.
   */
  static final int ETHERNET_HEADER = 14;

  /**
   * A packet nested deeper than this is too large for any link, or is in a loop of static caches.
   */
  private static final int DEEPEST = 64;

  /** The place of a packet that has left the network's nodes. */
  private static final String OUTSIDE = "";

  private final Network network;
  private final ForwardingPaths paths;
  private final ConnectedComponents components;
  private final Map<List<Object>, Walk> bound = new HashMap<>();
  private final Set<Ip6Address> hostSids = new HashSet<>();
  private int depth;

  TunnelWalks(Network network, ForwardingPaths paths, ConnectedComponents components) {
    this.network = network;
    this.paths = paths;
    this.components = components;
    network.hosts().values().forEach(host -> hostSids.addAll(host.sids().values()));
  }

  Walk of(Policy policy, SegmentList list, Steering rule) {
    Payload payload = new Inflow(policy.name(), Optional.of(rule)).payload();
    Walk walk = new Walk();
    follow(policy, list, rule.serviceSid(), policy.reduced(), payload, walk);
    return walk;
  }

  private void follow(
      Policy policy,
      SegmentList list,
      Optional<Segment> service,
      boolean reduced,
      Payload payload,
      Walk walk) {
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      followLabels(policy.headend(), list.segments(), service, walk);
      return;
    }
    List<Ip6Address> written = Segment.addresses(list.segments());
    List<Ip6Address> path =
        new ArrayList<>(policy.compressed() ? network.compress(written) : written);
    path.addAll(Segment.addresses(service.stream().toList()));
    int overhead = overhead(path.size() - (reduced ? 1 : 0));
    new Srv6Walk(payload, walk).follow(Set.of(policy.headend()), path, overhead);
  }

  private static int overhead(int entries) {
    return Ip6Packet.HEADER_LENGTH + (entries == 0 ? 0 : 8 + Ip6Address.BYTES * entries);
  }

  /** Every list of the policy behind a binding SID or label. */
  private Walk ofBound(String name, boolean reduced) {
    List<Object> key = List.of(name, reduced);
    Walk known = bound.get(key);
    if (known != null) {
      return known;
    }
    Walk walk = new Walk();
    Policy policy = network.policy(name);
    deeper(
        walk,
        () ->
            policy
                .lists()
                .forEach(
                    list -> follow(policy, list, Optional.empty(), reduced, Payload.IPV6, walk)));
    bound.put(key, walk);
    return walk;
  }

  private void deeper(Walk walk, Runnable step) {
    if (depth == DEEPEST) {
      walk.outcomes.add(new Unknown());
      return;
    }
    depth++;
    step.run();
    depth--;
  }

  private Outcome across(Port port) {
    return network
        .peer(port)
        .map(
            peer ->
                Cases.<Outcome>match(
                    peer,
                    link -> new Routed(link.port().node(), Vrf.GLOBAL),
                    host -> new Handed(host.host()),
                    service -> new Unknown()))
        .orElse(new Unknown());
  }

  private static Dropped cutOff(String from, String to) {
    return new Dropped(
        "steered traffic cannot get from node " + from + " to node " + to + "; add a link");
  }

  private void followLabels(
      String headend, List<Segment> list, Optional<Segment> service, Walk walk) {
    List<Integer> labels = new ArrayList<>(Segment.labels(list));
    labels.addAll(Segment.labels(service.stream().toList()));
    Set<Outcome> places = Set.of(new Routed(headend, Vrf.GLOBAL));
    for (int i = 0; i < labels.size(); i++) {
      Set<Outcome> next = new LinkedHashSet<>();
      int label = labels.get(i);
      boolean isServiceLabel = i == list.size();
      for (Outcome place : places) {
        next.addAll(
            OutcomeCases.<Set<Outcome>>match(
                place,
                routed -> pop(routed.node(), label, isServiceLabel),
                handed -> Set.of(new Unknown()),
                Set::of,
                Set::of));
      }
      places = next;
    }
    walk.outcomes.addAll(places);
  }

  private Set<Outcome> pop(String node, int value, boolean isService) {
    Label label = network.labelAt(node, value).orElse(null);
    if (label == null) {
      if (value == 0
          || value == 2
          || network.pathSegments(node).contains(new Segment.Mpls(value))) {
        return Set.of(new Routed(node, Vrf.GLOBAL));
      }
      return Set.of(
          isService
              ? new Dropped(
                  "steered traffic ends at node %s, which has no label %s; end the list at the node that has it"
                      .formatted(node, value))
              : new Unknown());
    }
    return Cases.match(
        label.action(),
        adjacency -> Set.of(across(new Port(node, adjacency.port()))),
        toNode -> Set.of(reach(node, label.node(), Vrf.GLOBAL)),
        binding -> ofBound(binding.policy(), false).outcomes,
        toVrf -> Set.of(reach(node, label.node(), toVrf.vrf())));
  }

  private Outcome reach(String from, String to, Vrf vrf) {
    return components.joins(from, to) ? new Routed(to, vrf) : cutOff(from, to);
  }

  /** One IPv6 header, from where it is put on to where it is taken off. */
  private final class Srv6Walk {
    private final Payload payload;
    private final Walk walk;

    Srv6Walk(Payload payload, Walk walk) {
      this.payload = payload;
      this.walk = walk;
    }

    void follow(Set<String> start, List<Ip6Address> path, int headers) {
      Deque<Ip6Address> rest = new ArrayDeque<>(path);
      Set<String> places = start;
      int overhead = headers;
      while (!rest.isEmpty() && !places.isEmpty()) {
        Ip6Address address = rest.remove();
        Set<String> reached = new LinkedHashSet<>();
        for (String place : places) {
          reached.addAll(travel(place, address, overhead));
        }
        Optional<Ip6Address> shifted = Segments.shift(network, address);
        boolean psp =
            network.sidAt(address).filter(sid -> sid.behavior().flavors().psp()).isPresent();
        if (shifted.isEmpty() && psp && rest.size() == 1) {
          overhead = overhead(0);
        }
        shifted.ifPresent(rest::addFirst);
        places = new LinkedHashSet<>();
        for (String node : reached) {
          Sid sid =
              network.nodeAt(address).isPresent()
                  ? null
                  : network.sidAt(node, address).orElse(null);
          if (sid != null) {
            places.addAll(execute(sid, rest.peek(), overhead));
          } else if (rest.isEmpty()) {
            walk.outcomes.add(endAtAddress(node, address));
          } else {
            // A host or a router behind this node has the segment.
            places.add(hostSids.contains(address) ? node : OUTSIDE);
          }
        }
      }
    }

    /** The nodes that the address leads to. */
    private Set<String> travel(String from, Ip6Address address, int overhead) {
      Destination to = paths.destination(address).orElse(null);
      if (to == null) {
        return Set.of(OUTSIDE);
      }
      if (from.equals(OUTSIDE)) {
        return to.active();
      }
      Set<String> owners = new LinkedHashSet<>(paths.nearest(from, to));
      owners.removeIf(owner -> !components.joins(from, owner));
      if (owners.isEmpty()) {
        walk.outcomes.add(cutOff(from, to.active().stream().findFirst().orElse(from)));
      }
      owners.forEach(
          owner -> note(new ForwardingPaths.Step(from, owner, Optional.empty()), overhead));
      return Collections.unmodifiableSet(owners);
    }

    private Outcome endAtAddress(String node, Ip6Address address) {
      if (network.nodeAt(address).isEmpty()) {
        return new Unknown();
      }
      return payload == Payload.ETHERNET
          ? dropped("the address of node " + node + ", which")
          : new Routed(node, Vrf.GLOBAL);
    }

    private Dropped dropped(String where) {
      return new Dropped(
          "steered %s traffic ends at %s drops it; end with a SID that decapsulates it"
              .formatted(Words.spelling(payload), where));
    }

    /** Returns the nodes that route the packet on to {@code next}. */
    private Set<String> execute(Sid sid, @Nullable Ip6Address next, int overhead) {
      Behavior behavior = sid.behavior();
      if (behavior instanceof Proxy proxy && !serve(sid, proxy, overhead)) {
        return Set.of();
      } else if (next == null) {
        walk.outcomes.add(decapsulate(sid));
        return Set.of();
      }
      Set<Outcome> routed = Set.of(new Routed(sid.node(), Vrf.GLOBAL));
      Set<Outcome> after =
          Cases.match(
              behavior,
              end -> routed,
              endX -> Set.of(send(sid.node(), endX.port(), overhead)),
              endT -> Set.of(new Routed(sid.node(), endT.vrf())),
              endDt -> routed,
              endDx -> routed,
              binding -> enter(binding, overhead),
              proxy -> routed);
      Set<String> nodes = new LinkedHashSet<>();
      for (Outcome outcome : after) {
        OutcomeCases.<Optional<String>>match(
                outcome,
                at -> lookUp(sid, at, next),
                handed -> Optional.of(OUTSIDE),
                this::lose,
                unknown -> Optional.of(OUTSIDE))
            .ifPresent(nodes::add);
      }
      return nodes;
    }

    /** Where the packet is once a node has looked the next segment up, or empty if it is lost. */
    private Optional<String> lookUp(Sid sid, Routed at, Ip6Address next) {
      if (at.vrf().isGlobal()) {
        return Optional.of(at.node());
      } else if (paths.attached(at.node(), at.vrf()).covering(next.hostPrefix()).isPresent()) {
        return Optional.of(OUTSIDE);
      }
      return lose(
          new Dropped(
              "after %s, node %s looks the next segment up in VRF %s, which has no route to it; use a SID of the global table"
                  .formatted(sid.name(), at.node(), at.vrf().name())));
    }

    private Optional<String> lose(Dropped dropped) {
      walk.outcomes.add(dropped);
      return Optional.empty();
    }

    private Set<Outcome> enter(Behavior.Binding binding, int overhead) {
      Walk inner = ofBound(binding.policy(), binding.reduced());
      inner.overheads.forEach((step, more) -> note(step, overhead + more));
      return inner.outcomes;
    }

    /** Returns whether the packet comes back under the header that it had. */
    private boolean serve(Sid sid, Proxy proxy, int overhead) {
      if (!Itinerary.serves(proxy, payload)) {
        return true;
      }
      network
          .service(proxy.service())
          .attachments()
          .filter(each -> each.node().equals(sid.node()))
          .forEach(
              each ->
                  send(
                      sid.node(),
                      each.out().number(),
                      proxy.inner().isEmpty() ? overhead : decapsulatedOverhead()));
      if (proxy.nat()) {
        walk.outcomes.add(new Unknown());
      }
      proxy
          .cache()
          .ifPresent(
              cache ->
                  deeper(
                      walk,
                      () ->
                          follow(
                              Set.of(sid.node()),
                              Itinerary.onward(cache),
                              overhead(cache.segments().size()))));
      return !proxy.nat() && proxy.cache().isEmpty();
    }

    private Outcome decapsulate(Sid sid) {
      Behavior behavior = sid.behavior();
      if (behavior instanceof Proxy proxy && !Itinerary.serves(proxy, payload)) {
        return new Unknown();
      } else if (!takes(behavior)) {
        return dropped(sid.name() + ", and an " + behavior.name());
      }
      return Behaviors.crossConnect(behavior)
          .map(Behavior.EndDx::port)
          .or(() -> Behaviors.adjacencyPort(behavior))
          .map(port -> send(sid.node(), port, decapsulatedOverhead()))
          .orElseGet(() -> new Routed(sid.node(), Behaviors.innerVrf(behavior).orElseThrow()));
    }

    /** Whether the behavior, as the last segment, decapsulates this payload. */
    private boolean takes(Behavior behavior) {
      boolean byUsd = behavior.flavors().usd() && payload != Payload.ETHERNET;
      return Cases.match(
          behavior,
          end -> byUsd,
          endX -> byUsd,
          endT -> byUsd,
          endDt -> payload == Payload.IPV4 ? endDt.ipv4() : payload == Payload.IPV6 && endDt.ipv6(),
          endDx -> endDx.payload() == payload,
          binding -> false,
          proxy -> false);
    }

    private int decapsulatedOverhead() {
      return payload == Payload.ETHERNET ? -ETHERNET_HEADER : 0;
    }

    private Outcome send(String node, int number, int overhead) {
      Port port = new Port(node, number);
      note(new ForwardingPaths.Step(node, node, Optional.of(port)), overhead);
      return across(port);
    }

    private void note(ForwardingPaths.Step step, int overhead) {
      walk.overheads.merge(step, overhead, Math::max);
    }
  }
}
