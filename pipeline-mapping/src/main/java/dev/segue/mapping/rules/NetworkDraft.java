package dev.segue.mapping.rules;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Vrf;
import dev.segue.packets.address.MacAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The parts of a network, before {@link NetworkRules#check} has checked them. Of two parts that
 * conflict, the error is reported at the one that was added later. Not thread-safe.
 */
public final class NetworkDraft {
  private final List<Vrf> vrfs = new ArrayList<>();
  private final List<Node> nodes = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();
  private final List<Host> hosts = new ArrayList<>();
  private final List<Service> services = new ArrayList<>();
  private final List<Policy> policies = new ArrayList<>();
  private final Map<Port, MacAddress> macs = new LinkedHashMap<>();
  private final Set<String> keptDropUponInvalid = new LinkedHashSet<>();
  private int pathSegmentFlag = 0x01;

  /** An empty draft. */
  public NetworkDraft() {}

  /** A draft to add to, with all of a valid network. Its policies keep {@code dropUponInvalid}. */
  public static NetworkDraft of(Network network) {
    NetworkDraft draft = new NetworkDraft();
    draft.vrfs.addAll(network.vrfs().values());
    draft.nodes.addAll(network.nodes().values());
    draft.links.addAll(network.links());
    draft.hosts.addAll(network.hosts().values());
    draft.services.addAll(network.services().values());
    draft.policies.addAll(network.policies().values());
    draft.macs.putAll(network.macs());
    draft.keptDropUponInvalid.addAll(network.policies().keySet());
    draft.pathSegmentFlag = network.pathSegmentFlag();
    return draft;
  }

  public NetworkDraft add(Vrf vrf) {
    vrfs.add(vrf);
    return this;
  }

  public NetworkDraft add(Node node) {
    nodes.add(node);
    return this;
  }

  public NetworkDraft add(Link link) {
    links.add(link);
    return this;
  }

  public NetworkDraft add(Host host) {
    hosts.add(host);
    return this;
  }

  public NetworkDraft add(Service service) {
    services.add(service);
    return this;
  }

  public NetworkDraft add(Policy policy) {
    policies.add(policy);
    return this;
  }

  /** Gives a node's port a MAC address in place of the derived one. */
  public NetworkDraft setMac(Port port, MacAddress mac) {
    macs.put(port, mac);
    return this;
  }

  /** See {@link Network#pathSegmentFlag}. */
  public NetworkDraft setPathSegmentFlag(int flag) {
    pathSegmentFlag = flag;
    return this;
  }

  /**
   * Keeps a policy's {@code dropUponInvalid} as it is. By default it becomes true if the policy
   * passes a service that has no bypass, so that traffic is never routed around a firewall.
   */
  public NetworkDraft keepDropUponInvalid(String policy) {
    keptDropUponInvalid.add(policy);
    return this;
  }

  public ImmutableList<Vrf> vrfs() {
    return ImmutableList.copyOf(vrfs);
  }

  public ImmutableList<Node> nodes() {
    return ImmutableList.copyOf(nodes);
  }

  public ImmutableList<Link> links() {
    return ImmutableList.copyOf(links);
  }

  public ImmutableList<Host> hosts() {
    return ImmutableList.copyOf(hosts);
  }

  public ImmutableList<Service> services() {
    return ImmutableList.copyOf(services);
  }

  public ImmutableList<Policy> policies() {
    return ImmutableList.copyOf(policies);
  }

  public ImmutableMap<Port, MacAddress> macs() {
    return ImmutableMap.copyOf(macs);
  }

  public int pathSegmentFlag() {
    return pathSegmentFlag;
  }

  /** The policies that {@link #keepDropUponInvalid} has named. */
  public ImmutableSet<String> keptDropUponInvalid() {
    return ImmutableSet.copyOf(keptDropUponInvalid);
  }
}
