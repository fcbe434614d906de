package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.MacAddress;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** What each of a node's ports admits, and how frames leave it. */
final class PortEntries {
  private static final int ANY_VLAN_PRIORITY = 1;
  private static final int ONE_VLAN_PRIORITY = 2;

  /** An attachment with no return entry: on a port that only sends, no data may come back. */
  private static final int NO_RETURN = 0;

  private final List<Interface> interfaces;
  private final ProxyEntries proxies;

  PortEntries(List<Interface> interfaces, ProxyEntries proxies) {
    this.interfaces = interfaces;
    this.proxies = proxies;
  }

  /** Whether a packet can come in from outside the SR domain. */
  boolean isEdge() {
    return interfaces.stream()
        .anyMatch(each -> each.peer() instanceof Peer.OfHost at && !at.host().trusted());
  }

  void addAll(LiveState state, List<Entity> out) {
    for (Interface each : interfaces) {
      int port = each.port().number();
      out.addAll(
          Cases.match(
              each.peer(),
              link -> List.of(oneVlan(port, 0, new Actions.RoutedPort(true, Vrf.GLOBAL.id()))),
              host -> hostPort(port, host.host()),
              service ->
                  byVlan(each.port(), service).values().stream()
                      .map(one -> servicePort(each, one, state))
                      .toList()));
      Actions.ToPeer toPeer = new Actions.ToPeer(each.mac(), peerMac(each, state), each.mtu());
      out.add(entity(EgressPortTable.entry(new EgressPortTable.Key(port), toPeer)));
    }
  }

  /** A bridged port's entry comes from its steering rule, if it has one. */
  private static List<Entity> hostPort(int port, Host host) {
    return host.bridged()
        ? List.of()
        : List.of(oneVlan(port, 0, new Actions.RoutedPort(host.trusted(), host.vrf().id())));
  }

  private static MacAddress peerMac(Interface own, LiveState state) {
    return own.peer() instanceof Peer.OfHost at && !at.host().macGiven()
        ? state.neighbour(own.port(), 0).orElse(own.peerMac())
        : own.peerMac();
  }

  /** Where two attachments share a port and VLAN, arrivals belong to the one that returns there. */
  private static Map<Integer, Attachment> byVlan(Port port, Peer.OfService at) {
    Map<Integer, Attachment> byVlan = new TreeMap<>();
    for (Attachment attachment : at.attachments()) {
      byVlan.merge(attachment.vlan(), attachment, (a, b) -> a.in().equals(port) ? a : b);
    }
    return byVlan;
  }

  private Entity servicePort(Interface own, Attachment attachment, LiveState state) {
    boolean returns = attachment.in().equals(own.port());
    boolean bridged = returns && proxies.carriesFrames(attachment.service());
    boolean tagged = attachment.vlan() != 0;
    Actions.ServicePort action =
        new Actions.ServicePort(
            returns ? proxies.idOf(attachment) : NO_RETURN,
            bridged,
            tagged,
            own.mac(),
            macOf(attachment, own.port(), state),
            attachment.forwarderIpv4(),
            attachment.forwarderIpv6());
    int port = own.port().number();
    // The frames that an untagged bridge returns may have tags of the customer's own.
    return bridged && !tagged ? anyVlan(port, action) : oneVlan(port, attachment.vlan(), action);
  }

  /** The address of a service's interface on one of its two ports. */
  static MacAddress macOf(Attachment attachment, Port port, LiveState state) {
    return attachment.macGiven()
        ? attachment.mac()
        : state.neighbour(port, attachment.vlan()).orElse(attachment.mac());
  }

  static Entity anyVlan(int port, IngressPortTable.Action action) {
    return entity(
        IngressPortTable.entry(new IngressPortTable.Key(port, null), ANY_VLAN_PRIORITY, action));
  }

  private static Entity oneVlan(int port, int vlan, IngressPortTable.Action action) {
    IngressPortTable.Key key = new IngressPortTable.Key(port, Ternary.exactly(vlan));
    return entity(IngressPortTable.entry(key, ONE_VLAN_PRIORITY, action));
  }

  /** Recovers a host's learned address. */
  LiveState restoreEgress(LiveState state, TableEntry entry) {
    Interface own = find(EgressPortTable.key(entry).port());
    if (own != null
        && own.peer() instanceof Peer.OfHost at
        && !at.host().macGiven()
        && EgressPortTable.action(entry) instanceof Actions.ToPeer to
        && !to.destination().equals(own.peerMac())) {
      return state.withNeighbour(own.port(), 0, to.destination());
    }
    return state;
  }

  /** Recovers a service's learned address. */
  LiveState restoreIngress(LiveState state, TableEntry entry) {
    IngressPortTable.Key key = IngressPortTable.key(entry);
    Interface own = find(key.port());
    if (own != null
        && own.peer() instanceof Peer.OfService at
        && IngressPortTable.action(entry) instanceof Actions.ServicePort action) {
      Ternary<Integer> vlan = key.vlan();
      Attachment one = byVlan(own.port(), at).get(vlan == null ? 0 : vlan.value());
      if (one != null && !one.macGiven() && !one.mac().equals(action.serviceMac())) {
        return state.withNeighbour(own.port(), one.vlan(), action.serviceMac());
      }
    }
    return state;
  }

  private @Nullable Interface find(int port) {
    return interfaces.stream()
        .filter(each -> each.port().number() == port)
        .findFirst()
        .orElse(null);
  }
}
