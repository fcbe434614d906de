package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.refswitch.pipeline.internal.PipelineInspector;
import org.jspecify.annotations.Nullable;

/**
 * The packet being processed and its metadata, as in the P4 program's {@code metadata_t}. One
 * instance is shared by all controls, and reused for every packet.
 */
final class Pass {
  final PacketBuffer packet = new PacketBuffer();
  final HeaderChain chain = new HeaderChain(packet);
  final FlowHashControl flowHash;
  final @Nullable Tracer tracer;
  final @Nullable PipelineInspector inspector;

  // These are preserved across a recirculation.
  int passes;
  int ingressPort;
  int vrf;

  /** The most that the frame may grow to. */
  int frameLimit;

  boolean originated;
  boolean resumed;

  /** This node has already decremented the outermost hop limit, or need not. */
  boolean hopSpent;

  /** The path segment and the flags of its SRH, kept after that header is removed. */
  long pathSegmentHigh;

  long pathSegmentLow;
  int pathFlags;

  /**
   * The last pass decapsulated a detour at a backup proxy, so {@link #sidHigh} is not read again.
   */
  boolean unwrapped;

  /** The address that was looked up in {@code my_sid}, and the result. */
  long sidHigh;

  long sidLow;
  LocalSid sid = LocalSid.NONE;

  // These are set again in each pass.
  DropReason drop = DropReason.NONE;
  PuntReason punt = PuntReason.NONE;
  int puntValue;
  Ip6Address puntAddress = Ip6Address.UNSPECIFIED;

  /**
   * The offset and length of the packet that a punt is about. The length is 0 for a layer 2
   * payload.
   */
  int subjectOffset;

  int subjectLength;

  /** The destination differs from the one that this pass looked up in {@code my_sid}. */
  boolean readdressed;

  /** End.T has replaced {@link #vrf} with its own table, which is not the sender's. */
  boolean foreignVrf;

  /** This pass has pushed an IPv6 header. */
  boolean tunnelled;

  /** A binding SID has found OAM, and tags its tunnel. */
  boolean tagsOam;

  int policy;

  /** If its policy is invalid, this packet is routed instead of dropped. */
  boolean mayRoute;

  int path;
  int list;
  boolean reduced;
  Ip6Address serviceSid = Ip6Address.UNSPECIFIED;
  Ip6Address relayAddress = Ip6Address.UNSPECIFIED;

  /** The SRH goes into the packet's own IPv6 header: an S-BFD reply. */
  boolean transportMode;

  /** In transport mode, the packet's destination follows the list's segments. */
  boolean appendsDestination;

  int group;
  int port;
  int attachment;
  int serviceVlan;
  long serviceMac;

  Pass(@Nullable Tracer tracer, @Nullable PipelineInspector inspector) {
    this.inspector = inspector;
    flowHash = new FlowHashControl(packet, inspector);
    this.tracer = tracer;
  }

  void startPacket(int ingressPort, byte[] frame, int offset, int length) {
    this.ingressPort = ingressPort;
    passes = 0;
    vrf = 0;
    originated = false;
    resumed = false;
    hopSpent = false;
    unwrapped = false;
    setPathSegment(0, 0, 0);
    start(frame, offset, length);
  }

  void startNextPass() {
    passes++;
    start(packet.data, packet.start, packet.length);
  }

  private void start(byte[] frame, int offset, int length) {
    packet.load(frame, offset, length);
    flowHash.reset();
    drop = DropReason.NONE;
    punt = PuntReason.NONE;
    puntValue = 0;
    puntAddress = Ip6Address.UNSPECIFIED;
    subjectOffset = 0;
    subjectLength = 0;
    readdressed = false;
    foreignVrf = false;
    tunnelled = false;
    tagsOam = false;
    mayRoute = false;
    list = 0;
    reduced = false;
    serviceSid = Ip6Address.UNSPECIFIED;
    relayAddress = Ip6Address.UNSPECIFIED;
    transportMode = false;
    port = 0;
    serviceVlan = 0;
    serviceMac = 0;
  }

  void setPathSegment(long high, long low, int flags) {
    pathSegmentHigh = high;
    pathSegmentLow = low;
    pathFlags = flags;
  }

  Stage drop(DropReason reason) {
    return drop(reason, 0);
  }

  /** {@code value} is the pointer or the MTU for the ICMP error. */
  Stage drop(DropReason reason, int value) {
    drop = reason;
    puntValue = value;
    return Stage.STOP;
  }

  Stage punt(PuntReason reason) {
    punt = reason;
    return Stage.STOP;
  }

  /** Punts an S-BFD request, with its path segment. */
  Stage puntRequest() {
    puntAddress = new Ip6Address(pathSegmentHigh, pathSegmentLow);
    puntValue = pathFlags;
    return punt(PuntReason.SBFD_REQUEST);
  }
}
