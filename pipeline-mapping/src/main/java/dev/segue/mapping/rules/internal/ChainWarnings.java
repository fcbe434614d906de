package dev.segue.mapping.rules.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Warns of traffic that a service chain drops, sends the wrong way or does not serve. */
final class ChainWarnings {
  private record Onward(Inflow inflow, List<Ip6Address> segments) {}

  private final Network network;
  private final DraftSource source;
  private final CacheOwners owners;
  private final Map<Inflow, ProblemSite> sites = new LinkedHashMap<>();
  private final Map<Ip6Address, Onward> learned = new HashMap<>();
  private final Set<List<Object>> unservedPayloads = new HashSet<>();

  ChainWarnings(Network network, DraftSource source) {
    this.network = network;
    this.source = source;
    owners = CacheOwners.of(network);
  }

  void check(List<Policy> policies, List<Sid> sids) {
    if (network.services().isEmpty()) {
      return;
    }
    findSites(policies, sids);
    owners.conflicts().forEach(conflict -> warnOfConflict(conflict, sids));
    checkOwnerless(sids);
    for (Policy policy : policies) {
      if (policy.dataPlane() == Policy.DataPlane.SRV6) {
        List<Inflow> inflows = Inflow.of(network, policy);
        ModelSite.forEachList(
            source,
            policy,
            (list, at) -> {
              checkOnward(policy, inflows, list, at);
              inflows.forEach(inflow -> checkPayload(inflow, list));
            });
      }
    }
  }

  private void findSites(List<Policy> policies, List<Sid> sids) {
    Map<String, ProblemSite> bindings = new HashMap<>();
    for (Sid sid : sids) {
      Behaviors.binding(sid.behavior())
          .ifPresent(
              binding ->
                  bindings.putIfAbsent(
                      binding.policy(), ModelSite.of(source, sid).field("policy")));
    }
    for (Policy policy : policies) {
      List<Inflow> inflows = Inflow.of(network, policy);
      for (int i = 0; i < inflows.size(); i++) {
        Inflow inflow = inflows.get(i);
        ProblemSite site =
            inflow.rule().isEmpty()
                ? bindings.get(inflow.policy())
                : SteeringChecks.matchOf(
                    inflow.rule().get(),
                    ModelSite.of(source, policy).item(Place.Kind.STEERING_RULE, i));
        if (site != null) {
          sites.put(inflow, site);
        }
      }
    }
  }

  private ProblemSite siteOf(Inflow inflow) {
    return requireNonNull(sites.get(inflow));
  }

  private String describe(Inflow inflow) {
    return (inflow.rule().isPresent() ? "the rule " : "the binding SID ")
        + siteOf(inflow).reference();
  }

  private void warnOfConflict(CacheOwners.Conflict conflict, List<Sid> sids) {
    String rival =
        conflict
            .rival()
            .map(inflow -> " for " + describe(inflow))
            .or(
                () ->
                    sids.stream()
                        .filter(each -> each.name().equals(conflict.subject()))
                        .findFirst()
                        .map(each -> " " + ModelSite.of(source, each).field("cache").reference()))
            .orElse("");
    String outcome =
        switch (conflict.loss()) {
          case TRAFFIC -> "its traffic is dropped when it would pass there";
          case INSTANCE -> "its traffic never uses that instance";
          case BACKUP -> "its traffic never uses that backup";
          case CACHING -> "packets that the service itself makes are dropped";
        };
    siteOf(conflict.loser())
        .warn(
            "%s leads to %s, but %s has one cache, which leads to %s%s, so %s; give each a service of its own, on another port or VLAN"
                .formatted(
                    describe(conflict.loser()),
                    conflict.wanted(),
                    conflict.subject(),
                    conflict.owner(),
                    rival,
                    outcome));
  }

  /**
   * Only a steering rule ties a cache to one VRF. Trusted hosts could send it any VRF's traffic.
   */
  private void checkOwnerless(List<Sid> sids) {
    if (network.hosts().values().stream().noneMatch(Host::trusted)
        || sids.stream()
                .flatMap(each -> Behaviors.innerVrf(each.behavior()).stream())
                .distinct()
                .count()
            < 2) {
      return;
    }
    for (Sid sid : sids) {
      if (sid.behavior() instanceof Proxy proxy
          && proxy.learns()
          && !proxy.isBackup()
          && !sid.standby()
          && !proxy.inner().equals(Optional.of(Payload.ETHERNET))
          && network.service(proxy.service()).attachmentsAt(sid.node()).stream()
              .noneMatch(owners.cacheVrfs()::containsKey)) {
        ModelSite.of(source, sid)
            .field("service")
            .warn(
                "no steering rule passes "
                    + sid.name()
                    + ", so nothing keeps its cache to one VRF; let trusted hosts send it only one VRF's traffic, or write an End.AS");
      }
    }
  }

  /** A proxy sends every returning packet one way, whichever list brought it. */
  private void checkOnward(
      Policy policy, List<Inflow> inflows, SegmentList list, ModelSite atList) {
    List<Inflow> all =
        inflows.isEmpty() ? List.of(new Inflow(policy.name(), Optional.empty())) : inflows;
    for (Inflow inflow : all) {
      List<Ip6Address> header = inflow.header(list);
      for (int i = 0; i < list.segments().size() && owners.bar(inflow, list).isEmpty(); i++) {
        Sid sid = network.sidAt(header.get(i)).orElse(null);
        if (sid != null
            && sid.behavior() instanceof Proxy proxy
            && (inflows.isEmpty() || Itinerary.serves(proxy, inflow.payload()))) {
          Onward onward = new Onward(inflow, header.subList(i + 1, header.size()));
          String problem = mismatch(sid.name(), proxy, header.get(i), onward);
          ProblemSite at = atList.item(Place.Kind.SEGMENT, i);
          if (!problem.isEmpty() && at.isFirst("the way on after a proxy")) {
            at.warn(problem);
          }
        }
      }
    }
  }

  /** How the proxy sends packets on otherwise than the list says, or "" if it does not. */
  private String mismatch(String sid, Proxy proxy, Ip6Address address, Onward onward) {
    if (proxy.cache().isPresent()) {
      return Collections.indexOfSubList(Itinerary.onward(proxy.cache().get()), onward.segments())
              == 0
          ? ""
          : "after " + sid + " packets follow its cache, which differs from the rest of this list";
    }
    Onward first = learned.computeIfAbsent(address, unused -> onward);
    if (proxy.kind() != Proxy.Kind.DYNAMIC || first.segments().equals(onward.segments())) {
      return "";
    }
    String advice = ", which caches only the last packet's; give each its own SID and service";
    if (!first.inflow().policy().equals(onward.inflow().policy())) {
      return "policy " + first.inflow().policy() + " goes on another way after " + sid + advice;
    }
    // A policy's own lists are alternatives, which all end at its rules' service SIDs.
    return serviceSid(first).equals(serviceSid(onward))
        ? ""
        : "%s and %s have different service SIDs after %s%s"
            .formatted(describe(first.inflow()), describe(onward.inflow()), sid, advice);
  }

  private static Optional<Segment> serviceSid(Onward onward) {
    return onward.inflow().rule().flatMap(Steering::serviceSid);
  }

  /** The draft lets a payload of another type pass the proxy, and so go around a firewall. */
  private void checkPayload(Inflow inflow, SegmentList list) {
    Payload payload = inflow.payload();
    List<Segment> visited = Itinerary.of(network, inflow.segments(list), payload);
    for (Segment segment : visited) {
      Proxy proxy = Itinerary.proxyAt(network, segment).orElse(null);
      if (proxy == null || Itinerary.serves(proxy, payload)) {
        continue;
      }
      String sid = network.sidAt(((Segment.Srv6) segment).address()).orElseThrow().name();
      if (unservedPayloads.add(List.of(inflow.policy(), payload, sid))) {
        String type = Words.spelling(payload);
        siteOf(inflow)
            .warn(
                "%s %s, since %s takes only %s; %s"
                    .formatted(
                        inflow.rule().isPresent()
                            ? "this " + type + " traffic"
                            : "what enters this binding SID is carried as ipv6, and",
                        segment.equals(Iterables.getLast(visited))
                            ? "is dropped before " + proxy.service()
                            : "goes around " + proxy.service(),
                        sid,
                        Words.spelling(proxy.inner().orElseThrow()),
                        "give it a policy of its own, through a proxy with 'inner: "
                            + type
                            + "' or an End.AM"));
      }
    }
  }
}
