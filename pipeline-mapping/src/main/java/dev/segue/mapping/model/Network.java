package dev.segue.mapping.model;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.NextCsid;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A whole network, with its defaults filled in. It is immutable, and one that {@code NetworkRules}
 * or {@code NetworkFile} returns is valid: every name in it resolves. Collections are sorted by
 * name, since the order of a file's keys carries no meaning.
 */
public final class Network {
  private final ImmutableMap<String, Node> nodes;
  private final ImmutableList<Link> links;
  private final ImmutableMap<String, Host> hosts;
  private final ImmutableMap<String, Service> services;
  private final ImmutableMap<String, Vrf> vrfs;
  private final ImmutableMap<String, Policy> policies;
  private final ImmutableMap<Port, MacAddress> macs;
  private final int pathSegmentFlag;

  private final ImmutableMap<Port, Interface> interfaces;
  private final ImmutableListMultimap<String, Interface> interfacesByNode;
  private final ImmutableListMultimap<String, Host> hostsByNode;
  private final ImmutableListMultimap<String, Policy> policiesByHeadend;
  private final Map<Ip6Address, Node> nodesByAddress = new HashMap<>();
  private final Map<String, Map<Integer, Label>> localLabels = new HashMap<>();
  private final Map<Integer, Label> nodeLabels = new TreeMap<>();
  private final SidIndex sids;
  private final ImmutableList<NextCsid> nextCsids;
  private final PolicyIndex policyIndex;

  /**
   * Checks nothing. The package {@code rules} validates a network.
   *
   * @param macs the ports whose address the file gives
   */
  public Network(
      Collection<Node> nodes,
      Collection<Link> links,
      Collection<Host> hosts,
      Collection<Service> services,
      Collection<Vrf> vrfs,
      Collection<Policy> policies,
      Map<Port, MacAddress> macs,
      int pathSegmentFlag) {
    this.nodes = byName(nodes, Node::name);
    this.links = ImmutableList.sortedCopyOf(Comparator.comparing(Link::a), links);
    this.hosts = byName(hosts, Host::name);
    this.services = byName(services, Service::name);
    this.vrfs = byName(vrfs, Vrf::name);
    this.policies = byName(policies, Policy::name);
    this.macs = ImmutableMap.copyOf(macs);
    this.pathSegmentFlag = pathSegmentFlag;
    interfaces = ImmutableMap.copyOf(Interfaces.of(links, hosts, this.services.values(), macs));
    interfacesByNode = Multimaps.index(interfaces.values(), each -> each.port().node());
    hostsByNode = Multimaps.index(this.hosts.values(), host -> host.port().node());
    policiesByHeadend = Multimaps.index(this.policies.values(), Policy::headend);
    List<Sid> allSids = new ArrayList<>();
    for (Node node : this.nodes.values()) {
      nodesByAddress.put(node.address(), node);
      allSids.addAll(node.sids());
      for (Label label : node.labels()) {
        localLabels.computeIfAbsent(node.name(), key -> new HashMap<>()).put(label.value(), label);
        if (label.action() instanceof Label.ToNode) {
          nodeLabels.put(label.value(), label);
        }
      }
    }
    sids = new SidIndex(allSids);
    nextCsids =
        allSids.stream()
            .filter(sid -> sid.behavior().flavors().nextCsid())
            .map(sid -> new NextCsid(sid.prefix(), sid.behavior().flavors().blockBits()))
            .distinct()
            .collect(toImmutableList());
    policyIndex = new PolicyIndex(this.policies.values(), sids);
  }

  /** The same network with some nodes on other switches. A change keeps all else of a node. */
  public Network withNodes(UnaryOperator<Node> change) {
    return new Network(
        nodes.values().stream().map(change).toList(),
        links,
        hosts.values(),
        services.values(),
        vrfs.values(),
        policies.values(),
        macs,
        pathSegmentFlag);
  }

  private static <T> ImmutableMap<String, T> byName(Collection<T> all, Function<T, String> name) {
    return Maps.uniqueIndex(
        ImmutableList.sortedCopyOf(Comparator.comparing(name), all), name::apply);
  }

  public ImmutableMap<String, Node> nodes() {
    return nodes;
  }

  public ImmutableList<Link> links() {
    return links;
  }

  public ImmutableMap<String, Host> hosts() {
    return hosts;
  }

  public ImmutableMap<String, Service> services() {
    return services;
  }

  /** The VRFs other than the global one. */
  public ImmutableMap<String, Vrf> vrfs() {
    return vrfs;
  }

  public ImmutableMap<String, Policy> policies() {
    return policies;
  }

  /** The ports whose MAC address is given rather than derived. */
  public ImmutableMap<Port, MacAddress> macs() {
    return macs;
  }

  /** The SRH flag that says that List[Last Entry] is a path segment. */
  public int pathSegmentFlag() {
    return pathSegmentFlag;
  }

  /** The node of this name, which must exist. The same holds for the next three methods. */
  public Node node(String name) {
    return existing(nodes, name, "node");
  }

  public Host host(String name) {
    return existing(hosts, name, "host");
  }

  public Service service(String name) {
    return existing(services, name, "service");
  }

  public Policy policy(String name) {
    return existing(policies, name, "policy");
  }

  private static <T> T existing(Map<String, T> all, String name, String kind) {
    T found = all.get(name);
    if (found == null) {
      throw new IllegalArgumentException("there is no " + kind + " named " + name);
    }
    return found;
  }

  public Optional<Node> nodeAt(Ip6Address address) {
    return Optional.ofNullable(nodesByAddress.get(address));
  }

  /** Empty for a port that nothing is wired to. */
  public Optional<Interface> interfaceAt(Port port) {
    return Optional.ofNullable(interfaces.get(port));
  }

  /** A node's ports in use, by number. */
  public ImmutableList<Interface> interfacesOf(String node) {
    return interfacesByNode.get(node);
  }

  public Optional<Peer> peer(Port port) {
    return interfaceAt(port).map(Interface::peer);
  }

  public Optional<Link> linkAt(Port port) {
    return peer(port).map(peer -> peer instanceof Peer.OfLink end ? end.link() : null);
  }

  /** The node's own address on a port. */
  public MacAddress mac(Port port) {
    return interfaceAt(port).map(Interface::mac).orElseGet(() -> Macs.of(port));
  }

  public ImmutableList<Host> hostsOf(String node) {
    return hostsByNode.get(node);
  }

  public ImmutableList<Policy> policiesOf(String headend) {
    return policiesByHeadend.get(headend);
  }

  /** Each owner of the SID with this name, standbys last. */
  public ImmutableList<Sid> sidsNamed(String name) {
    return sids.named(name);
  }

  /** Each owner of the SID that holds this address by longest match, standbys last. */
  public ImmutableList<Sid> sidsAt(Ip6Address address) {
    return sids.at(address);
  }

  /** The first of {@link #sidsAt}. Owners of an anycast SID have the same kind of behavior. */
  public Optional<Sid> sidAt(Ip6Address address) {
    return Optional.ofNullable(Iterables.getFirst(sids.at(address), null));
  }

  /** The SID that {@code node} itself would execute for this address. */
  public Optional<Sid> sidAt(String node, Ip6Address address) {
    return sids.at(address).stream().filter(sid -> sid.node().equals(node)).findFirst();
  }

  /** What a label means at a node: one of its own, or another node's node label. */
  public Optional<Label> labelAt(String node, int value) {
    Label local = localLabels.getOrDefault(node, Map.of()).get(value);
    return Optional.ofNullable(local != null ? local : nodeLabels.get(value));
  }

  /** Every node label, by value. */
  public ImmutableList<Label> nodeLabels() {
    return ImmutableList.copyOf(nodeLabels.values());
  }

  /** What {@link NextCsid#expand} needs. */
  public ImmutableList<NextCsid> nextCsids() {
    return nextCsids;
  }

  /** The list with each run of NEXT-CSID SIDs packed into containers (RFC 9800, 6.2). */
  public ImmutableList<Ip6Address> compress(List<Ip6Address> segments) {
    return Compression.compress(segments, this);
  }

  /** The node that has the packet after {@code segment}, when {@code node} had it before. */
  public Optional<String> nodeAfter(String node, Segment segment) {
    return NextNode.next(this, Optional.of(node), segment);
  }

  /** The node where a list that starts at {@code headend} ends, if it is one and only one. */
  public Optional<String> lastNode(String headend, List<Segment> segments) {
    Optional<String> at = Optional.of(headend);
    for (Segment segment : segments) {
      at = NextNode.next(this, at, segment);
    }
    return at;
  }

  /** The lists that a node's reflector replies over, one for each path segment. */
  public ImmutableList<ReplyPath> replyPaths(String node) {
    return policyIndex.replyPaths(node);
  }

  /** The path segments and path labels that end at a node, with or without a reply path. */
  public ImmutableSet<Segment> pathSegments(String node) {
    return policyIndex.pathSegments(node);
  }

  /** The affinities that some policy has for a service, by argument. */
  public ImmutableList<Affinity> affinities(String service) {
    return policyIndex.affinities(service);
  }

  /** The instances that traffic with no affinity is spread over: those that nobody has reserved. */
  public ImmutableList<Service.Instance> sharedInstances(String service) {
    ImmutableList<Affinity> affinities = affinities(service);
    return service(service).instances().stream()
        .filter(
            each ->
                affinities.stream().noneMatch(a -> a.exclusive() && a.instance() == each.number()))
        .collect(toImmutableList());
  }

  /** The instances that an affinity's flows are spread over while its preferred one is unusable. */
  public ImmutableList<Service.Instance> secondChoices(String service, Affinity affinity) {
    Service.Instance preferred = service(service).instances().get(affinity.instance() - 1);
    return sharedInstances(service).stream()
        .filter(each -> each.number() != preferred.number())
        .filter(
            each ->
                switch (affinity.secondChoice()) {
                  case ANY -> true;
                  case SAME_ATTRIBUTES -> each.attributes().containsAll(preferred.attributes());
                  case NONE -> false;
                })
        .collect(toImmutableList());
  }

  /** This network with other policies. */
  public Network withPolicies(Collection<Policy> others) {
    return new Network(
        nodes.values(),
        links,
        hosts.values(),
        services.values(),
        vrfs.values(),
        others,
        macs,
        pathSegmentFlag);
  }

  private List<Object> parts() {
    return List.of(nodes, links, hosts, services, vrfs, policies, macs, pathSegmentFlag);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Network network && parts().equals(network.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  @Override
  public String toString() {
    return "Network" + parts();
  }
}
