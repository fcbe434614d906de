package dev.segue.simulator.walks;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Service;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random sequences of faults and repairs on a chain, against the entries planned for them. */
class RandomFaultsWalkTest {
  private static final int CHAINS = 12;
  private static final int STEPS = 100;

  @ParameterizedTest
  @ValueSource(strings = {"End.AS", "End.AD", "End.AM"})
  void trafficArrivesOnceByTheFirstMethodThatCanWorkAndNeverLoops(String behavior) {
    Set<Optional<List<String>>> outcomes = new HashSet<>();
    Random random = new Random(behavior.hashCode());
    for (int chain = 0; chain < CHAINS; chain++) {
      List<String> methods = ChainOracle.randomMethods(random);
      OfflineNetwork net =
          new OfflineNetwork(ServiceWalkTest.chain(behavior, String.join(", ", methods)));
      for (int step = 0; step < STEPS; step++) {
        net.changeState(faultOrRepair(net.network, net.state(), random));
        OfflineNetwork.Walk walk = net.send("H1", "10.0.2.2", step);
        Optional<List<String>> expected =
            new ChainOracle(net.network, net.state(), methods).expected();
        String description =
            "%s with %s in %s: %s, %s"
                .formatted(behavior, methods, net.state(), walk.route(), walk.end());
        if (expected.isPresent()) {
          assertWithMessage(description).that(walk.end()).isEqualTo("H2");
          assertWithMessage(description)
              .that(
                  walk.hops().stream()
                      .map(OfflineNetwork.Hop::to)
                      .filter(net.network.services()::containsKey)
                      .toList())
              .isEqualTo(expected.get());
        } else {
          assertWithMessage(description).that(walk.end()).isAnyOf("NO_ROUTE", "SERVICE_DOWN");
        }
        outcomes.add(expected);
      }
    }
    assertWithMessage("served, served by the spare, bypassed and dropped")
        .that(outcomes)
        .hasSize(4);
  }

  private static LiveState faultOrRepair(Network network, LiveState state, Random random) {
    return switch (random.nextInt(3)) {
      case 0 ->
          state.withLink(
              network.links().get(random.nextInt(network.links().size())), random.nextInt(5) > 0);
      case 1 -> state.withNode("SFF" + (1 + random.nextInt(3)), random.nextInt(5) > 0);
      default ->
          state.withInstance(
              network.services().values().stream()
                  .flatMap(Service::attachments)
                  .toList()
                  .get(random.nextInt(3)),
              random.nextBoolean() ? InstanceState.UP : InstanceState.DOWN);
    };
  }
}
