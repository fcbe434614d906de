package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An SR Policy (RFC 9256).
 *
 * @param compressed whether the headend packs NEXT-CSID SIDs: see {@link Network#compress}
 * @param autoConsistent whether missing reverse lists and path segments were derived
 * @param candidatePaths best first, by RFC 9256, 2.9
 */
public record Policy(
    String name,
    String headend,
    Endpoint endpoint,
    long color,
    DataPlane dataPlane,
    boolean reduced,
    boolean compressed,
    boolean dropUponInvalid,
    boolean autoConsistent,
    Duration waitToRestore,
    Optional<Bfd> bfd,
    ImmutableList<Steering> steering,
    ImmutableList<CandidatePath> candidatePaths) {
  public enum DataPlane {
    SRV6,
    MPLS
  }

  /**
   * Where a policy ends.
   *
   * @param address as written; it may be unspecified, or a router that is not a node
   * @param tail the address that probes use for the tail. It is unspecified only when {@code
   *     address} is and no probe needs one
   * @param node the node that has {@code tail}
   */
  public record Endpoint(Ip6Address address, Ip6Address tail, Optional<String> node) {}

  /** The lists of every candidate path. */
  public Stream<SegmentList> lists() {
    return candidatePaths.stream().flatMap(path -> path.lists().stream());
  }
}
