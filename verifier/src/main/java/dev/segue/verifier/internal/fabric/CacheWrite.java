package dev.segue.verifier.internal.fabric;

import dev.segue.mapping.model.Attachment;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip6Packet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** A packet's pass through a proxy that cached its headers, kept so that it can be repeated. */
public final class CacheWrite {
  private final Attachment attachment;
  private final Bytes headers;

  final BiConsumer<NodeSwitch, PassResult> input;
  final int[] ways;

  CacheWrite(
      Attachment attachment, Bytes headers, BiConsumer<NodeSwitch, PassResult> input, int[] ways) {
    this.attachment = attachment;
    this.headers = headers;
    this.input = input;
    this.ways = ways;
  }

  public Attachment attachment() {
    return attachment;
  }

  /** Where the cache sends what the service returns: the destination, and the segments left. */
  public List<Ip6Address> onward() {
    Ip6Packet packet = Ip6Packet.parseQuote(headers);
    List<Ip6Address> onward = new ArrayList<>(List.of(packet.destination()));
    packet.srhs().forEach(srh -> onward.addAll(srh.segments().subList(0, srh.segmentsLeft())));
    return onward;
  }
}
