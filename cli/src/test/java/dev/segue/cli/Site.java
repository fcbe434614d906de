package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.cli.internal.commandline.Logging;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.simulator.switches.Bmv2Switch;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Message;
import dev.segue.simulator.testbed.Testbed;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * A running example network: its switches, each behind a {@link TcpProxy}; a network file with the
 * proxies' addresses; and a flow from H1 to H2.
 */
final class Site implements AutoCloseable {
  static final List<String> PRIMARY = List.of("A", "B", "C", "D");
  static final List<String> BACKUP = List.of("A", "E", "D");

  /** Detection takes a second, which is longer than the stalls of a very busy machine. */
  static final String TIMERS = "interval: 200ms, multiplier: 5";

  /** The first ten bytes of a gRPC connection, in hex. */
  static final String HTTP2_PREFACE = "505249202a2048545450";

  private static final Duration TIMEOUT = Duration.ofSeconds(90);

  static {
    Logging.configure(false);
    Logging.configureGrpc(false);
  }

  final Testbed testbed;
  final Path file;

  private final Map<String, TcpProxy> tcpProxies = new TreeMap<>();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final String originalText;
  private final int permanentResources;
  private String text;
  private Flow flow;

  Site(SwitchKind kind, Path folder) throws Exception {
    this(kind, folder, "two-paths.yaml");
  }

  Site(SwitchKind kind, Path folder, String example) throws Exception {
    if (kind == SwitchKind.BMV2) {
      assumeBmv2();
    }
    file = folder.resolve("network.yaml");
    text =
        Files.readString(Run.ROOT.resolve("examples").resolve(example))
            .replaceAll("(?m)^ +p4runtime:.*\n", "")
            .replace("interval: 100ms, multiplier: 3", TIMERS)
            .replaceAll("(?m)^  - ends: .*$", "$0\n    liveness: {" + TIMERS + "}");
    testbed = own(Testbed.start(NetworkFile.parse(example, text).network(), kind, false));
    for (String node : testbed.network().nodes().keySet()) {
      TcpProxy tcpProxy = own(new TcpProxy(testbed.switchOf(node).address()));
      tcpProxies.put(node, tcpProxy);
      addToNode(node, "p4runtime: {address: \"127.0.0.1:" + tcpProxy.port() + "\"}");
    }
    originalText = text;
    permanentResources = opened.size();
  }

  /**
   * Resets everything but the switches and their entries, since five bmv2 processes take seconds to
   * start.
   */
  void reset() throws Exception {
    while (opened.size() > permanentResources) {
      opened.pop().close();
    }
    tcpProxies.values().forEach(TcpProxy::release);
    testbed.faults().forEach(fault -> testbed.restore(fault.name()));
    restoreFile();
  }

  void restoreFile() throws IOException {
    text = originalText;
    Files.writeString(file, text);
  }

  /**
   * Makes a switch unreachable until its proxy is released: closes its connections, and corrupts
   * the HTTP/2 preface of new ones.
   */
  void block(String node) {
    tcpProxy(node).replace(HTTP2_PREFACE, "00".repeat(10));
    tcpProxy(node).cut();
  }

  static void assumeBmv2() {
    if (!Bmv2Switch.isInstalled()) {
      String reason = "simple_switch_grpc is not on PATH";
      assertWithMessage(reason).that(System.getProperty("segue.bmv2")).isNotEqualTo("required");
      System.err.println("Skipping a test on bmv2: " + reason);
      org.junit.jupiter.api.Assumptions.abort(reason);
    }
  }

  /** Registers a resource to be closed with the site. */
  <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  /** Closes a registered resource now, and drops the reference to it. */
  void discard(AutoCloseable resource) throws Exception {
    opened.remove(resource);
    resource.close();
  }

  TcpProxy tcpProxy(String node) {
    return tcpProxies.get(node);
  }

  /** Replaces the first {@code before} in the file. */
  void edit(String before, String after) throws IOException {
    assertThat(text).contains(before);
    text = text.replaceFirst(Pattern.quote(before), Matcher.quoteReplacement(after));
    Files.writeString(file, text);
  }

  void editAll(String before, String after) throws IOException {
    assertThat(text).contains(before);
    text = text.replace(before, after);
    Files.writeString(file, text);
  }

  void addToNode(String node, String line) throws IOException {
    edit("\n  " + node + ":\n", "\n  " + node + ":\n    " + line + "\n");
  }

  Network network() throws InvalidFileException {
    return NetworkFile.read(file).network();
  }

  /** Starts the traffic, and waits until it takes this path. */
  void startTraffic(List<String> path) {
    Message message = Message.to(testbed.host("H2").address(4));
    flow = own(testbed.host("H1").startFlow(message, Duration.ofMillis(gapMillis())));
    awaitPath(path);
  }

  /** The number of the next packet, for {@link #assertNoLossSince}. */
  int mark() {
    return flow.sent();
  }

  void awaitPath(List<String> path) {
    int from = flow.sent();
    await(
        "traffic over " + path,
        () -> flow.latest().filter(p -> p.number() >= from && p.path().equals(path)).isPresent());
  }

  /** bmv2's queues hold 64 packets, and what piles up during a stall arrives all at once. */
  private int gapMillis() {
    return testbed.kind() == SwitchKind.BMV2 ? 25 : 5;
  }

  /**
   * Waits while the flow sends for this long. Time in which the machine is stalled does not count.
   */
  void pass(int millis) {
    int packets = millis / gapMillis();
    int end = flow.sent() + packets;
    await(packets + " more packets", () -> flow.sent() >= end);
  }

  void assertNoLossSince(int mark, List<String> path) {
    pass(100);
    int end = flow.sent();
    // A path keeps its packets in order, so those before this one have arrived or never will.
    awaitPath(path);
    Flow.Report report = flow.report(mark, end);
    assertWithMessage("%s", report).that(report.lost() + report.duplicated()).isEqualTo(0);
  }

  Run diff(String... flags) {
    return Run.segue(Stream.concat(Stream.of("diff", file), Stream.of(flags)).toArray());
  }

  void assertNoDifference() {
    Run diff = diff();
    assertWithMessage(diff.out() + diff.err()).that(diff.exit()).isEqualTo(0);
  }

  /** A client that bypasses the TCP proxy. */
  P4RuntimeClient.Builder client(String node) {
    return P4RuntimeClient.builder(testbed.switchOf(node).target(), 1);
  }

  static P4RuntimeClient connect(P4RuntimeClient.Builder client, BigInteger electionId) {
    return client
        .electionId(electionId.shiftRight(64).longValue(), electionId.longValue())
        .connect();
  }

  List<Entity> read(String node, int table) {
    try (P4RuntimeClient reader = client(node).connect()) {
      Entity query = Updates.entity(TableEntry.newBuilder().setTableId(table).build());
      return reader.read(List.of(query)).join();
    }
  }

  static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.getAsBoolean()) {
      assertWithMessage("gave up waiting for " + what)
          .that(deadline - System.nanoTime())
          .isGreaterThan(0);
      LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
    }
  }

  @Override
  public void close() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }
}
