package dev.segue.verifier.internal.agreement;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.Iterables;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.report.Cause;
import dev.segue.verifier.internal.report.Diagnosis;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.Outcome;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Mixes of features that random networks have shown to matter, cut down to their parts. */
class CornerCasesTest {
  private static VerifyReport verify(String text, String fault) throws Exception {
    Network network = NetworkFile.parse("network.yaml", text).network();
    try (Verifier verifier = new Verifier(network, Link::name, Verifier.Options.of(false))) {
      VerifyReport report = new VerifyReport(verifier.scope(), place -> Optional.empty());
      verifier.run(new FaultSets(network, Link::name).together(List.of(fault)), report);
      return report;
    }
  }

  @Test
  void loopThatBranchesOnEachLapIsNotBlamedOnTheSession() throws Exception {
    // B's way to H2 leads back through A once B:3 has failed. Each lap takes one of two binding
    // SIDs, so the branches never merge.
    VerifyReport report =
        verify(
            """
            version: 1
            nodes:
              A:
                address: 2001:db8::a
                sids:
                  One: {sid: "fc00:a::1", behavior: End.B6.Encaps, policy: one}
                  Both: {sid: "fc00:a::3", behavior: End.B6.Encaps, policy: both}
                  Two: {sid: "fc00:a::2", behavior: End.B6.Encaps, policy: two}
              B:
                address: 2001:db8::b
                sbfd-discriminator: 2
                sids:
                  B-USD: {sid: "fc00:b::1", behavior: End, flavors: [USD]}
                  B-DT: {sid: "fc00:b::46", behavior: End.DT46}
              C: {address: "2001:db8::c"}
              M: {address: "2001:db8::d"}
            links:
              - {ends: ["A:1", "M:1"], mtu: 2000}
              - {ends: ["M:2", "B:1"], mtu: 2000}
              - {ends: ["A:2", "C:1"], mtu: 2000}
              - {ends: ["B:3", "C:2"], mtu: 2000}
            hosts:
              H1: {port: "A:4", addresses: [10.0.1.2/24], mtu: 1280}
              H2: {port: "C:4", addresses: [10.0.2.2/24], mtu: 1280}
            policies:
              one: &inner {headend: A, endpoint: B, color: 1, candidate-paths: [{segment-lists: [{segments: [B-USD]}]}]}
              two: {<<: *inner, color: 2}
              both:
                <<: *inner
                color: 4
                candidate-paths: [{segment-lists: [{segments: [One, B-USD]}, {segments: [Two, B-USD]}]}]
              short:
                headend: A
                endpoint: B
                color: 3
                steer: [{prefix: 10.0.2.0/24, service-sid: B-DT}]
                bfd: s-bfd
                candidate-paths: [{segment-lists: [{segments: [Both]}]}]
            """,
            "B:3");

    Incident loop = Iterables.getOnlyElement(report.causes()).worst();
    assertThat(loop.cause().outcome()).isEqualTo(Outcome.LOOPED);
    assertThat(loop.cause().policy()).hasValue("short");
    assertThat(loop.example().sourcePort()).isPresent();
  }

  @Test
  void monitoredPolicyIsNotToldToAddBfd() throws Exception {
    VerifyReport report =
        verify(
            """
            version: 1
            nodes:
              A: {address: "2001:db8::a"}
              B:
                address: 2001:db8::b
                sbfd-discriminator: 2
                sids: {B-DT: {sid: "fc00:b::46", behavior: End.DT46}}
            links: [{ends: ["A:1", "B:1"], liveness: off}, {ends: ["A:2", "B:2"], metric: 20}]
            hosts:
              H1: {port: "A:4", addresses: [10.0.1.2/24]}
              H2: {port: "B:4", addresses: [10.0.2.2/24]}
            policies:
              loose:
                headend: A
                endpoint: B
                color: 1
                steer: [10.0.2.0/24]
                bfd: s-bfd
                candidate-paths: [{segment-lists: [{segments: [B-DT]}]}]
            """,
            "A:1");

    Cause cause =
        report.causes().stream()
            .filter(each -> each.worst().cause().policy().isPresent())
            .findFirst()
            .orElseThrow();
    assertThat(Diagnosis.of(report.scope(), cause.faults(), cause.worst()).fix())
        .endsWith("Turn that on.");
  }

  @Test
  void sessionThatIsDownBeyondAStaticProxyIsBlamedOnTheCache() throws Exception {
    VerifyReport report =
        verify(
            """
            version: 1
            nodes:
              A:
                address: 2001:db8::a
                sids:
                  FW: {sid: "fc00:a::f", behavior: End.AS, service: Firewall, inner: ipv4, cache: {source: A, segments: [B-DT]}}
                  A1: {sid: "fc00:a::1", behavior: End.X, port: 1}
              B:
                address: 2001:db8::b
                sbfd-discriminator: 2
                sids: {B-DT: {sid: "fc00:b::46", behavior: End.DT46}}
            links: [{ends: ["A:1", "B:1"]}, {ends: ["A:2", "B:2"]}]
            hosts:
              H1: {port: "A:4", addresses: [10.0.1.2/24]}
              H2: {port: "B:4", addresses: [10.0.2.2/24]}
            services: {Firewall: {ports: ["A:5"]}}
            policies:
              chain:
                headend: A
                endpoint: B
                color: 1
                steer: [{prefix: 10.0.2.0/24, service-sid: B-DT}]
                bfd: s-bfd
                candidate-paths:
                  - {preference: 200, segment-lists: [{segments: [FW, A1]}]}
                  - {preference: 100, segment-lists: [{segments: [FW]}]}
            """,
            "A:1");

    Cause cause = Iterables.getOnlyElement(report.causes());
    assertThat(cause.worst().cause().outcome()).isEqualTo(Outcome.FALSE_DOWN);
    assertThat(Diagnosis.of(report.scope(), cause.faults(), cause.worst()).fix())
        .contains("follows its 'cache'");
  }
}
