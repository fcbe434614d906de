package dev.segue.mapping.internal;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One inflow on one list that passes a proxy.
 *
 * @param rank the candidate path's place in its policy, the best being 0
 * @param stated the tenant that the packet's own last segment names
 * @param chains what serves it before any protection, on each owner of each proxy SID
 */
record ProxiedFlow(
    Inflow inflow,
    SegmentList list,
    int rank,
    Tenant source,
    Optional<Tenant> stated,
    ImmutableList<FallbackChain> chains) {

  static List<ProxiedFlow> allOf(Network network, Tenants tenants) {
    List<ProxiedFlow> all = new ArrayList<>();
    for (Policy policy : network.policies().values()) {
      if (policy.dataPlane() != Policy.DataPlane.SRV6) {
        continue;
      }
      for (Inflow inflow : Inflow.of(network, policy)) {
        for (int rank = 0; rank < policy.candidatePaths().size(); rank++) {
          for (SegmentList list : policy.candidatePaths().get(rank).lists()) {
            List<Ip6Address> header = inflow.header(list);
            Set<FallbackChain> chains = new LinkedHashSet<>();
            follow(network, tenants, header, inflow.payload(), chains);
            if (!chains.isEmpty()) {
              Optional<Tenant> stated = tenants.behind(inflow.lastSid(list));
              Tenant source = tenants.sourceOf(inflow);
              all.add(
                  new ProxiedFlow(
                      inflow, list, rank, source, stated, ImmutableList.copyOf(chains)));
            }
          }
        }
      }
    }
    return all;
  }

  /** Follows every onward path that a packet may take, whichever owner or backup serves it. */
  private static void follow(
      Network network,
      Tenants tenants,
      List<Ip6Address> ahead,
      Payload payload,
      Set<FallbackChain> met) {
    for (Ip6Address address : ahead) {
      List<Sid> owners = network.sidsAt(address);
      boolean keepsHeader = owners.isEmpty();
      for (Sid sid : owners) {
        if (!(sid.behavior() instanceof Proxy proxy) || !Itinerary.serves(proxy, payload)) {
          keepsHeader = true;
          continue;
        }
        FallbackChain chain = FallbackChain.at(network, sid, address);
        keepsHeader |= proxy.cache().isEmpty() || chain.bypasses();
        if (met.add(chain) && proxy.cache().isPresent()) {
          List<Sid> servers = new ArrayList<>(List.of(sid));
          chain.backups().forEach(backup -> servers.addAll(network.sidsAt(backup.sid())));
          // A backup that leads to another tenant is never used.
          servers.removeIf(
              each ->
                  tenants.behindCache(each).isPresent()
                      && tenants.behindCache(sid).isPresent()
                      && !tenants.behindCache(each).equals(tenants.behindCache(sid)));
          for (Sid server : servers) {
            FallbackChain.proxyOf(server)
                .cache()
                .ifPresent(
                    cache -> follow(network, tenants, Itinerary.onward(cache), payload, met));
          }
        }
      }
      if (!keepsHeader) {
        return;
      }
    }
  }
}
