package dev.segue.mapping.model;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.CandidatePath.Origin;
import dev.segue.mapping.model.CandidatePath.ProtocolOrigin;
import dev.segue.packets.address.IpAddress;
import org.junit.jupiter.api.Test;

class CandidatePathTest {
  @Test
  void tiesAreBrokenByProtocolThenOriginatorThenDiscriminator() {
    ImmutableList<CandidatePath> bestFirst =
        ImmutableList.of(
            path(200, ProtocolOrigin.PCEP, 65_000, "192.0.2.9", 0),
            path(100, ProtocolOrigin.CONFIGURATION, 65_000, "192.0.2.9", 0),
            path(100, ProtocolOrigin.BGP, 64_512, "fd00::1", 0),
            // An IPv4 originator is the low 32 bits of 128, and the comparison is unsigned.
            path(100, ProtocolOrigin.BGP, 65_000, "::1", 0),
            path(100, ProtocolOrigin.BGP, 65_000, "10.0.0.1", 0),
            path(100, ProtocolOrigin.BGP, 65_000, "192.0.2.9", 0),
            path(100, ProtocolOrigin.BGP, 65_000, "fd00::1", 0xffff_ffffL),
            path(100, ProtocolOrigin.BGP, 65_000, "fd00::1", 1),
            path(100, ProtocolOrigin.PCEP, 0, "::", 9));

    assertThat(bestFirst).isInStrictOrder(CandidatePath.BEST_FIRST);
  }

  @Test
  void pathWithoutAnOriginIsConfigured() {
    assertThat(new CandidatePath("main", 100, 0, 1, ImmutableList.of()).origin())
        .isEqualTo(new Origin(ProtocolOrigin.CONFIGURATION, 0, IpAddress.parse("::")));
  }

  private static CandidatePath path(
      long preference, ProtocolOrigin protocol, long asn, String address, long discriminator) {
    Origin origin = new Origin(protocol, asn, IpAddress.parse(address));
    return new CandidatePath("path", preference, discriminator, 1, ImmutableList.of(), origin);
  }
}
