package dev.segue.simulator.testbed;

import static com.google.common.base.Preconditions.checkArgument;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Transport;
import dev.segue.packets.wire.Udp;

/**
 * A UDP datagram or ping for a host to send. The host picks its source address.
 *
 * @param size of the whole IP packet
 */
public record Message(IpAddress destination, int size, int sourcePort, int port, int hopLimit) {
  /** Room for the IPv6 and UDP headers, and a flow's sequence header. */
  public static final int SMALLEST = 64;

  public static final int LARGEST = 65_000 - 14;

  public Message {
    checkArgument(size >= SMALLEST && size <= LARGEST, "size %s", size);
  }

  /** A packet of 100 bytes to the discard port, 9. */
  public static Message to(IpAddress destination) {
    return new Message(destination, 100, 40_000, 9, 64);
  }

  public Message withSize(int size) {
    return new Message(destination, size, sourcePort, port, hopLimit);
  }

  IpPacket datagram(IpAddress source, Bytes start) {
    return packet(source, new Udp(sourcePort, port, filler().with(0, start)));
  }

  IpPacket echoRequest(IpAddress source, int sequence) {
    int type = destination instanceof Ip6Address ? Icmp.V6.ECHO_REQUEST : Icmp.V4.ECHO_REQUEST;
    return packet(source, Icmp.echo(type, sourcePort, sequence & 0xffff, filler()));
  }

  /** The payload. It fits both UDP and ICMP echo, whose headers are both 8 bytes. */
  private Bytes filler() {
    return Bytes.zeros(size - (destination instanceof Ip6Address ? 40 : 20) - Udp.HEADER_LENGTH);
  }

  private IpPacket packet(IpAddress source, Transport message) {
    return IpPacket.of(source, destination, message).withHopLimit(hopLimit);
  }
}
