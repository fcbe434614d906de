package dev.segue.verifier.internal.agreement;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.base.Splitter;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class RandomNetworkTest {
  private static final Duration INTERVAL = Duration.ofMillis(50);

  @Test
  void seedGivesTheSameNetworkEachTime() {
    assertThat(RandomNetwork.of(7, INTERVAL).text())
        .isEqualTo(RandomNetwork.of(7, INTERVAL).text());
    assertThat(RandomNetwork.of(7, INTERVAL).text())
        .isNotEqualTo(RandomNetwork.of(8, INTERVAL).text());
  }

  @Test
  void hundredSeedsCoverEachFeatureSeveralTimes() {
    Multiset<String> traits = TreeMultiset.create();
    for (int seed = 1; seed <= 100; seed++) {
      traits.addAll(NetworkTraits.of(RandomNetwork.of(seed, INTERVAL)));
    }
    String wanted =
        """
        warning, no warning, parallel links, narrow link, unprobed link, risk group, dual stack,
        static route, VRF, layer 2 circuit, SR-aware host, srv6, mpls, reduced, NEXT-CSID,
        backup path, weighted lists, drop upon invalid, route upon invalid, binding label,
        End.B6.Encaps, End.B6.Encaps.Red, End.B6.Encaps.Relay, End.DX4, End.DX6, End.AS, End.AD,
        End.AM, instances, backup-sff, backup-sf, backup with via, bypass, standby SID,
        service probe bfd-echo, service probe ping, service probe none, no BFD, second SRH,
        reflector in switch, reflector in controller, s-bfd transport, s-bfd transport consistent,
        s-bfd tunnel, s-bfd tunnel consistent, s-bfd mpls, s-bfd mpls consistent, u-bfd transport,
        u-bfd transport consistent, u-bfd tunnel, u-bfd tunnel consistent, u-bfd mpls,
        u-bfd mpls consistent
        """;
    for (String trait : Splitter.on(',').trimResults().split(wanted)) {
      assertWithMessage("%s in %s", trait, traits).that(traits.count(trait)).isAtLeast(3);
    }
  }
}
