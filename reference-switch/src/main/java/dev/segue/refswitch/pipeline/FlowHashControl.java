package dev.segue.refswitch.pipeline;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.refswitch.pipeline.internal.PipelineInspector;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * One CRC-32 for each pass, of the outermost IP header as it arrived. It is computed from the
 * unmodified frame when a stage first needs it. Most transit packets never need it.
 */
final class FlowHashControl {
  private static final int GOLDEN_RATIO = 0x9e3779b1;
  private static final int BUCKETS = 64;

  private final PacketBuffer packet;
  private final CRC32 crc = new CRC32();
  private final ByteBuffer input = ByteBuffer.allocate(Ip6Header.LENGTH);
  private final @Nullable PipelineInspector inspector;
  private boolean known;
  private boolean wholeFrame;
  private int value;
  private boolean coversIp;
  private boolean coversPorts;

  FlowHashControl(PacketBuffer packet, @Nullable PipelineInspector inspector) {
    this.inspector = inspector;
    this.packet = packet;
  }

  void reset() {
    known = false;
    wholeFrame = false;
  }

  /**
   * The whole frame is a layer 2 payload, so any labels in it are the customer's and are not
   * hashed.
   */
  void ofWholeFrame() {
    wholeFrame = true;
  }

  int get() {
    if (!known) {
      input.clear();
      coversIp = false;
      gather(packet.frame, packet.frameStart, packet.frameStart + packet.frameLength);
      // A CRC is linear, so adjacent ports would share their top bits, and so pick the same list.
      value = crc32() * GOLDEN_RATIO;
      known = true;
    }
    return value;
  }

  /** The index that the hash has picked among {@code count}, unless an inspector picks another. */
  int member(int hashed, int count) {
    return inspector == null || !coversIp || count < 2
        ? hashed
        : (hashed + inspector.choose(count, coversPorts)) % count;
  }

  boolean isInspected() {
    return inspector != null;
  }

  /** As {@link #member}, among the buckets. Those with equal results count as one. */
  int bucket(int hashed, IntFunction<Object> result) {
    Map<Object, Integer> firstWithResult = new LinkedHashMap<>();
    for (int i = 0; i < BUCKETS; i++) {
      int bucket = (hashed + i) % BUCKETS;
      firstWithResult.putIfAbsent(result.apply(bucket), bucket);
    }
    return List.copyOf(firstWithResult.values()).get(member(0, firstWithResult.size()));
  }

  /** The CRC-32 of {@code first} and the packet's source address. */
  int withSource(Ip6Address first) {
    input.clear().putLong(first.high()).putLong(first.low());
    input.put(packet.data, packet.start + Ip6Header.SOURCE, Ip6Address.BYTES);
    return crc32();
  }

  private int crc32() {
    crc.reset();
    crc.update(input.array(), 0, input.position());
    return (int) crc.getValue();
  }

  private void gather(byte[] frame, int start, int end) {
    int at = start + EthernetHeader.headerLength(frame, start, end - start);
    int type = PacketBuffer.u16(frame, at - 2);
    boolean labelled = type == EtherType.MPLS && at + LabelsControl.LENGTH <= end;
    int label = labelled ? PacketBuffer.i32(frame, at) : 0;
    if (labelled) {
      at += LabelsControl.LENGTH;
      int version = LabelsControl.isBottom(label) && at < end ? (frame[at] & 0xff) >> 4 : 0;
      type = version == 4 ? EtherType.IPV4 : version == 6 ? EtherType.IPV6 : type;
    }
    if (type == EtherType.IPV6 && at + Ip6Header.LENGTH <= end) {
      gatherIp6(frame, at, end - at);
    } else if (type == EtherType.IPV4 && at + Ip4Header.LENGTH <= end) {
      gatherIp4(frame, at, end - at);
    } else if (labelled && !wholeFrame) {
      int second =
          LabelsControl.isBottom(label) ? 0 : LabelsControl.label(PacketBuffer.i32(frame, at));
      input
          .put((byte) (LabelsControl.label(label) >> 12))
          .putInt((LabelsControl.label(label) << 20) | second);
    } else {
      input.put(frame, start, 2 * MacAddress.BYTES);
    }
  }

  private void gatherIp6(byte[] frame, int at, int room) {
    int length =
        Math.min(room, Ip6Header.LENGTH + PacketBuffer.u16(frame, at + Ip6Header.PAYLOAD_LENGTH));
    input.put(frame, at + Ip6Header.SOURCE, 2 * Ip6Address.BYTES);
    input.put((byte) (frame[at + 1] & 0xf)).put(frame, at + 2, 2);
    addPorts(
        ports(
            frame,
            at + Ip6Header.LENGTH,
            frame[at + Ip6Header.NEXT_HEADER],
            length - Ip6Header.LENGTH));
  }

  private void gatherIp4(byte[] frame, int at, int room) {
    int header = Ip4Header.headerLength(frame[at]);
    int length = Math.min(room, PacketBuffer.u16(frame, at + Ip4Header.TOTAL_LENGTH));
    // All of a packet's fragments must take one path, and only the first has the ports.
    boolean whole =
        header >= Ip4Header.LENGTH
            && (PacketBuffer.u16(frame, at + Ip4Header.FRAGMENTATION) & 0x3fff) == 0;
    input
        .put(frame, at + Ip4Header.SOURCE, 2 * Ip4Address.BYTES)
        .put(frame[at + Ip4Header.PROTOCOL]);
    addPorts(
        whole ? ports(frame, at + header, frame[at + Ip4Header.PROTOCOL], length - header) : 0);
  }

  private void addPorts(int ports) {
    input.putInt(ports);
    coversIp = true;
    coversPorts = ports != 0;
  }

  private static int ports(byte[] frame, int at, int protocol, int room) {
    boolean hasPorts = protocol == IpProtocol.UDP || protocol == IpProtocol.TCP;
    return hasPorts && room >= UpperLayer.HEADER_LENGTH ? PacketBuffer.i32(frame, at) : 0;
  }
}
