package dev.segue.conformance.packets;

import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.Injection;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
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
import dev.segue.refswitch.pipeline.SeguePipeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Changes a packet in ways that test parsers and length arithmetic. */
final class PacketMutator {
  private static final List<Ip6Address> MARTIANS6 =
      Stream.of("::", "::1", "::2", "fe80::1", "febf::1", "fec0::1", "ff02::1")
          .map(Ip6Address::parse)
          .toList();
  private static final List<Ip4Address> MARTIANS4 =
      Stream.of("0.0.0.1", "127.0.0.1", "169.254.1.1", "223.0.0.1", "224.0.0.5", "255.255.255.255")
          .map(Ip4Address::parse)
          .toList();
  private static final int[] PROTOCOLS = {0, 4, 6, 17, 41, 43, 44, 51, 58, 59, 60, 137, 143, 253};

  /** Headers end about here in most packets. */
  private static final int INTERESTING_BYTES = 200;

  private static final int MAX_FRAME_BYTES = 10_000;

  private final EntryIndex entryIndex;
  private final SeededRandom random;

  PacketMutator(EntryIndex entryIndex, SeededRandom random) {
    this.entryIndex = entryIndex;
    this.random = random;
  }

  Stimulus mutate(Stimulus original) {
    Stimulus result = original;
    for (int times = random.oneOf(1, 1, 1, 2, 3); times > 0; times--) {
      result =
          random.oneIn(20)
              ? viaAnotherIngress(result.frame())
              : result.withFrame(frame(result.frame()).limit(MAX_FRAME_BYTES));
    }
    return result;
  }

  private Stimulus viaAnotherIngress(Bytes frame) {
    int port =
        random.oneIn(8)
            ? EntryIndex.UNUSED_PORT.port()
            : random.oneOf(entryIndex.ingressPorts, EntryIndex.UNUSED_PORT).port();
    if (!random.oneIn(3)) {
      return new Stimulus.OnPort(port, frame);
    }
    int mode = random.below(Injection.values().length + 1);
    int named = random.oneOf(port, port, 0, SeguePipeline.CPU_PORT);
    // A tick with a port may set a punt window, and then the order of a batch would matter.
    return new Stimulus.FromController(
        mode, mode == Injection.TICK.value() ? 0 : named, random.oneOf(0, 0, 1, 0x1000), frame);
  }

  /** Never empty, since bmv2 ignores an empty frame without counting it. */
  private Bytes frame(Bytes bytes) {
    try {
      return switch (random.below(16)) {
        case 0 -> bytes.limit(1 + random.below(Math.min(bytes.length(), INTERESTING_BYTES)));
        case 1 -> bytes.concat(Bytes.zeros(random.oneOf(1, 8, 46, 600)));
        case 2 -> changeOneByte(bytes);
        case 3 -> Ethernet.parse(bytes).withVlan(random.oneOf(0, 1, 100, 4095)).bytes();
        default -> {
          Ethernet frame = Ethernet.parse(bytes);
          Bytes payload =
              frame.etherType() == EtherType.MPLS
                  ? labels(Mpls.parse(frame.payload()))
                  : packet(frame.payload());
          yield bytes.limit(bytes.length() - frame.payload().length()).concat(payload);
        }
      };
    } catch (MalformedPacketException | IllegalArgumentException e) {
      // An earlier mutation left nothing to parse, or this one does not fit its field.
      return changeOneByte(bytes);
    }
  }

  private Bytes changeOneByte(Bytes bytes) {
    int at = random.below(Math.min(bytes.length(), INTERESTING_BYTES));
    return bytes.withU8(
        at, random.oneOf(0, 0xff, random.below(256), bytes.u8(at) ^ (1 << random.below(8))));
  }

  private Bytes labels(Mpls packet) {
    Bytes bytes = packet.bytes();
    int entry = 4 * random.below(packet.stack().size());
    return switch (random.below(5)) {
      case 0 -> bytes.withU8(entry + 3, hops());
      case 1 -> bytes.withU8(entry + 2, bytes.u8(entry + 2) ^ random.oneOf(0x01, 0x0e, 0x10));
      case 2 ->
          new Mpls(
                  Stream.concat(
                          Collections.nCopies(random.oneOf(1, 19, 20), packet.stack().get(0))
                              .stream(),
                          packet.stack().stream())
                      .toList(),
                  packet.payload())
              .bytes();
      default -> new Mpls(packet.stack(), packet(packet.payload())).bytes();
    };
  }

  private Bytes packet(Bytes bytes) {
    IpPacket packet = IpPacket.parse(bytes);
    Bytes payload = packet.payload();
    return switch (random.below(12)) {
      case 0 -> packet.withHopLimit(hops()).bytes();
      case 1 -> packet.withPayload(payload.limit(random.below(payload.length() + 1))).bytes();
      case 2 ->
          nearTheMtu(
                  packet,
                  random.oneOf(entryIndex.mtus, 1500)
                      - random.oneOf(0, 0, 4, 8, 40, 64, 80, 96, -40, -64)
                      + random.below(2))
              .bytes();
      case 3, 4, 5 -> payload.isEmpty() ? bytes : packet.withPayload(payload(packet)).bytes();
      default -> packet instanceof Ip6Packet ip6 ? ip6(ip6) : ip4((Ip4Packet) packet);
    };
  }

  private Bytes payload(IpPacket packet) {
    return switch (packet.protocol()) {
      case IpProtocol.IPV4, IpProtocol.IPV6 -> packet(packet.payload());
      case IpProtocol.ETHERNET -> frame(packet.payload());
      default -> {
        IpPacket changed = packet.withPayload(changeOneByte(packet.payload()));
        yield (random.oneIn(4) ? changed : Checksums.refresh(changed)).payload();
      }
    };
  }

  private IpPacket nearTheMtu(IpPacket packet, int length) {
    int room = Math.max(0, length - packet.headerLength());
    boolean tunnel = packet.protocol() == IpProtocol.IPV4 || packet.protocol() == IpProtocol.IPV6;
    return packet.withPayload(
        tunnel && !random.oneIn(4)
            ? nearTheMtu(IpPacket.parse(packet.payload()), room).bytes()
            : packet.payload().concat(Bytes.zeros(room)).limit(room));
  }

  private Bytes ip4(Ip4Packet packet) {
    Bytes bytes = packet.bytes();
    Bytes changed =
        switch (random.below(7)) {
          case 0 -> packet.withOptions(Bytes.zeros(random.oneOf(4, 8, 40))).bytes();
          case 1 ->
              packet
                  .withFragmentation(1, random.oneOf(0, 1, Ip4Packet.MORE_FRAGMENTS, 0x8000))
                  .bytes();
          case 2 -> bytes.withU8(0, random.oneOf(0x44, 0x46, 0x4f, 0x65));
          case 3 -> bytes.withU16(2, around(bytes.length()));
          case 4 -> bytes.withU8(9, random.oneOf(PROTOCOLS));
          case 5 -> packet.withTrafficClass(random.below(256)).bytes();
          default -> bytes.with(random.oneOf(12, 16), Bytes.of(random.oneOf(MARTIANS4).bytes()));
        };
    Bytes blank = changed.withU16(10, 0);
    return random.oneIn(10)
        ? blank
        : blank.withU16(10, Checksums.internet(blank.limit(4 * (blank.u8(0) & 0xf))));
  }

  private Bytes ip6(Ip6Packet packet) {
    Bytes bytes = packet.bytes();
    int index = random.below(packet.extensions().size() + 1);
    return switch (random.below(12)) {
      case 0 -> bytes.withU16(4, around(bytes.length() - Ip6Packet.HEADER_LENGTH));
      case 1 -> bytes.withU8(6, random.oneOf(PROTOCOLS));
      case 2 -> bytes.with(random.oneOf(8, 24), Bytes.of(random.oneOf(MARTIANS6).bytes()));
      case 3 ->
          packet.withTrafficClass(random.below(256)).withFlowLabel(random.below(1 << 20)).bytes();
      case 4 ->
          Ip6Packet.of(
                  packet.source(),
                  (Ip6Address)
                      random.within(
                          random.oneOf(entryIndex.sids, new IpPrefix(packet.destination(), 128))),
                  packet)
              .bytes();
      case 5, 6, 7, 8 ->
          index < packet.extensions().size()
              ? header(packet, index)
              : withMoreHeaders(packet, index);
      default -> withMoreHeaders(packet, index);
    };
  }

  private Bytes header(Ip6Packet packet, int index) {
    Bytes bytes = packet.bytes();
    if (packet.extensions().get(index) instanceof Srh srh && random.oneIn(2)) {
      List<Ip6Address> list = new ArrayList<>(srh.segments());
      for (int size = random.oneOf(0, 0, 0, 16, 17); list.size() < size; ) {
        list.add(random.oneOf(list));
      }
      if (random.oneIn(6)) {
        list.set(random.below(list.size()), random.oneOf(MARTIANS6));
      }
      List<ExtensionHeader> chain = new ArrayList<>(packet.extensions());
      chain.set(
          index,
          new Srh(
              srh.segmentsLeft(),
              random.oneOf(0, 1, 0xff),
              random.below(1 << 16),
              list,
              counting(8 * random.oneOf(0, 1, 3, 7, 8, 9, 40, 41))));
      return packet.withExtensions(chain).bytes();
    }
    // Next Header, Hdr Ext Len, Routing Type, Segments Left or Last Entry.
    int field = random.oneOf(0, 1, 2, 3, 3, 3, 4, 4);
    int at = packet.offsetOf(index) + field;
    return bytes.withU8(at, field == 0 ? random.oneOf(PROTOCOLS) : around(bytes.u8(at)) & 0xff);
  }

  private Bytes withMoreHeaders(Ip6Packet packet, int index) {
    List<ExtensionHeader> chain = new ArrayList<>(packet.extensions());
    for (int count = random.oneOf(1, 1, 1, 2, 3, 4); count > 0; count--) {
      int size = 8 * random.oneOf(1, 1, 1, 2, 33, 34);
      chain.add(
          index,
          switch (random.below(7)) {
            case 0 -> new ExtensionHeader.Options(IpProtocol.HOP_BY_HOP, Bytes.zeros(size - 2));
            case 1 -> new ExtensionHeader.Fragment(random.below(2), random.oneIn(2), 1);
            case 2 ->
                new ExtensionHeader.Routing(
                    random.oneOf(0, 2, Srh.ROUTING_TYPE), random.below(2), counting(size - 4));
            case 3 ->
                new Srh(random.oneOf(0, 0, 1), 0, 0, List.of(packet.destination()), Bytes.EMPTY);
            default ->
                new ExtensionHeader.Options(IpProtocol.DESTINATION_OPTIONS, options(size - 2));
          });
    }
    return packet.withExtensions(chain).bytes();
  }

  /** Pad1 options, with one option of any kind among the first few. */
  private Bytes options(int length) {
    return Bytes.zeros(length)
        .withU8(random.oneOf(0, 0, 0, 2), random.oneOf(0x01, 0x01, 0x1e, 0x5e, 0x9e, 0xde));
  }

  /** No two neighbouring words are alike, so that a misplaced one is detected. */
  private static Bytes counting(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) i;
    }
    return Bytes.of(bytes);
  }

  private int hops() {
    return random.oneOf(0, 1, 1, 2, 3, 255);
  }

  private int around(int value) {
    return random.oneOf(
            0, 1, value - 1, value + 1, value + 2, value - 8, random.below(value + 1), 0xffff)
        & 0xffff;
  }
}
