package dev.segue.simulator.testbed.internal;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.MalformedPacketException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * One attachment of a service function to a forwarder. It returns every packet unchanged: as a
 * router when the frame has its MAC address, and otherwise as a bridge.
 */
public final class SimulatedService {
  private final Attachment attachment;
  private final Network network;
  private final IpStack stack;
  private final BiConsumer<Port, Bytes> transmit;

  public SimulatedService(
      Attachment attachment, Network network, BiConsumer<Port, Bytes> transmit) {
    this.attachment = attachment;
    this.network = network;
    this.transmit = transmit;
    stack =
        new IpStack(
            attachment.mac(), Set.of(attachment.ipv4().address(), attachment.ipv6().address()));
  }

  /** Among the attachments on a port, the one whose VLAN the frame has; else the untagged one. */
  public static Optional<Attachment> addressed(List<Attachment> attachments, Bytes frame) {
    int vlan = outerVlan(frame);
    return attachments.stream()
        .filter(each -> each.vlan() == vlan)
        .findFirst()
        .or(() -> attachments.stream().filter(each -> each.vlan() == 0).findFirst());
  }

  private static int outerVlan(Bytes frame) {
    try {
      List<Ethernet.Vlan> vlans = Ethernet.parse(frame).vlans();
      return vlans.isEmpty() ? 0 : vlans.get(0).id();
    } catch (MalformedPacketException e) {
      return 0;
    }
  }

  public void receive(Port port, Bytes bytes) {
    try {
      if (handleAsRouter(port, Ethernet.parse(bytes))) {
        return;
      }
    } catch (MalformedPacketException e) {
      // A malformed frame is bridged.
    }
    if (port.equals(attachment.out())) {
      transmit.accept(attachment.in(), bytes);
    }
  }

  private boolean handleAsRouter(Port port, Ethernet frame) {
    Optional<Ethernet> answer = stack.answerNeighbour(frame);
    if (answer.isPresent()) {
      send(port, answer.get());
      return true;
    }
    if (!frame.destination().equals(attachment.mac())) {
      return frame.destination().isMulticast() && frame.source().equals(network.mac(port));
    }
    MacAddress forwarder = network.mac(attachment.in());
    if (frame.carriesIp() && stack.addresses().contains(frame.ip().destination())) {
      IpStack.answerPing(frame.ip())
          .ifPresent(reply -> send(attachment.in(), Ethernet.of(forwarder, stack.mac(), reply)));
    } else if (frame.carriesIp()) {
      send(
          attachment.in(), Ethernet.of(forwarder, stack.mac(), frame.etherType(), frame.payload()));
    }
    return true;
  }

  private void send(Port port, Ethernet frame) {
    transmit.accept(
        port, (attachment.vlan() == 0 ? frame : frame.withVlan(attachment.vlan())).bytes());
  }
}
