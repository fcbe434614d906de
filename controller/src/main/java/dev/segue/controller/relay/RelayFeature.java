package dev.segue.controller.relay;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.icmp.IcmpFeature;
import dev.segue.controller.icmp.TunnelError;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Relay;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The control plane of a node's End.B6.Encaps.Relay SIDs. */
public final class RelayFeature implements Feature {
  private final SwitchContext context;
  private final IcmpFeature icmp;
  private final RelayTableManager mappings;

  public RelayFeature(SwitchContext context, IcmpFeature icmp) {
    this.context = context;
    this.icmp = icmp;
    mappings = new RelayTableManager(context);
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.RELAY_SOURCE, PuntReason.RELAY_MESSAGE, PuntReason.TUNNEL_ERROR);
  }

  @Override
  public void configure() {
    mappings.configure();
  }

  @Override
  public void connected(List<Entity> found) {
    mappings.connected(found);
  }

  @Override
  public void programmed() {
    mappings.programmed();
  }

  @Override
  public void disconnected() {
    mappings.disconnected();
  }

  @Override
  public void idleTimeout(List<TableEntry> entries) {
    mappings.idle(entries);
  }

  @Override
  public void packetIn(Punt punt) {
    if (punt.reason() == PuntReason.TUNNEL_ERROR) {
      icmp.ownTunnelError(punt).ifPresent(error -> relayFromQuote(error, punt));
      return;
    }
    // Parsing also proves, before the packet is held, that it has an IPv6 header.
    Ip6Packet packet = packetOf(punt);
    if (punt.reason() == PuntReason.RELAY_SOURCE) {
      mappings.newSource(punt);
    } else {
      mappings.tableAt(packet.destination()).ifPresent(table -> receive(table, packet, punt));
    }
  }

  @Override
  public void report(Reports reports) {
    reports.add(RelayStatus.class, () -> mappings.tables().stream().map(RelayTable::status));
    reports.add(
        MappingStatus.class,
        () -> mappings.tables().stream().flatMap(t -> t.mappings(context.time(), context.now())));
  }

  private static Ip6Packet packetOf(Punt punt) {
    return Ip6Packet.parseQuote(punt.frame().skip(punt.header().offset()));
  }

  private void receive(RelayTable table, Ip6Packet message, Punt punt) {
    if (messagesOf(table).selects(message)) {
      relay(table, message, punt.header().address());
    } else if (table.options().others() == Relay.Others.LOCAL) {
      icmp.deliverLocally(punt);
    } else {
      table.discarded++;
    }
  }

  /**
   * RFC 2473, 8.1: an unmapped source's tunnel has the node's address, so the source is taken from
   * the error's quote.
   */
  private void relayFromQuote(TunnelError error, Punt punt) {
    Optional<TunnelError> inside = error.inside().filter(TunnelError::quotesIpv6);
    if (inside.isEmpty()) {
      return;
    }
    Ip6Packet inner = Ip6Packet.parseQuote(inside.get().quote());
    Ip6Packet message = packetOf(punt);
    icmp.tunnels()
        .bindingSid(Ip6Packet.parseQuote(error.quote()), inner)
        .flatMap(sid -> mappings.tableAt(sid.address()))
        .filter(table -> messagesOf(table).selects(message))
        .ifPresent(table -> relay(table, message, inner.source()));
  }

  private void relay(RelayTable table, Ip6Packet message, Ip6Address upstream) {
    Optional<IpPacket> onward = messagesOf(table).relay(message, upstream);
    if (onward.isEmpty()) {
      table.discarded++;
    } else if (table.rateLimit.take(table.options().rateLimit(), context.now())) {
      table.relayed++;
      icmp.originate(0, onward.get());
    } else {
      table.rateLimited++;
    }
  }

  private RelayedMessages messagesOf(RelayTable table) {
    return new RelayedMessages(context.network(), table.options());
  }
}
