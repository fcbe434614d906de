package dev.segue.conformance.tofino;

import com.google.common.collect.ImmutableMap;
import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.ScenarioAssertions;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Target;
import dev.segue.simulator.scenario.Scenario;
import dev.segue.simulator.switches.SwitchKind;
import java.nio.file.Files;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Tofino program's parser and stages, run by bmv2 under the Tofino P4Info. */
@NeedsBmv2
class TofinoLogicTest {
  private static final Target STAND_IN =
      TofinoNetworks.target(Target.BMV2.cpuPort(), ImmutableMap.of());

  @ParameterizedTest
  @ValueSource(strings = {"two-paths", "relay-or-plain", "service-chain", "affinity", "tenants"})
  void exampleScenarioHolds(String name) throws Exception {
    play(name, text -> text);
  }

  /** The profile has no Ethernet payloads, so each such packet and its expectation are cut. */
  @ParameterizedTest
  @ValueSource(strings = {"behaviors", "proxies"})
  void exampleScenarioHoldsForIpPayloads(String name) throws Exception {
    play(name, text -> text.replaceAll("  - (ping|send): \\{from: Wire1.*\n.*\n", ""));
  }

  @Test
  void dynamicProxyLearnsInThePipeOfItsService() throws Exception {
    play("service-faults", text -> text.replace("SFF1:4", "SFF1:140"));
  }

  private static void play(String name, UnaryOperator<String> edit) throws Exception {
    String file = name + ".yaml";
    Network network =
        NetworkFile.parse(file, edit.apply(Files.readString(TofinoNetworks.EXAMPLES.resolve(file))))
            .network();
    String steps = Files.readString(TofinoNetworks.EXAMPLES.resolve("scenarios").resolve(file));
    ScenarioAssertions.assertHolds(
        TofinoNetworks.move(network, node -> STAND_IN),
        Scenario.parse(file, edit.apply(steps), network),
        SwitchKind.BMV2);
  }
}
