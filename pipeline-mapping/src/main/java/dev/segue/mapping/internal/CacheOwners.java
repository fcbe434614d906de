package dev.segue.mapping.internal;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableTable;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Vrf;
import java.util.List;
import java.util.Optional;

/**
 * Keeps each proxy cache to one tenant. What a service returns says nothing of where it came from,
 * and all of it gets the one cached header, so a second tenant's packets would reach the first.
 *
 * @param conflicts what each tenant loses because another tenant has a cache
 * @param barred the lists on which an inflow is dropped
 * @param narrowed the chains that have lost an instance or a backup, as they remain
 * @param uncached where End.AM's caching flavor is off
 * @param vrfs the one table that a chain's packets may be bound for
 * @param cacheVrfs the table that each cache leads to
 */
public record CacheOwners(
    ImmutableList<Conflict> conflicts,
    ImmutableTable<Inflow, List<Segment>, Conflict> barred,
    ImmutableMap<FallbackChain, FallbackChain> narrowed,
    ImmutableSet<Attachment> uncached,
    ImmutableMap<FallbackChain, Vrf> vrfs,
    ImmutableMap<Attachment, Vrf> cacheVrfs) {
  private static final PerNetwork<CacheOwners> KNOWN =
      new PerNetwork<>(network -> new CacheClaims(network).assign());

  public enum Loss {
    /** The inflow's packets are dropped while they would take one list. */
    TRAFFIC,
    /** One instance of the service is not used. */
    INSTANCE,
    /** One protection method is not used. */
    BACKUP,
    /** Packets that the service itself makes are dropped, for both tenants. */
    CACHING
  }

  /**
   * Two tenants at one cache.
   *
   * @param subject the SID whose cache it is, or for {@link Loss#INSTANCE} the instance
   * @param rival the inflow that has the cache; empty if only a static cache says whose it is
   */
  public record Conflict(
      Loss loss,
      String subject,
      Inflow loser,
      Tenant wanted,
      Tenant owner,
      Optional<Inflow> rival) {}

  public static CacheOwners of(Network network) {
    return KNOWN.of(network);
  }

  /** Why the inflow must not take the list, if it must not. */
  public Optional<Conflict> bar(Inflow inflow, SegmentList list) {
    return Optional.ofNullable(barred.get(inflow, list.segments()));
  }

  /** The chain without the instances and backups whose caches are another tenant's. */
  public FallbackChain narrow(FallbackChain chain) {
    return narrowed.isEmpty() ? chain : narrowed.getOrDefault(chain, chain);
  }
}
