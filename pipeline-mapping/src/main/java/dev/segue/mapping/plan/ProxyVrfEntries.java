package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ProxyVrfTable;
import dev.segue.mapping.bindings.SidVrfTable;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.FallbackChain;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.packets.address.IpPrefix;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * The entries by which a forwarder drops a packet that is bound for another VRF than its cache.
 * Segue's headends send none, but another router may, and so may a headend during a reload.
 */
final class ProxyVrfEntries {
  private ProxyVrfEntries() {}

  /** A SID that leads to different VRFs on different owners tells nothing, and is left out. */
  static List<Entity> lastSegments(Network network) {
    Map<IpPrefix, Optional<Vrf>> vrfs = new TreeMap<>();
    for (Node node : network.nodes().values()) {
      for (Sid sid : node.sids()) {
        // A container's VRF is that of its last CSID, so match only the CSID with none after it.
        IpPrefix prefix =
            sid.behavior().flavors().nextCsid() ? sid.address().hostPrefix() : sid.prefix();
        Optional<Vrf> vrf = Behaviors.innerVrf(sid.behavior());
        vrfs.merge(prefix, vrf, (a, b) -> a.filter(unused -> a.equals(b)));
      }
    }
    return vrfs.entrySet().stream()
        .flatMap(
            each ->
                each
                    .getValue()
                    .map(
                        vrf ->
                            entity(
                                SidVrfTable.entry(
                                    new SidVrfTable.Key(each.getKey()),
                                    new Actions.EndInVrf(vrf.id()))))
                    .stream())
        .toList();
  }

  static void addAll(SharedPlan shared, Node node, Ids<String> proxies, List<Entity> out) {
    if (shared.network.vrfs().isEmpty() || node.target().pipeline() != Target.Pipeline.BMV2) {
      return;
    }
    int before = out.size();
    Map<FallbackChain, Vrf> vrfs = CacheOwners.of(shared.network).vrfs();
    for (Sid sid : node.sids()) {
      if (sid.behavior() instanceof Proxy) {
        List<FallbackChain> chains = FallbackChain.allOf(shared.network, sid);
        for (FallbackChain chain : chains) {
          Vrf vrf = vrfs.get(chain);
          // An affinity with no entry of its own would fall through to that for none.
          if (vrf != null && (chain.affinity().isPresent() || vrfs.keySet().containsAll(chains))) {
            ProxyVrfTable.Key key =
                new ProxyVrfTable.Key(proxies.of(sid.name()), ProxyChoiceEntries.argument(chain));
            int priority = chain.affinity().isPresent() ? 2 : 1;
            out.add(entity(ProxyVrfTable.entry(key, priority, new Actions.ServeVrf(vrf.id()))));
          }
        }
      }
    }
    if (out.size() > before) {
      out.addAll(shared.lastSegments());
    }
  }
}
