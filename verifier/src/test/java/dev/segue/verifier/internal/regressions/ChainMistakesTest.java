package dev.segue.verifier.internal.regressions;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyVrfTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.verifier.internal.fabric.EntryEditor;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Mistakes in service chains: what is found on the right entries, and what on the wrong ones. */
class ChainMistakesTest {
  @ParameterizedTest
  @ValueSource(strings = {"two-vrfs-one-cache", "two-vrfs-one-dynamic-cache"})
  void secondVrfAtACacheIsDroppedAndNeverLeaks(String name) throws Exception {
    assertThat(FaultyNetwork.named(name).findings())
        .containsExactly(
            "no fault: B1 > B2 IPv4 dropped at A, policy-invalid",
            "service SF: R1 > R2 IPv4 dropped at B, service-down");
  }

  @Test
  void forwarderAloneStillKeepsTheSecondVrfOut() throws Exception {
    assertThat(
            FaultyNetwork.named("two-vrfs-one-cache")
                .verifyWith(ChainMistakesTest::steerBoth)
                .findings())
        .containsExactly(
            "no fault: B1 > B2 IPv4 dropped at B, other-vrf",
            "service SF: R1 > R2 IPv4 dropped at B, service-down");
  }

  @Test
  void staticCacheThatTakesBothVrfsIsFoundToLeak() throws Exception {
    assertThat(
            FaultyNetwork.named("two-vrfs-one-cache")
                .verifyWith(ChainMistakesTest::shareCache)
                .findings())
        .contains("no fault: B1 > B2 IPv4 misdelivered at R2, wrong-vrf");
  }

  @Test
  void dynamicCacheThatTakesBothVrfsIsFoundToLeakBothWays() throws Exception {
    assertThat(
            FaultyNetwork.named("two-vrfs-one-dynamic-cache")
                .verifyWith(ChainMistakesTest::shareCache)
                .findings())
        .containsAtLeast(
            "no fault: B1 > B2 IPv4 misdelivered at SF, shared-cache",
            "no fault: R1 > R2 IPv4 misdelivered at SF, shared-cache");
  }

  @Test
  void policyThatStaysOnADeadFirewallIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("dead-firewall");

    assertThat(network.findings()).isEmpty();
    assertThat(network.harmsOnOldPath("fw", "Fw1"))
        .containsExactly("H1 > S1 IPv4 dropped at F, service-down");
  }

  @Test
  void staticBackupThatBypassesWithoutItsCacheIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("static-backup-bypass");

    FaultyNetwork.Run wrong =
        network.verifyWith(
            entries ->
                entries.planned("D", ProxyChoiceTable.ID).stream()
                    .filter(each -> ProxyChoiceTable.action(each) instanceof Actions.BypassToCache)
                    .forEach(each -> entries.setAction("D", each, new Actions.Bypass().toProto())));

    assertThat(network.findings()).isEmpty();
    assertThat(wrong.findings())
        .containsExactly("service SF: H1 > H2 IPv4 dropped at D, service-down");
  }

  @Test
  void probeBehindABindingSidEntersNoService() throws Exception {
    FaultyNetwork.Run run =
        FaultyNetwork.named("probe-behind-binding-sid").verifyWith(entries -> {});

    assertThat(run.findings())
        .containsExactly("service SF: H1 > H2 IPv4 dropped at B, service-down");
    assertThat(run.report().scope().gaps()).isEmpty();
  }

  @Test
  void backupsProbeLeavesThePrimarysCacheAlone() throws Exception {
    assertThat(FaultyNetwork.named("probe-shares-cache").findings())
        .containsExactly(
            "service Detector: H1 > H2 IPv4 skipped-service at Detector, no-bypass",
            "service Firewall: H1 > H2 IPv4 dropped at B, service-down");
  }

  @Test
  void probeThatOverwritesACacheIsFound() throws Exception {
    // A steering rule's tunnel is not tagged as OAM, just as a binding SID's once was not.
    String text =
        FaultyNetwork.textOf("probe-shares-cache")
            .replace("[To-one, D-DT]", "[D-DT]")
            .replace("color: 2,", "color: 2, steer: [\"fc00:0:d::46/128\"],");

    FaultyNetwork.Run run =
        new FaultyNetwork(NetworkFile.parse("steered", text)).verifyWith(entries -> {});

    assertThat(run.findings())
        .contains("no fault: H1 > H2 IPv4 skipped-service at Firewall, shared-cache");
    assertThat(
            run.report().causes().stream()
                .flatMap(cause -> cause.worst().example().rival().stream()))
        .isEmpty();
    assertThat(run.report().scope().gaps())
        .contains("A service gets the BFD packets of policy P, and is taken to let them pass");
  }

  @Test
  void familyThatGoesAroundAFirewallIsFound() throws Exception {
    assertThat(FaultyNetwork.named("other-family-skips").findings())
        .containsExactly(
            "no fault: H1 > S1 IPv6 skipped-service at Firewall, no-bypass",
            "service Firewall: H1 > S1 IPv4 dropped at F, service-down");
  }

  @Test
  void errorAboutAProxiedPacketThatLeavesInAnotherVrfIsFound() throws Exception {
    FaultyNetwork network = FaultyNetwork.named("error-behind-proxy");
    Network global =
        NetworkFile.parse(
                "global",
                FaultyNetwork.textOf("error-behind-proxy")
                    .replace("a::a\", behavior: End.DT4, vrf: red", "a::a\", behavior: End.DT4"))
            .network();

    // The tunnel that takes the error home ends in the global table, where G1 has that address.
    FaultyNetwork.Run wrong =
        network.verifyWith(
            entries ->
                Planner.of(global).entries("A", LiveState.HEALTHY).stream()
                    .map(Entity::getTableEntry)
                    .filter(each -> each.getTableId() == MySidTable.ID)
                    .forEach(each -> entries.put("A", each)));

    assertThat(network.findings())
        .containsExactly("service SF: R1 > R2 IPv4 dropped at B, service-down");
    assertThat(wrong.findings()).contains("no fault: R1 > R2 IPv4 too-big at B, stray-error");
  }

  /** The headend gives blue's traffic the list that red's has. */
  private static void steerBoth(EntryEditor entries) {
    List<TableEntry> rules = entries.planned("A", SteerIpv4Table.ID);
    Actions.Steer red = (Actions.Steer) SteerIpv4Table.action(rules.get(0));
    Actions.Steer blue = (Actions.Steer) SteerIpv4Table.action(rules.get(1));
    entries.setAction(
        "A",
        rules.get(1),
        new Actions.Steer(red.policy(), red.reduced(), blue.serviceSid()).toProto());
  }

  private static void shareCache(EntryEditor entries) {
    steerBoth(entries);
    entries.planned("B", ProxyVrfTable.ID).forEach(guard -> entries.remove("B", guard));
  }
}
