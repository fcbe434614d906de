package dev.segue.verifier.internal.flows;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/**
 * The services that a policy's traffic must pass: those of its best candidate path, also behind
 * binding SIDs and in static caches. A backup may stand in for a service, and so may any other
 * service of the policy, one for one, since a backup path may have a firewall of its own.
 */
public final class ServiceChain {
  /** Lists behind binding SIDs multiply, so only this many of their combinations are kept. */
  private static final int MAX_VARIANTS = 256;

  /**
   * @param servedBy the service and its backups
   */
  private record Step(String service, Set<String> servedBy, boolean bypassed) {}

  private final Network network;
  private final Map<Ip6Address, String> srAwareHosts;
  private final Set<String> everyService = new HashSet<>();
  private final Map<List<Object>, Set<List<Step>>> known = new HashMap<>();
  private final Set<List<Step>> variants = new LinkedHashSet<>();

  private ServiceChain(
      Network network, Map<Ip6Address, String> srAwareHosts, Policy policy, Payload payload) {
    this.network = network;
    this.srAwareHosts = srAwareHosts;
    variants.addAll(variantsOf(policy, payload));
    variants.removeIf(steps -> steps.stream().allMatch(Step::bypassed));
  }

  /**
   * Makes each policy's chain, for one type of payload, when it is first asked for. Thread-safe.
   */
  public static BiFunction<Policy, Payload, ServiceChain> cached(Network network) {
    Map<Ip6Address, String> hosts = new HashMap<>();
    network
        .hosts()
        .values()
        .forEach(host -> host.sids().values().forEach(sid -> hosts.put(sid, host.name())));
    Map<List<Object>, ServiceChain> chains = new ConcurrentHashMap<>();
    return (policy, payload) ->
        chains.computeIfAbsent(
            List.of(policy.name(), payload),
            key -> new ServiceChain(network, hosts, policy, payload));
  }

  /** A service that has no bypass, and that a packet which entered only these has gone around. */
  public Optional<String> skipped(Collection<String> entered) {
    for (List<Step> steps : variants) {
      List<String> missing = new ArrayList<>();
      Set<String> spare = new HashSet<>(entered);
      spare.retainAll(everyService);
      for (Step step : steps) {
        spare.removeAll(step.servedBy);
        if (!step.bypassed && Collections.disjoint(step.servedBy, entered)) {
          missing.add(step.service);
        }
      }
      if (missing.size() > spare.size()) {
        return Optional.of(missing.get(0));
      }
    }
    return Optional.empty();
  }

  /** The steps of each list of the best path. The other paths only add to {@link #everyService}. */
  private Set<List<Step>> variantsOf(Policy policy, Payload payload) {
    // A static cache can lead back into a policy that is still being looked into.
    Set<List<Step>> found = known.putIfAbsent(List.of(policy.name(), payload), Set.of(List.of()));
    if (found != null) {
      return found;
    }
    Set<List<Step>> best = new LinkedHashSet<>();
    for (CandidatePath path : Lists.reverse(policy.candidatePaths())) {
      best.clear();
      for (SegmentList list : path.lists()) {
        best.addAll(
            policy.dataPlane() == Policy.DataPlane.SRV6
                ? variantsOf(list, payload)
                : Set.of(List.of()));
      }
    }
    known.put(List.of(policy.name(), payload), best);
    return best;
  }

  private Set<List<Step>> variantsOf(SegmentList list, Payload payload) {
    // A static cache may add segments to the list, but must not take its services away.
    Set<Segment> segments = new LinkedHashSet<>(list.segments());
    segments.addAll(Itinerary.of(network, list.segments(), payload));
    Set<List<Step>> soFar = Set.of(List.of());
    for (Ip6Address address : Segment.addresses(List.copyOf(segments))) {
      soFar =
          Sets.cartesianProduct(soFar, variantsAt(address)).stream()
              .limit(MAX_VARIANTS)
              .<List<Step>>map(parts -> ImmutableSet.copyOf(Iterables.concat(parts)).asList())
              .collect(toImmutableSet());
    }
    return soFar;
  }

  private Set<List<Step>> variantsAt(Ip6Address address) {
    List<Sid> owners = network.sidsAt(address);
    Optional<Behavior.Binding> binding =
        owners.stream().findFirst().flatMap(sid -> Behaviors.binding(sid.behavior()));
    if (binding.isPresent()) {
      return variantsOf(network.policy(binding.get().policy()), Payload.IPV6);
    }
    Set<String> servedBy = new LinkedHashSet<>();
    Optional.ofNullable(srAwareHosts.get(address)).ifPresent(servedBy::add);
    boolean bypassed = addServices(owners, servedBy);
    everyService.addAll(servedBy);
    return Set.of(
        servedBy.isEmpty()
            ? List.of()
            : List.of(new Step(servedBy.iterator().next(), servedBy, bypassed)));
  }

  /**
   * Adds the services of these proxies and of their backups, and says whether any lists a bypass.
   */
  private boolean addServices(List<Sid> sids, Set<String> services) {
    boolean bypassed = false;
    for (Sid sid : sids) {
      if (sid.behavior() instanceof Proxy proxy) {
        services.add(proxy.service());
        bypassed |= proxy.protection().contains(new Protection.Bypass());
        for (Protection.Backup backup :
            Iterables.filter(proxy.protection(), Protection.Backup.class)) {
          bypassed |= addServices(network.sidsAt(backup.sid()), services);
        }
      }
    }
    return bypassed;
  }
}
