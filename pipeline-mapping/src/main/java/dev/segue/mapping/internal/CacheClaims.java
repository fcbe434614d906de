package dev.segue.mapping.internal;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableTable;
import com.google.common.collect.Iterables;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Table;
import dev.segue.mapping.internal.CacheOwners.Conflict;
import dev.segue.mapping.internal.CacheOwners.Loss;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Vrf;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Assigns each proxy cache to a tenant. Caches that carry traffic in the healthy network are
 * assigned first, and then those of second choices and backups, so that no tenant's protection
 * takes another's working path.
 */
final class CacheClaims {
  private record Claim(Tenant tenant, Optional<Inflow> by) {}

  private final Network network;
  private final Tenants tenants;
  private final List<ProxiedFlow> flows;
  private final SetMultimap<FallbackChain, Tenant> sources = HashMultimap.create();

  /** A chain cannot tell its packets apart, so it has one tenant just as a cache has. */
  private final Map<FallbackChain, Claim> chains = new LinkedHashMap<>();

  private final Map<Attachment, Claim> caches = new HashMap<>();
  private final Set<FallbackChain> unguarded = new HashSet<>();
  private final Set<Conflict> conflicts = new LinkedHashSet<>();
  private final Table<Inflow, List<Segment>, Conflict> barred = HashBasedTable.create();
  private final Map<FallbackChain, FallbackChain> narrowed = new HashMap<>();
  private final Set<Attachment> uncached = new HashSet<>();

  CacheClaims(Network network) {
    this.network = network;
    tenants = new Tenants(network);
    flows = network.services().isEmpty() ? new ArrayList<>() : ProxiedFlow.allOf(network, tenants);
    flows.forEach(flow -> flow.chains().forEach(chain -> sources.put(chain, flow.source())));
  }

  CacheOwners assign() {
    // The lowest VRF id wins a tie, since a tenant that is added later usually has a higher one.
    flows.sort(
        Comparator.comparing(this::differsFromStaticCache)
            .thenComparingInt(ProxiedFlow::rank)
            .thenComparing(flow -> flow.inflow().rule().isEmpty())
            .thenComparingInt(
                flow -> tenantOf(flow) instanceof Tenant.Table table ? table.vrf().id() : 0));
    flows.forEach(this::admit);
    Set<FallbackChain> used = new LinkedHashSet<>(chains.keySet());
    used.forEach(this::protect);
    for (Node node : network.nodes().values()) {
      for (Sid sid : node.sids()) {
        if (sid.behavior() instanceof Proxy) {
          FallbackChain.allOf(network, sid).forEach(this::adopt);
        }
      }
    }
    List.copyOf(chains.keySet()).stream()
        .filter(each -> !used.contains(each))
        .forEach(this::protect);

    ImmutableMap.Builder<FallbackChain, Vrf> vrfs = ImmutableMap.builder();
    chains.forEach(
        (chain, claim) -> {
          if (claim.tenant() instanceof Tenant.Table table && !unguarded.contains(chain)) {
            vrfs.put(chain, table.vrf());
          }
        });
    ImmutableMap.Builder<Attachment, Vrf> cacheVrfs = ImmutableMap.builder();
    caches.forEach(
        (cache, claim) -> {
          if (claim.tenant() instanceof Tenant.Table table) {
            cacheVrfs.put(cache, table.vrf());
          }
        });
    return new CacheOwners(
        ImmutableList.copyOf(conflicts),
        ImmutableTable.copyOf(barred),
        ImmutableMap.copyOf(narrowed),
        ImmutableSet.copyOf(uncached),
        vrfs.buildOrThrow(),
        cacheVrfs.buildOrThrow());
  }

  /**
   * The tenant that the flow is meant for: normally that of its last segment. A static cache
   * decides instead if it leads back to the flow's own VRF, or if the last segment names no table
   * and no other tenant passes the proxy.
   */
  private Tenant tenantOf(ProxiedFlow flow) {
    for (FallbackChain chain : flow.chains()) {
      Tenant cached = tenants.behindCache(chain.sid()).orElse(null);
      if (cached != null
          && (cached.equals(flow.source())
              || (flow.stated().isEmpty() && sources.get(chain).size() == 1))) {
        return cached;
      }
    }
    return flow.stated().orElse(flow.source());
  }

  /** A static cache that ends outside the network is compared by its last segment. */
  private boolean differsFromStaticCache(ProxiedFlow flow) {
    Ip6Address last = flow.inflow().lastSid(flow.list());
    for (FallbackChain chain : flow.chains()) {
      Proxy.StaticCache cache = chain.proxy().cache().orElse(null);
      if (cache != null
          && !tenants
              .behindCache(chain.sid())
              .map(tenantOf(flow)::equals)
              .orElse(last.equals(Iterables.getLast(cache.segments())))) {
        return true;
      }
    }
    return false;
  }

  private void admit(ProxiedFlow flow) {
    Claim claim = new Claim(tenantOf(flow), Optional.of(flow.inflow()));
    for (FallbackChain chain : flow.chains()) {
      Claim holder = holder(chain, claim).orElse(null);
      if (holder != null) {
        Conflict conflict = lose(Loss.TRAFFIC, chain.sid().name(), claim, holder).orElseThrow();
        barred.put(flow.inflow(), flow.list().segments(), conflict);
        return;
      }
    }
    for (FallbackChain chain : flow.chains()) {
      if (masquerades(chain)) {
        shareMasquerading(chain, claim);
        backupsOf(chain).forEach(backup -> shareMasquerading(backup, claim));
      } else {
        take(chain, claim);
      }
      if (!flow.stated().orElse(claim.tenant()).equals(claim.tenant())) {
        unguarded.add(chain);
        backupsOf(chain).forEach(unguarded::add);
      }
    }
  }

  /** The claim of another tenant that makes the chain unusable for this one, if any. */
  private Optional<Claim> holder(FallbackChain chain, Claim claim) {
    if (masquerades(chain)) {
      return Optional.empty();
    }
    List<Claim> holders = new ArrayList<>();
    Optional.ofNullable(chains.get(chain)).ifPresent(holders::add);
    fixed(chain).ifPresent(holders::add);
    if (chain.firstChoices().stream().noneMatch(each -> mayUse(each, claim))) {
      chain.firstChoices().forEach(each -> holders.add(caches.get(each)));
    }
    return holders.stream().filter(each -> !each.tenant().equals(claim.tenant())).findFirst();
  }

  private Optional<Claim> fixed(FallbackChain chain) {
    return tenants.behindCache(chain.sid()).map(tenant -> new Claim(tenant, Optional.empty()));
  }

  private boolean mayUse(Attachment cache, Claim claim) {
    return caches.getOrDefault(cache, claim).tenant().equals(claim.tenant());
  }

  private void take(FallbackChain chain, Claim claim) {
    chains.putIfAbsent(chain, claim);
    chain.firstChoices().forEach(each -> caches.putIfAbsent(each, claim));
  }

  /** End.AM's packets keep their own header. Only those that the service makes use the cache. */
  private void shareMasquerading(FallbackChain chain, Claim claim) {
    if (!chain.proxy().caching()) {
      return;
    }
    if (!chains.computeIfAbsent(chain, unused -> claim).tenant().equals(claim.tenant())) {
      unguarded.add(chain);
    }
    for (Attachment cache : chain.instances()) {
      Claim holder = caches.computeIfAbsent(cache, unused -> claim);
      if (!holder.tenant().equals(claim.tenant())) {
        uncached.add(cache);
        lose(Loss.CACHING, chain.sid().name(), claim, holder);
      }
    }
  }

  /**
   * A chain that no inflow takes still serves other routers, and must keep to its caches' tenant.
   */
  private void adopt(FallbackChain chain) {
    if (!masquerades(chain)) {
      fixed(chain)
          .or(
              () ->
                  chain.instances().stream()
                      .filter(caches::containsKey)
                      .map(caches::get)
                      .findFirst())
          .ifPresent(
              claim -> chains.putIfAbsent(chain, new Claim(claim.tenant(), Optional.empty())));
    }
  }

  private void protect(FallbackChain chain) {
    Claim claim = chains.get(chain);
    if (claim == null || masquerades(chain)) {
      return;
    }
    for (Attachment cache : chain.instances()) {
      Claim holder = caches.computeIfAbsent(cache, unused -> claim);
      if (!holder.tenant().equals(claim.tenant())) {
        lose(Loss.INSTANCE, cache.instance(), claim, holder);
      }
    }
    Set<FallbackChain.Handover> lost = new HashSet<>();
    for (FallbackChain.Handover backup : chain.backups()) {
      List<FallbackChain> targets = backup.targets(network);
      Claim holder =
          targets.stream().flatMap(each -> holder(each, claim).stream()).findFirst().orElse(null);
      if (holder != null) {
        lost.add(backup);
        lose(Loss.BACKUP, targets.get(0).sid().name(), claim, holder);
      } else {
        for (FallbackChain target : targets) {
          take(target, claim);
          protect(target);
        }
      }
    }
    FallbackChain rest = chain.keeping(each -> mayUse(each, claim), each -> !lost.contains(each));
    if (!rest.equals(chain)) {
      narrowed.put(chain, rest);
    }
  }

  private Stream<FallbackChain> backupsOf(FallbackChain chain) {
    return chain.backups().stream().flatMap(backup -> backup.targets(network).stream());
  }

  private static boolean masquerades(FallbackChain chain) {
    return chain.proxy().kind() == Proxy.Kind.MASQUERADING;
  }

  private Optional<Conflict> lose(Loss loss, String subject, Claim loser, Claim holder) {
    Optional<Conflict> conflict =
        loser
            .by()
            .map(
                by ->
                    new Conflict(loss, subject, by, loser.tenant(), holder.tenant(), holder.by()));
    conflict.ifPresent(conflicts::add);
    return conflict;
  }
}
