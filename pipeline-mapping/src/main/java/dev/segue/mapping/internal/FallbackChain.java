package dev.segue.mapping.internal;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Reachability;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What one proxy SID tries, in order, for the packets of one affinity or of none.
 *
 * @param preferred the affinity's instance, if this forwarder has it
 * @param spread the instances that share the flows that the preferred one does not take
 * @param backups the methods listed before any bypass
 */
public record FallbackChain(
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
  public record Handover(
      ProxyOption.Backup option, Ip6Address sid, boolean strips, boolean redirects) {
    /** The added header's segments, first segment first. */
    public ImmutableList<Ip6Address> path() {
      return ImmutableList.<Ip6Address>builder().addAll(option.via()).add(sid).build();
    }

    /** What serves the packet on each owner of the backup SID. */
    List<FallbackChain> targets(Network network) {
      return network.sidsAt(sid).stream().map(owner -> at(network, owner, sid)).toList();
    }

    private Handover keeping(Predicate<Attachment> instances) {
      return new Handover(option.keeping(instances), sid, strips, redirects);
    }
  }

  /** The chain for no affinity, and one for each that the SID's argument can carry. */
  public static List<FallbackChain> allOf(Network network, Sid sid) {
    List<FallbackChain> chains = new ArrayList<>(List.of(of(network, sid, Optional.empty())));
    if (sid.argumentBits() >= Affinity.BITS) {
      for (Affinity affinity : network.affinities(proxyOf(sid).service())) {
        chains.add(of(network, sid, Optional.of(affinity)));
      }
    }
    return chains;
  }

  /** The chain that a packet for this address meets, by its argument. */
  public static FallbackChain at(Network network, Sid sid, Ip6Address address) {
    return of(
        network,
        sid,
        Affinity.ofArgument(address.low() & ((1 << Affinity.BITS) - 1))
            .filter(unused -> sid.argumentBits() >= Affinity.BITS)
            .filter(network.affinities(proxyOf(sid).service())::contains));
  }

  public static Proxy proxyOf(Sid sid) {
    return (Proxy) sid.behavior();
  }

  public Proxy proxy() {
    return proxyOf(sid);
  }

  /** Whether a packet is served, handed over or bypassed now, rather than dropped. */
  public boolean works(LiveState live, Reachability reachability) {
    return bypasses
        || Stream.concat(
                instances().stream().map(live::instance),
                backups.stream().map(backup -> backup.option().state(live, reachability)))
            .anyMatch(state -> state != InstanceState.DOWN);
  }

  /** The instances that it uses while nothing has failed. */
  List<Attachment> firstChoices() {
    return preferred.isPresent() ? List.of(preferred.get()) : spread;
  }

  List<Attachment> instances() {
    return Stream.concat(preferred.stream(), spread.stream()).toList();
  }

  FallbackChain keeping(Predicate<Attachment> instances, Predicate<Handover> methods) {
    return new FallbackChain(
        sid,
        affinity,
        preferred.filter(instances),
        spread.stream().filter(instances).collect(toImmutableList()),
        backups.stream()
            .filter(methods)
            .map(backup -> backup.keeping(instances))
            .collect(toImmutableList()),
        bypasses);
  }

  private static FallbackChain of(Network network, Sid sid, Optional<Affinity> affinity) {
    Proxy proxy = proxyOf(sid);
    return new FallbackChain(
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
    ImmutableMap.Builder<String, ProxyOption.Site> sites = ImmutableMap.builder();
    for (Sid owner : owners) {
      ImmutableSet.Builder<Attachment> instances = ImmutableSet.builder();
      preferred(network, owner, carried).ifPresent(instances::add);
      instances.addAll(spread(network, owner, carried));
      sites.put(owner.node(), new ProxyOption.Site(instances.build(), bypasses(owner)));
    }
    boolean isStatic = proxy.kind() == Proxy.Kind.STATIC;
    boolean bestEffort = method.via().isEmpty();
    return new Handover(
        new ProxyOption.Backup(
            primary.node(), method.via(), Destination.ofOwners(owners), sites.buildOrThrow()),
        carried.map(chosen -> owners.get(0).withArgument(chosen.argument())).orElse(method.sid()),
        // Figures 4, 5 and 14 of the reliability draft; Figure 13 keeps the header.
        isStatic && (bestEffort || method instanceof Protection.BackupSff),
        // Figures 8, 10, 17 and 20.
        !isStatic && bestEffort);
  }
}
