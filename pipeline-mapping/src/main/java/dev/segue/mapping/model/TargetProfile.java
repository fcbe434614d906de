package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.List;

/**
 * What a pipeline can do. A network that asks more of a node is refused. Table sizes are not here,
 * since the pipeline's P4Info states them.
 *
 * @param cpuPorts those that the CPU may be on; the first is the default
 * @param portsPerPipe how many consecutive port numbers share a pipe, and with it a proxy's cache
 * @param firstPortOfPipe the ports of each pipe below this are inside the chip
 * @param maxSrhEntries in an SRH that the node reads as an endpoint
 * @param maxPushedSegments in an SRH that the node adds, the service SID included
 * @param maxCachedSegments in an SRH that a proxy learns
 * @param maxPushedLabels in one push, the service label included
 * @param maxLists in one candidate path
 */
public record TargetProfile(
    Target.Pipeline pipeline,
    ImmutableList<Integer> cpuPorts,
    int portsPerPipe,
    int firstPortOfPipe,
    int maxSrhEntries,
    int maxPushedSegments,
    int maxCachedSegments,
    int maxPushedLabels,
    int maxLists,
    int maxRelayMappings,
    ImmutableSet<Feature> features) {

  /** The parts of Segue that a pipeline may lack. */
  public enum Feature {
    MPLS("SR-MPLS"),
    SECOND_SRH("a second SRH"),
    SWITCH_REFLECTOR("the reflector in the switch"),
    NEXT_CSID("the NEXT-CSID flavor"),
    PSP("the PSP flavor"),
    USP("the USP flavor"),
    USD("the USD flavor"),
    VRFS("VRFs"),
    ETHERNET_PAYLOAD("Ethernet payloads"),
    SERVICE_VLANS("VLANs on a service's port"),
    DYNAMIC_PROXY("End.AD"),
    MASQUERADING_NAT("End.AM's NAT flavor"),
    MASQUERADING_CACHE("End.AM's caching flavor"),
    PROXIED_TUNNEL_PROBES("tunnel-mode probes through an End.AM, or through a proxy for IPv6"),
    ENTRY_METADATA("metadata that is stored with an entry");

    private final String description;

    Feature(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }
  }

  // As p4src/shared/sizes.p4 has them.
  private static final TargetProfile BMV2 =
      new TargetProfile(
          Target.Pipeline.BMV2,
          /* cpuPorts= */ ImmutableList.of(510),
          /* portsPerPipe= */ 512,
          /* firstPortOfPipe= */ 1,
          /* maxSrhEntries= */ 16,
          /* maxPushedSegments= */ 16,
          /* maxCachedSegments= */ 16,
          /* maxPushedLabels= */ 16,
          /* maxLists= */ 16,
          /* maxRelayMappings= */ 131_072,
          allBut());

  // Tofino 2.
  private static final TargetProfile TOFINO =
      new TargetProfile(
          Target.Pipeline.TOFINO,
          /* cpuPorts= */ ImmutableList.of(0, 2, 3, 4, 5),
          /* portsPerPipe= */ 128,
          /* firstPortOfPipe= */ 8,
          /* maxSrhEntries= */ 6,
          /* maxPushedSegments= */ 4,
          /* maxCachedSegments= */ 4,
          /* maxPushedLabels= */ 0,
          /* maxLists= */ 8,
          /* maxRelayMappings= */ 8_192,
          allBut(
              Feature.MPLS,
              Feature.SECOND_SRH,
              Feature.SWITCH_REFLECTOR,
              Feature.NEXT_CSID,
              Feature.USP,
              Feature.ETHERNET_PAYLOAD,
              Feature.PROXIED_TUNNEL_PROBES,
              Feature.ENTRY_METADATA));

  private static ImmutableSet<Feature> allBut(Feature... lacking) {
    return Sets.immutableEnumSet(Sets.complementOf(List.of(lacking), Feature.class));
  }

  public static TargetProfile of(Target.Pipeline pipeline) {
    return switch (pipeline) {
      case BMV2 -> BMV2;
      case TOFINO -> TOFINO;
    };
  }

  public boolean has(Feature feature) {
    return features.contains(feature);
  }
}
