package dev.segue.controller.link;

import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Target;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import java.util.Optional;

/**
 * What a switch writes into a link probe that it returns: the MAC addresses that it has for the
 * port, and in {@code mark} the low seven bits of the port's number. Tofino leaves those 0.
 */
record PortStamp(MacAddress own, MacAddress peer, int mark) {
  private static final int STAMPED = 0x80;

  static PortStamp on(Bytes frame) {
    Ethernet link = Ethernet.parse(frame);
    return new PortStamp(link.source(), link.destination(), frame.u8(Ethernet.HEADER_LENGTH));
  }

  static PortStamp of(Network network, Port port) {
    Interface at = network.interfaceAt(port).orElseThrow();
    boolean numbers = network.node(port.node()).target().pipeline() == Target.Pipeline.BMV2;
    return new PortStamp(at.mac(), at.peerMac(), STAMPED | (numbers ? port.number() % STAMPED : 0));
  }

  /** While a cluster is upgraded, a switch may still run a pipeline that only returns the probe. */
  boolean isBlank() {
    return mark < STAMPED;
  }

  Optional<Port> findIn(Network network) {
    return network.nodes().keySet().stream()
        .flatMap(node -> network.interfacesOf(node).stream())
        .filter(each -> each.mac().equals(own))
        .map(Interface::port)
        .filter(port -> of(network, port).mark == mark)
        .findFirst();
  }
}
