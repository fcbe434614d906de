package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What each port is used for. A port has one link, one host, or services. */
public final class PortRules {
  private final UniqueValues<Port> taken = new UniqueValues<>();
  private final Set<Port> linkPorts = new HashSet<>();
  private final Map<Port, String> hostPorts = new HashMap<>();
  private final Set<Port> bridgedPorts = new HashSet<>();
  private boolean allKnown = true;

  PortRules() {}

  /** Notes that the port of a link, host or service is wrong, so any port may be meant as wired. */
  public void markIncomplete() {
    allKnown = false;
  }

  public boolean claimForLink(Port port, ProblemSite at) {
    return claim(port, at, "a link");
  }

  /** Joins two claimed ports. Reports two on one node, and returns false then. */
  public boolean addLink(Port a, Port b, ProblemSite atB) {
    if (a.node().equals(b.node())) {
      atB.error("both ends are on one node; a link joins two");
      return false;
    }
    linkPorts.add(a);
    linkPorts.add(b);
    return true;
  }

  public boolean claimForHost(Port port, String host, ProblemSite at) {
    boolean free = claim(port, at, "host " + host);
    if (free) {
      hostPorts.put(port, host);
    }
    return free;
  }

  boolean claim(Port port, ProblemSite at, String owner) {
    boolean free = taken.claim(port, at, "port " + port, owner);
    allKnown &= free;
    return free;
  }

  /** Reports a port that has no link or host, and returns false then. */
  public boolean isWired(Port port, ProblemSite at) {
    boolean wired = linkPorts.contains(port) || hostPorts.containsKey(port);
    if (!wired && allKnown) {
      at.error("port " + port + " has no link or host; add one, or choose another port");
    }
    return wired;
  }

  /** The name of the host on a port. Reports a port that has none. */
  public Optional<String> hostAt(Port port, ProblemSite at) {
    if (isWired(port, at) && !hostPorts.containsKey(port)) {
      at.error("port " + port + " leads to another node; choose a host's port");
    }
    return Optional.ofNullable(hostPorts.get(port));
  }

  /** Notes that an End.DX2 SID or a steering rule carries the port's frames whole. */
  public void bridge(Port port) {
    bridgedPorts.add(port);
  }

  /** The host with {@link Host#bridged} derived. All SIDs and policies must have been seen. */
  public Host withBridging(Host host) {
    return new Host(
        host.name(),
        host.port(),
        host.mac(),
        host.macGiven(),
        host.addresses(),
        host.vrf(),
        host.mtu(),
        host.trusted(),
        bridgedPorts.contains(host.port()),
        host.sids());
  }
}
