package dev.segue.mapping.model;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.EnumSet;

/**
 * What a pipeline can do. A network that asks more of a node is refused. Table sizes are not here,
 * since the pipeline's P4Info states them.
 *
 * @param cpuPort the default
 * @param maxSrhEntries in an SRH that the node reads as an endpoint
 * @param maxPushedSegments in an SRH that the node adds, the service SID included
 * @param maxPushedLabels in one push, the service label included
 * @param maxLists in one candidate path
 * @param maxInstances of one service
 * @param maxBackups that the SIDs of one service on one node name between them
 */
public record TargetProfile(
    Target.Pipeline pipeline,
    int cpuPort,
    int maxSrhEntries,
    int maxPushedSegments,
    int maxPushedLabels,
    int maxLists,
    int maxInstances,
    int maxBackups,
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
    MASQUERADING_CACHE("End.AM's caching flavor");

    private final String description;

    Feature(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }
  }

  private static final TargetProfile BMV2 =
      new TargetProfile(
          Target.Pipeline.BMV2, 510, 16, 16, 16, 16, 16, 16, ImmutableSet.copyOf(Feature.values()));

  private static final TargetProfile TOFINO =
      new TargetProfile(
          Target.Pipeline.TOFINO,
          320,
          16,
          16,
          0,
          16,
          16,
          16,
          Sets.immutableEnumSet(
              EnumSet.complementOf(
                  EnumSet.of(Feature.MPLS, Feature.SECOND_SRH, Feature.SWITCH_REFLECTOR))));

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
