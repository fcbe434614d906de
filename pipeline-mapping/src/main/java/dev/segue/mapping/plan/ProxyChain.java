package dev.segue.mapping.plan;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.routing.Destination;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What one proxy SID tries, in order, for the packets of one affinity or of none.
 *
 * @param preferred the affinity's instance, if this forwarder has it
 * @param spread the instances that share the flows that the preferred one does not take
 * @param backups the methods listed before any bypass
 */
record ProxyChain(
    Sid sid,
    Optional<Affinity> affinity,
    Optional<Attachment> preferred,
    ImmutableList<Attachment> spread,
    ImmutableList<Handover> backups,
    boolean bypasses) {

  /**
   * A way to a backup SID.
   *
   * @param strips whether the original header is left behind
   * @param redirects whether the packet keeps its one header, with a new destination
   */
  record Handover(Option.Backup option, Ip6Address sid, boolean strips, boolean redirects) {
    /** The added header's segments, first segment first. */
    ImmutableList<Ip6Address> path() {
      return ImmutableList.<Ip6Address>builder().addAll(option.via()).add(sid).build();
    }
  }

  /** The chain for no affinity, and one for each that the SID's argument can carry. */
  static List<ProxyChain> allOf(Network network, Sid sid) {
    List<ProxyChain> chains = new ArrayList<>(List.of(of(network, sid, Optional.empty())));
    if (sid.argumentBits() >= Affinity.BITS) {
      for (Affinity affinity : network.affinities(proxyOf(sid).service())) {
        chains.add(of(network, sid, Optional.of(affinity)));
      }
    }
    return chains;
  }

  static Proxy proxyOf(Sid sid) {
    return (Proxy) sid.behavior();
  }

  private static ProxyChain of(Network network, Sid sid, Optional<Affinity> affinity) {
    Proxy proxy = proxyOf(sid);
    return new ProxyChain(
        sid,
        affinity,
        preferred(network, sid, affinity),
        spread(network, sid, affinity),
        proxy.protection().stream()
            .takeWhile(method -> method instanceof Protection.Backup)
            .map(method -> handover(network, sid, affinity, (Protection.Backup) method))
            .collect(toImmutableList()),
        bypasses(sid));
  }

  private static boolean bypasses(Sid sid) {
    return proxyOf(sid).protection().contains(new Protection.Bypass());
  }

  private static Optional<Attachment> preferred(
      Network network, Sid sid, Optional<Affinity> affinity) {
    List<Service.Instance> instances = network.service(proxyOf(sid).service()).instances();
    return affinity.flatMap(
        chosen -> instances.get(chosen.instance() - 1).attachmentAt(sid.node()));
  }

  private static ImmutableList<Attachment> spread(
      Network network, Sid sid, Optional<Affinity> affinity) {
    String service = proxyOf(sid).service();
    return affinity
        .map(chosen -> network.secondChoices(service, chosen))
        .orElseGet(() -> network.sharedInstances(service))
        .stream()
        .flatMap(instance -> instance.attachmentAt(sid.node()).stream())
        .collect(toImmutableList());
  }

  private static Handover handover(
      Network network, Sid primary, Optional<Affinity> affinity, Protection.Backup method) {
    Proxy proxy = proxyOf(primary);
    List<Sid> owners = network.sidsAt(method.sid());
    // An instance's number means nothing to another service.
    Optional<Affinity> carried =
        affinity.filter(
            unused ->
                owners.get(0).argumentBits() >= Affinity.BITS
                    && owners.stream()
                        .allMatch(each -> proxyOf(each).service().equals(proxy.service())));
    ImmutableMap.Builder<String, Option.Site> sites = ImmutableMap.builder();
    for (Sid owner : owners) {
      ImmutableSet.Builder<Attachment> instances = ImmutableSet.builder();
      preferred(network, owner, carried).ifPresent(instances::add);
      instances.addAll(spread(network, owner, carried));
      sites.put(owner.node(), new Option.Site(instances.build(), bypasses(owner)));
    }
    boolean isStatic = proxy.kind() == Proxy.Kind.STATIC;
    boolean bestEffort = method.via().isEmpty();
    return new Handover(
        new Option.Backup(
            primary.node(), method.via(), Destination.ofOwners(owners), sites.buildOrThrow()),
        carried.map(chosen -> owners.get(0).withArgument(chosen.argument())).orElse(method.sid()),
        // Figures 4, 5 and 14 of the reliability draft; Figure 13 keeps the header.
        isStatic && (bestEffort || method instanceof Protection.BackupSff),
        // Figures 8, 11, 17 and 20.
        !isStatic && bestEffort);
  }
}
