package dev.segue.conformance.packets;

import dev.segue.conformance.rig.Stimulus;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.Srh;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Simplifies a packet for as long as it still shows a difference. */
final class PacketShrinker {
  private static final int MAX_TRIES = 300;

  private PacketShrinker() {}

  static Stimulus shrink(Stimulus packet, Predicate<Stimulus> differs) {
    Stimulus best = packet;
    Deque<Bytes> candidates = new ArrayDeque<>(simplerFrames(best.frame()));
    Set<Bytes> tried = new HashSet<>(Set.of(best.frame()));
    while (!candidates.isEmpty() && tried.size() <= MAX_TRIES) {
      Bytes frame = candidates.remove();
      if (tried.add(frame) && differs.test(best.withFrame(frame))) {
        best = best.withFrame(frame);
        candidates = new ArrayDeque<>(simplerFrames(frame));
      }
    }
    return best;
  }

  private static List<Bytes> simplerFrames(Bytes bytes) {
    List<Bytes> simpler = new ArrayList<>();
    try {
      Ethernet frame = Ethernet.parse(bytes);
      simpler.add(
          Ethernet.of(frame.destination(), frame.source(), frame.etherType(), frame.payload())
              .bytes());
      Bytes link = bytes.limit(bytes.length() - frame.payload().length());
      if (frame.etherType() == EtherType.MPLS) {
        Mpls mpls = Mpls.parse(frame.payload());
        if (mpls.stack().size() > 1) {
          simpler.add(
              link.concat(
                  new Mpls(mpls.stack().subList(0, mpls.stack().size() - 1), mpls.payload())
                      .bytes()));
        }
        simplerPackets(IpPacket.parse(mpls.payload()))
            .forEach(
                packet -> simpler.add(link.concat(new Mpls(mpls.stack(), packet.bytes()).bytes())));
      } else {
        simplerPackets(frame.ip()).forEach(packet -> simpler.add(link.concat(packet.bytes())));
      }
    } catch (MalformedPacketException e) {
      // A frame that cannot be parsed can only be truncated.
      simpler.addAll(shorter(bytes));
    }
    return simpler.stream().filter(frame -> !frame.isEmpty()).toList();
  }

  private static List<IpPacket> simplerPackets(IpPacket packet) {
    List<IpPacket> simpler = new ArrayList<>(List.of(packet));
    if (packet instanceof Ip6Packet ip6) {
      for (int i = 0; i < ip6.extensions().size(); i++) {
        simpler.add(replace(ip6, i, List.of()));
        if (ip6.extensions().get(i) instanceof Srh srh) {
          for (Srh plainer : simplerSrhs(srh)) {
            simpler.add(replace(ip6, i, List.of(plainer)));
          }
        }
      }
      simpler.add(ip6.withTrafficClass(0).withFlowLabel(0));
    } else if (packet instanceof Ip4Packet ip4) {
      simpler.add(ip4.withOptions(Bytes.EMPTY).withTrafficClass(0));
    }
    shorter(packet.payload()).forEach(payload -> simpler.add(packet.withPayload(payload)));
    if (packet.protocol() == IpProtocol.IPV4 || packet.protocol() == IpProtocol.IPV6) {
      try {
        simplerPackets(IpPacket.parse(packet.payload()))
            .forEach(inner -> simpler.add(packet.withPayload(inner.bytes())));
      } catch (MalformedPacketException e) {
        return simpler;
      }
    }
    return simpler;
  }

  private static List<Srh> simplerSrhs(Srh srh) {
    List<Srh> simpler =
        new ArrayList<>(List.of(new Srh(srh.segmentsLeft(), 0, 0, srh.segments(), Bytes.EMPTY)));
    int count = srh.segments().size();
    if (count > 1) {
      simpler.add(
          new Srh(
              srh.segmentsLeft(),
              srh.flags(),
              srh.tag(),
              srh.segments().subList(0, count - 1),
              srh.tlvs()));
      simpler.add(
          new Srh(
              Math.max(0, srh.segmentsLeft() - 1),
              srh.flags(),
              srh.tag(),
              srh.segments().subList(1, count),
              srh.tlvs()));
    }
    return simpler;
  }

  private static Ip6Packet replace(Ip6Packet packet, int index, List<ExtensionHeader> headers) {
    List<ExtensionHeader> chain = new ArrayList<>(packet.extensions());
    chain.remove(index);
    chain.addAll(index, headers);
    return packet.withExtensions(chain);
  }

  /** Prefixes of the bytes: none of them, the first half, the first three quarters, and so on. */
  private static List<Bytes> shorter(Bytes bytes) {
    List<Bytes> shorter = new ArrayList<>();
    for (int cut = bytes.length(); cut > 0; cut /= 2) {
      shorter.add(bytes.limit(bytes.length() - cut));
    }
    return shorter;
  }
}
