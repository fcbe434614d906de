package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.simulator.switches.SwitchKind;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Today's controller takes over what a release's controller left: a drain, a health mark, two relay
 * mappings, and a policy on its backup whose primary path has been repaired.
 */
class UpgradeTest {
  static Stream<Arguments> releasesAndSwitches() throws IOException {
    return Release.all().stream()
        .flatMap(release -> Stream.of(SwitchKind.values()).map(k -> Arguments.of(release, k)));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("releasesAndSwitches")
  void theSwitchesAloneKeepTheLiveStateThroughAPush(Release release, SwitchKind kind)
      throws Exception {
    try (Deployment deployment = switchesLeftBy(release, kind)) {
      assertTakenOver(release, deployment, deployment.startController());
    }
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("releasesAndSwitches")
  void aClusterKeepsTheLiveStateThroughAPush(Release release, SwitchKind kind) throws Exception {
    try (TestingServer zooKeeper = zooKeeperLeftBy(release);
        Deployment deployment = switchesLeftBy(release, kind)) {
      String flag = "--zookeeper=" + zooKeeper.getConnectString();
      assertTakenOver(release, deployment, deployment.startController(flag));
    }
  }

  @ParameterizedTest
  @MethodSource("dev.segue.compatibility.Release#all")
  void zooKeeperAloneKeepsTheDrainAndTheMark(Release release) throws Exception {
    try (TestingServer zooKeeper = zooKeeperLeftBy(release);
        Deployment deployment =
            new Deployment(release.recorded("upgrade/network.yaml"), SwitchKind.REFERENCE)) {
      deployment.startController("--zookeeper=" + zooKeeper.getConnectString());
      release.assertAllRemain(
          "marks in ZooKeeper",
          recordedState(release).stream().filter(line -> line.startsWith("instance")).toList(),
          deployment.liveState());
    }
  }

  private static void assertTakenOver(
      Release release, Deployment deployment, SegueProcess controller) throws Exception {
    // Before any traffic, which would make the relay's mappings again.
    release.assertAllRemain(
        "drains, marks, mappings and paths", recordedState(release), deployment.liveState());
    assertThat(
            deployment.rows("switches", "switches").stream()
                .map(row -> row.at("/counts/pipelinePushes").asInt())
                .distinct()
                .toList())
        .containsExactly(1);
    assertTrafficFollowsTheLiveState(deployment);
    assertThat(deployment.liveState()).isEqualTo(recordedState(release));
    assertWithMessage("the controller's log")
        .that(controller.output())
        .doesNotContain("on primary");
    SegueProcess.run(0, deployment.withSwitches("diff", release.recorded("upgrade/network.yaml")));
  }

  private static void assertTrafficFollowsTheLiveState(Deployment deployment) throws Exception {
    assertThat(deployment.path("H1", "10.0.2.2")).containsExactly("A", "B", "C").inOrder();
    assertThat(deployment.path("H1", "10.2.2.1")).contains("Firewall/healthy");
    assertThat(deployment.path("H1", "10.2.3.1")).containsExactly("A", "B", "C").inOrder();
  }

  /** On bmv2 they run the release's own program. */
  private static Deployment switchesLeftBy(Release release, SwitchKind kind) throws Exception {
    if (kind == SwitchKind.BMV2) {
      Requirements.assumeBmv2();
    }
    Deployment deployment = new Deployment(release.recorded("upgrade/network.yaml"), kind);
    try {
      for (String node : deployment.nodes()) {
        SavedSwitch saved = release.savedSwitch(node);
        try (P4RuntimeClient client = saved.connect(deployment.testbed.switchOf(node).target())) {
          saved.install(client, release.pipeline());
        }
      }
      assertTrafficFollowsTheLiveState(deployment);
      return deployment;
    } catch (Exception | AssertionError e) {
      deployment.close();
      throw e;
    }
  }

  private static TestingServer zooKeeperLeftBy(Release release) throws Exception {
    TestingServer server = SavedZnodes.startServer();
    SavedZnodes.install(release.recorded("upgrade/zookeeper.txt"), server);
    return server;
  }

  private static List<String> recordedState(Release release) throws IOException {
    return Files.readAllLines(release.recorded("upgrade/live-state.txt"));
  }
}
