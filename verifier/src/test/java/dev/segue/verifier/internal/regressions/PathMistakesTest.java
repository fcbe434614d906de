package dev.segue.verifier.internal.regressions;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.packets.address.IpPrefix;
import dev.segue.verifier.internal.report.ScenarioWriter;
import org.junit.jupiter.api.Test;

/** Mistakes in paths and probes: what is found on the right entries, and what on the wrong ones. */
class PathMistakesTest {
  @Test
  void echoThatTurnsRoundBeforeTheTailIsFoundThoughItsFlowsAreCutOff() throws Exception {

    String withEnd =
        FaultyNetwork.textOf("echo-skips-tail")
            .replace("D-DT: {", "D-End: {sid: \"fc00:0:d::1\", behavior: End}, D-DT: {");
    FaultyNetwork network = new FaultyNetwork(NetworkFile.parse("with-end", withEnd));
    IpPrefix turn = IpPrefix.parse("fc00:0:d::1/128");

    // B executes the SID by which the echo is to pass D.
    FaultyNetwork.Run wrong =
        network.verifyWith(
            entries -> {
              entries.planned("D", MySidTable.ID).stream()
                  .filter(each -> MySidTable.key(each).destination().equals(turn))
                  .forEach(each -> entries.put("B", each));
              entries.put(
                  "B", RouteIpv6Table.entry(new RouteIpv6Table.Key(0, turn), new Actions.ToSelf()));
            });

    assertThat(FaultyNetwork.named("echo-skips-tail").findings()).isEmpty();
    assertThat(network.findings()).isEmpty();
    assertThat(wrong.findings())
        .containsExactly(
            "link B:2-D:1: H1 > H2 IPv4 false-up at B, no-route",
            "node D: H1 > H2 IPv4 false-up at B, no-route");
    assertThat(ScenarioWriter.of(wrong.report(), wrong.report().causes().get(0)).orElseThrow())
        .endsWith("expect: {policy: \"P\", state: down, within: 1s}\n");
  }

  @Test
  void policyThatStaysOnADeadMidpointIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("dead-midpoint");

    assertThat(network.findings()).isEmpty();
    assertThat(network.harmsOnOldPath("P", "C"))
        .containsExactly("H1 > H2 IPv4 dropped at B, no-route");
  }

  @Test
  void policyThatStaysOnTheBindingSidOfAnInvalidOneIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("invalid-bound-policy");

    assertThat(network.findings()).isEmpty();
    assertThat(network.harmsOnOldPath("P", "C"))
        .containsExactly("H1 > H2 IPv4 dropped at B, policy-invalid");
  }

  @Test
  void mtuThatIsRoundedUpUntilItDoesNotFitIsFound() throws Exception {
    // An IPv6 sender cannot be told less than 1280, and here 1180 fits.
    String ipv6 =
        FaultyNetwork.textOf("relay-mtu-ipv4")
            .replace("10.0.1.2/24", "\"2001:db8:1::2/64\"")
            .replace("10.0.2.2/24", "\"2001:db8:2::2/64\"")
            .replace("10.0.2.0/24", "\"2001:db8:2::/64\"");

    assertThat(FaultyNetwork.named("relay-mtu-ipv4").findings()).isEmpty();
    assertThat(new FaultyNetwork(NetworkFile.parse("ipv6", ipv6)).findings())
        .containsExactly("no fault: H1 > H2 IPv6 too-big at C, no-error");
  }

  @Test
  void probeThatNoReflectorGetsBehindAVrfLabelIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("vrf-label-never-up");

    // The probe finds no address of D where its labels end, as it would in the VRF.
    FaultyNetwork.Run wrong =
        network.verifyWith(
            entries -> {
              entries.planned("D", MySidTable.ID).forEach(each -> entries.remove("D", each));
              entries.planned("D", RouteIpv6Table.ID).stream()
                  .filter(each -> RouteIpv6Table.action(each) instanceof Actions.ToSelf)
                  .forEach(each -> entries.remove("D", each));
            });

    assertThat(network.findings()).isEmpty();
    assertThat(wrong.findings())
        .containsExactly("no fault: H1 > H2 IPv4 false-down at A, no-answer");
  }

  @Test
  void vrfTrafficThatIsLeftInAnInvalidPolicyIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("vrf-fallback");

    assertThat(network.findings()).isEmpty();
    assertThat(
            network.harmsAfter(
                "A:1",
                (fabric, healthy, entries) ->
                    entries
                        .planned("A", SteerIpv4Table.ID)
                        .forEach(each -> entries.put("A", each))))
        .containsExactly("H1 > H2 IPv4 dropped at A, no-route");
  }

  @Test
  void fullFramesThatVanishFromACircuitAreFound() throws Exception {
    assertThat(FaultyNetwork.named("layer-2-mtu").findings())
        .containsExactly(
            "no fault: L1 > L2 IPv4 too-big at A, no-error",
            "no fault: L2 > L1 IPv4 too-big at B, no-error");
  }

  @Test
  void headendsOwnServiceSidIsFoundToLoop() throws Exception {
    assertThat(FaultyNetwork.named("wrong-service-sid").findings())
        .containsExactly("no fault: H1 > H2 IPv4 looped at A, loop");
  }
}
