package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Iterables;
import dev.segue.cli.internal.commandline.Logging;
import dev.segue.controller.cluster.ZooKeeperCoordinator;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Coordinator;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.switches.SwitchKind;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Controllers that share a network through a real ZooKeeper server. */
final class ClusterTest {
  @TempDir private Path folder;
  private TestingServer zookeeper;

  @BeforeAll
  static void configureLogging() {
    Logging.configure(false);
    Logging.configureGrpc(false);
  }

  @BeforeEach
  void open() throws Exception {
    Map<String, Object> settings =
        Map.of(
            "clientPortAddress", "127.0.0.1",
            "admin.enableServer", "false",
            "forceSync", "no",
            "maxSessionTimeout", "60000");
    File data = Files.createDirectory(folder.resolve("zookeeper")).toFile();
    zookeeper =
        new TestingServer(
            new InstanceSpec(data, -1, -1, -1, false, -1, 100, -1, settings, "127.0.0.1"), true);
  }

  @AfterEach
  void close() throws IOException {
    zookeeper.close();
  }

  /** One long test, since each controller process takes seconds to start. */
  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void noPacketIsLostAsControllersDieOrPauseAndZooKeeperGoesAway(SwitchKind kind) throws Exception {
    List<ControllerProcess> all = new ArrayList<>();
    try (Site site = new Site(kind, folder)) {
      for (int i = 0; i < 3; i++) {
        all.add(
            new ControllerProcess(
                site, "--zookeeper", zookeeper.getConnectString(), "--zookeeper-timeout", "2s"));
      }
      all.forEach(each -> each.await("controllers: 3; this one has [12] of 5", 1));
      awaitOnePrimaryEach(all);
      site.startTraffic(PRIMARY);
      int mark = site.mark();

      ControllerProcess killed = primaryOf("A", all);
      all.remove(killed);
      killed.close();
      awaitOnePrimaryEach(all);
      site.assertNoLossSince(mark, PRIMARY);

      ControllerProcess paused = primaryOf("A", all);
      ControllerProcess running = all.get(1 - all.indexOf(paused));
      paused.signal("STOP");
      awaitOnePrimaryEach(List.of(running));
      site.assertNoLossSince(mark, PRIMARY);
      site.testbed.fail("B:2");
      site.awaitPath(BACKUP);
      mark = site.mark();

      // It resumes with stale state: that it is primary for A, and that the first path is Up.
      int known = paused.lines("switch A: ").size();
      int joins = paused.lines("joined").size();
      paused.signal("CONT");
      paused.await("switch A: ", known + 1);
      paused.await("joined", joins + 1);
      awaitOnePrimaryEach(all);
      site.assertNoLossSince(mark, BACKUP);

      int[] cutOff = all.stream().mapToInt(each -> each.lines("cut off").size()).toArray();
      zookeeper.stop();
      IntStream.range(0, 2).forEach(i -> all.get(i).await("cut off", cutOff[i] + 1));
      site.testbed.restore("B:2");
      site.awaitPath(PRIMARY);
      site.assertNoLossSince(mark, PRIMARY);

      zookeeper.restart();
      Site.await("all to learn of the mended link", () -> site.diff("--healthy").exit() == 0);
      site.assertNoLossSince(mark, PRIMARY);
    } catch (AssertionError e) {
      throw new AssertionError(
          all.stream().map(ControllerProcess::log).collect(joining("\n\n")), e);
    }
  }

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void linksServicesAndDrainsAreKnownToEveryController(SwitchKind kind) throws Exception {
    try (Site site = new Site(kind, folder, "service-chain.yaml")) {
      List<LocalController> both = List.of(join(site), join(site));
      Site.await(
          "an even spread",
          () ->
              both.stream()
                  .allMatch(
                      each -> programmedSwitches(each) == 2 || programmedSwitches(each) == 3));
      both.forEach(LocalController::converge);
      site.startTraffic(List.of("Ingress", "SFF1", "SF", "SFF1", "NodeD", "Egress"));
      Network network = site.network();
      Attachment first = network.service("SF").attachmentsAt("SFF1").get(0);
      Attachment second = network.service("SF").attachmentsAt("SFF2").get(0);

      site.testbed.fail("SFF2:4");
      awaitAll(both, state -> state.instance(second) == InstanceState.DOWN);
      site.testbed.fail("Ingress:2");
      awaitAll(both, state -> state.outages().links().equals(Set.of("Ingress:2-SFF2:1")));

      LocalController other =
          both.get(both.get(0).status("SFF1").state() == SwitchStatus.State.ELSEWHERE ? 0 : 1);
      other.controller.drain("SF", null, true);
      awaitAll(both, state -> state.instance(first) == InstanceState.DOWN);
      Site.await("an empty diff", () -> site.diff().exit() == 0);

      // The drain outlives the controller that carried it out.
      both.get(1 - both.indexOf(other)).close();
      Site.await("the takeover", () -> programmedSwitches(other) == 5);
      site.pass(500);
      assertThat(other.controller.status().state().instance(first)).isEqualTo(InstanceState.DOWN);
    }
  }

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void switchesThatAMemberCannotReachAreServedByAnother(SwitchKind kind) throws Exception {
    try (Site site = new Site(kind, folder)) {
      LocalController first = join(site).converge();
      site.startTraffic(PRIMARY);
      Set<String> nodes = site.network().nodes().keySet();
      // The second controller reaches each switch through its own TCP proxy, and all are broken.
      List<TcpProxy> proxies = new ArrayList<>();
      for (String node : nodes) {
        TcpProxy proxy = site.own(new TcpProxy(site.testbed.switchOf(node).address()));
        proxy.replace(Site.HTTP2_PREFACE, "00".repeat(10));
        site.edit(":" + site.tcpProxy(node).port() + "\"", ":" + proxy.port() + "\"");
        proxies.add(proxy);
      }
      first.forget();

      LocalController second = join(site);
      Site.await(
          "the first to be given them back",
          () ->
              first.log(Event.Kind.CONTROLLER).stream()
                  .anyMatch(line -> line.contains("controllers: 2; this one has 5 of 5")));
      site.testbed.fail("B:2");
      site.awaitPath(BACKUP);
      assertThat(first.log(Event.Kind.SWITCH)).isEmpty();

      proxies.forEach(TcpProxy::release);
      Site.await(
          "an even spread",
          () ->
              programmedSwitches(first) + programmedSwitches(second) == 5
                  && programmedSwitches(second) >= 2
                  && programmedSwitches(first) >= 2);

      // The second controller is now primary for some switches, and loses its connections to them.
      proxies.forEach(proxy -> proxy.replace(Site.HTTP2_PREFACE, "00".repeat(10)));
      proxies.forEach(TcpProxy::cut);
      Site.await("the first to take them over", () -> programmedSwitches(first) == 5);
    }
  }

  @Test
  void storedMarksNeitherUndoALaterDrainNorOutliveTheirInstance() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder, "service-chain.yaml")) {
      CuratorFramework store = store(site);
      String facts = "/lab/one/facts";
      store
          .create()
          .creatingParentsIfNeeded()
          .forPath(facts + "/drained,SF,SF", "false".getBytes(UTF_8));
      store.create().forPath(facts + "/drained,Gone,Gone", "true".getBytes(UTF_8));
      LocalController alone = new LocalController(site, Duration.ofHours(1)).converge();
      alone.controller.drain("SF", null, true);
      site.discard(alone.converge());

      LocalController member = join(site).converge();

      assertThat(MarksTest.drains(member)).containsExactly(true, true);
      awaitStore(
          () ->
              new String(store.getData().forPath(facts + "/drained,SF,SF"), UTF_8).equals("true"));
      awaitStore(() -> store.checkExists().forPath(facts + "/drained,Gone,Gone") == null);
    }
  }

  @Test
  void aZooKeeperThatIsTooOldIsNamedAsTheCause() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      TcpProxy old =
          site.own(
              new TcpProxy(
                  new InetSocketAddress(InetAddress.getLoopbackAddress(), zookeeper.getPort())));
      // The server then treats addWatch, operation 106, as an unknown operation.
      old.replace("0000006a000000", "0000007f000000");
      Coordinator coordinator =
          new ZooKeeperCoordinator("127.0.0.1:" + old.port(), Duration.ofSeconds(30));
      LocalController local =
          new LocalController(site, Controller.builder(site.network()).coordinator(coordinator));

      local.awaitEvent("controller cluster: ");

      assertThat(local.log(Event.Kind.CONTROLLER).get(0)).contains("is older than 3.6");
      Site.await(
          "the cause in each switch's status",
          () -> local.status("A").reason().contains("older than 3.6"));
      old.release();
      Site.await("the upgrade to be noticed", () -> programmedSwitches(local) == 5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "127.0.0.1:port", "127.0.0.1:99999", "127.0.0.1:1/a//b"})
  void aMalformedAddressIsRefused(String address) {
    assertThrows(
        IllegalArgumentException.class,
        () -> new ZooKeeperCoordinator(address, Duration.ofSeconds(5)));
  }

  private LocalController join(Site site) throws InvalidFileException {
    Coordinator coordinator =
        new ZooKeeperCoordinator(zookeeper.getConnectString() + "/lab/one", Duration.ofSeconds(30));
    return new LocalController(site, Controller.builder(site.network()).coordinator(coordinator));
  }

  private CuratorFramework store(Site site) {
    CuratorFramework store =
        site.own(
            CuratorFrameworkFactory.builder()
                .connectString(zookeeper.getConnectString())
                .ensembleTracker(false)
                .retryPolicy(new RetryOneTime(100))
                .build());
    store.start();
    return store;
  }

  private static void awaitStore(Callable<Boolean> condition) {
    Site.await(
        "a change in ZooKeeper",
        () -> {
          try {
            return condition.call();
          } catch (Exception e) {
            throw new AssertionError(e);
          }
        });
  }

  private static long programmedSwitches(LocalController local) {
    return local.controller.status(SwitchStatus.class).all(SwitchStatus.class).stream()
        .filter(each -> each.state() == SwitchStatus.State.PROGRAMMED)
        .count();
  }

  private static void awaitAll(List<LocalController> all, Predicate<LiveState> condition) {
    Site.await(
        "every controller to know",
        () -> all.stream().allMatch(each -> condition.test(each.controller.status().state())));
  }

  private static void awaitOnePrimaryEach(List<ControllerProcess> all) {
    Site.await(
        "one primary for each switch, and an even spread",
        () -> {
          List<List<ControllerProcess>> primaries =
              Stream.of("A", "B", "C", "D", "E").map(node -> primaries(node, all)).toList();
          return primaries.stream().allMatch(each -> each.size() == 1)
              && all.stream()
                  .allMatch(
                      each -> Collections.frequency(primaries, List.of(each)) >= 5 / all.size());
        });
  }

  private static ControllerProcess primaryOf(String node, List<ControllerProcess> all) {
    return Iterables.getOnlyElement(primaries(node, all));
  }

  private static List<ControllerProcess> primaries(String node, List<ControllerProcess> all) {
    return all.stream()
        .filter(
            each ->
                Iterables.getLast(each.lines("switch " + node + ": (?!stream error)"), "")
                    .contains(": programmed"))
        .toList();
  }
}
