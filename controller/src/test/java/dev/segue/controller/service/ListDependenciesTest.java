package dev.segue.controller.service;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.PolicyStatus.State;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Port;
import dev.segue.packets.wire.IpProtocol;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Traffic leaves a list when a service, a node or a link that it needs is known to be down. */
class ListDependenciesTest {
  private static final String DEAD =
      "FW1 drops the traffic, since service One is down with no working protection";

  private static ProbingRig start(String protection, String keys, String paths) {
    return start("10.0.2.0/24", protection, keys, paths);
  }

  /** A square, A-F-Z and A-G-Z, with a service at F and at G, and M hanging off F. */
  private static ProbingRig start(String rule, String protection, String keys, String paths) {
    return OneForwarder.withServices(
            new ProbingRig(
                TwoPaths.parse(
                    """
                    version: 1
                    nodes:
                      A: {address: "2001:db8:ff::a"}
                      F:
                        address: 2001:db8:ff::f
                        sids:
                          FW1: {sid: "fc00:0:f::1", behavior: End.AD, service: One, inner: ipv4, protection: [%s]}
                          Six: {sid: "fc00:0:f::2", behavior: End.AD, service: Six, inner: ipv6}
                          Fixed: {sid: "fc00:0:f::3", behavior: End.AS, service: Meter, inner: ipv4, cache: {source: A, segments: [M-End, DT], segments-left: 1}}
                          F-End: {sid: "fc00:0:f::e", behavior: End}
                          F-Z: {sid: "fc00:0:f::a", behavior: End.X, port: 2}
                          Bind: {sid: "fc00:0:f::b6", behavior: End.B6.Encaps, policy: Inner}
                        labels: {LF: {label: 16001}, ToZ: {label: 24002, port: 2}}
                      G:
                        address: 2001:db8:ff::b
                        sids:
                          FW2: {sid: "fc00:0:b::1", behavior: End.AD, service: Two, inner: ipv4}
                          Spare: {sid: "fc00:0:b::2", behavior: End.ADFB, service: Three, inner: ipv4}
                        labels: {LG: {label: 16002}}
                      M: {address: "2001:db8:ff::c", sids: {M-End: {sid: "fc00:0:c::1", behavior: End}, M-DT: {sid: "fc00:0:c::4", behavior: End.DT4}}}
                      Z:
                        address: 2001:db8:ff::e
                        sbfd-discriminator: 9
                        sids: {DT: {sid: "fc00:0:e::46", behavior: End.DT46}}
                        labels: {LZ: {label: 16003}}
                    links:
                      - ends: ["A:1", "F:1"]
                      - ends: ["F:2", "Z:1"]
                      - ends: ["A:2", "G:1"]
                      - ends: ["G:2", "Z:2"]
                      - ends: ["F:3", "M:1"]
                    services:
                      One: {ports: ["F:4"], wait-to-restore: 0s}
                      Six: {ports: ["F:5"]}
                      Meter: {ports: ["F:6"]}
                      Two: {ports: ["G:4"], wait-to-restore: 0s}
                      Three: {ports: ["G:5"]}
                    policies:
                      Inner: {headend: F, endpoint: Z, color: 2, bfd: s-bfd, candidate-paths: [{segment-lists: [{segments: [Six, M-End, DT]}]}]}
                      P: {headend: A, endpoint: Z, color: 1, steer: [%s], wait-to-restore: 2s, candidate-paths: [%s], %s}
                    """
                        .formatted(protection, rule, paths, keys))))
        .run(1500)
        .forget();
  }

  private static String paths(String main, String spare) {
    return """
        {name: main, preference: 200, segment-lists: [{segments: [%s]}]}, \
        {name: spare, preference: 100, segment-lists: [{segments: [%s]}]}"""
        .formatted(main, spare);
  }

  private static ProbingRig firewalls(String protection, String keys) {
    return start(protection, keys, paths("FW1, DT", "FW2, DT"));
  }

  private static PolicyStatus policy(ProbingRig rig) {
    return rig.row("A", PolicyStatus.class);
  }

  private static ProbingRig without(ProbingRig rig, String port) {
    rig.fail(port);
    return rig.run(500);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "bfd: s-bfd"})
  void aListWhoseServiceIsDownIsLeftAndWaitsToRestore(String keys) {
    ProbingRig rig = without(firewalls("", keys), "F:4");

    assertThat(policy(rig).activePath()).isEqualTo("spare");
    assertThat(policy(rig).reason()).isEqualTo("path main: " + DEAD);
    assertThat(policy(rig).failovers()).isEqualTo(1);
    assertThat(rig.events(Event.Kind.POLICY, "A").stream().map(Event::describe))
        .containsExactly("policy P at A: on spare (path main: " + DEAD + ")");

    rig.restore("F:4");
    assertThat(policy(rig.run(1900)).activePath()).isEqualTo("spare");
    assertThat(policy(rig.run(600)).activePath()).isEqualTo("main");
  }

  @Test
  void aDrainedServiceCountsAsDown() {
    ProbingRig rig = firewalls("", "");
    rig.mark("One", "One", new Marks(true, Marks.NONE.health()));

    assertThat(policy(rig.run(1)).activePath()).isEqualTo("spare");
  }

  @Test
  void protectionKeepsTheListForAsLongAsItWorks() {
    assertThat(policy(without(firewalls("bypass", ""), "F:4")).activePath()).isEqualTo("main");

    ProbingRig rig = without(firewalls("{method: backup-sf, sid: Spare}", ""), "F:4");
    assertThat(policy(rig).activePath()).isEqualTo("main");
    assertThat(policy(without(rig, "G:5")).activePath()).isEqualTo("spare");
  }

  @Test
  void withNoOtherListThePolicyStaysAndSaysThatTrafficIsLost() {
    ProbingRig rig = without(firewalls("", "drop-upon-invalid: false"), "G:4").forget();
    without(rig, "F:4");

    assertThat(policy(rig).state()).isEqualTo(State.ACTIVE);
    assertThat(policy(rig).paths().get(0).lists().get(0).state()).isEqualTo(State.INVALID);
    assertThat(rig.events(Event.Kind.POLICY, "A").stream().map(Event::describe))
        .containsExactly("policy P at A: on main (path main: " + DEAD + ")");

    rig.restore("G:4");
    assertThat(policy(rig.run(500)).activePath()).isEqualTo("spare");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aWeightedListGivesItsShareToTheOther(int minimumUp) {
    String both =
        "{minimum-up: %d, segment-lists: [{name: f, segments: [FW1, DT]}, {name: g, segments: [FW2, DT]}]}";
    ProbingRig rig = without(start("", "", both.formatted(minimumUp)), "F:4");

    assertThat(rig.state().choice("P").orElseThrow().toString()).contains("lists=[g]");
  }

  @Test
  void aServiceThatTheTrafficSkipsDoesNotCount() {
    ProbingRig rig = without(start("", "", paths("Six, DT", "FW2, DT")), "F:5");

    assertThat(policy(rig).activePath()).isEqualTo("main");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s-bfd",
        "{type: s-bfd, encapsulation: tunnel}",
        "{type: u-bfd, encapsulation: tunnel}"
      })
  void noProbeEntersAServiceBehindABindingSid(String bfd) {
    ProbingRig rig = start("", "bfd: " + bfd, paths("Bind, DT", "FW2, DT")).run(1000);

    assertThat(policy(rig).activePath()).isEqualTo("main");
    // The forwarder's own probes of the service have no SRH.
    assertThat(rig.from("F:5")).isNotEmpty();
    assertThat(
            rig.from("F:5").stream()
                .filter(hop -> hop.frame().u8(20) == IpProtocol.ROUTING)
                .toList())
        .isEmpty();
  }

  @Test
  void aServiceBehindABindingSidCounts() {
    ProbingRig rig = without(start("", "", paths("Bind, DT", "FW2, DT")), "F:5");

    assertThat(policy(rig).activePath()).isEqualTo("spare");
    assertThat(policy(rig).reason()).startsWith("path main: in policy Inner, Six drops");
  }

  @Test
  void aListIsLeftWhileTheProbesOfItsBoundPolicyFindThatInvalid() {
    ProbingRig rig = start("", "", paths("Bind, DT", "FW2, DT"));
    assertThat(policy(rig).activePath()).isEqualTo("main");

    assertThat(policy(without(rig, "F:3")).reason())
        .isEqualTo("path main: in policy Inner, no path is valid");

    rig.disconnect("F");
    assertThat(policy(rig.run(2100)).activePath()).isEqualTo("main");
  }

  @Test
  void aRestartedControllerSaysWhatIsLostBeforeItsProbesAreAnswered() {
    ProbingRig rig = without(without(firewalls("", "bfd: s-bfd"), "G:4"), "F:4");
    rig.restartController();

    assertThat(policy(rig).reason()).isEqualTo("path main: " + DEAD);
  }

  @Test
  void aRestartedControllerLeavesThePolicyOnItsOtherPath() {
    ProbingRig rig = without(firewalls("", ""), "F:4").forget();
    rig.restartController();

    assertThat(rig.run(5000).written).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "F-End, M-End, DT | FW2, DT | 3 |            | segment M-End cannot be reached",
        "F-End, F-Z, DT   | FW2, DT | 2 |            | segment F-Z cannot be reached",
        "LF, ToZ          | LG, LZ  | 2 |            | segment ToZ cannot be reached",
        "Bind, DT         | FW2, DT | 3 |            | in policy Inner, segment M-End cannot be reached",
        "Fixed, DT        | FW2, DT | 3 |            | segment M-End cannot be reached",
        "Fixed, DT        | FW2, DT | 3 | bfd: s-bfd | segment M-End cannot be reached",
      })
  void aListIsLeftWhenAnySegmentIsCutOff(
      String main, String spare, int portOfF, String keys, String reason) {
    ProbingRig rig = start("", keys == null ? "" : keys, paths(main, spare));
    assertThat(policy(rig).activePath()).isEqualTo("main");

    rig.route(new Port("F", portOfF), false);

    assertThat(policy(rig).activePath()).isEqualTo("spare");
    assertThat(policy(rig).reason()).isEqualTo("path main: " + reason);
  }

  @Test
  void aServiceSidThatTheProbesDoNotReachIsReportedWhenItIsCutOff() {
    ProbingRig rig =
        start("{prefix: 10.0.2.0/24, service-sid: M-DT}", "", "bfd: s-bfd", paths("F-End", "F-Z"));
    rig.route(new Port("F", 3), false);

    assertThat(policy(rig).reason()).isEqualTo("path main: service SID M-DT cannot be reached");
  }

  @Test
  void aListStaysWhileRoutingFindsAnotherWayToItsSegments() {
    ProbingRig rig = start("", "", paths("F-End, DT", "FW2, DT"));
    rig.route(new Port("F", 2), false);

    assertThat(policy(rig).activePath()).isEqualTo("main");
  }
}
