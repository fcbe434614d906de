package dev.segue.compatibility;

import static dev.segue.compatibility.Deployment.FIXTURES;

import com.google.common.collect.ObjectArrays;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.switches.SwitchKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;

/**
 * Runs each command that has {@code --json} and calls each HTTP route, in states that bring out
 * their optional keys. It checks each exit code on the way.
 */
final class OutputTour {
  private static final Path NETWORK = FIXTURES.resolve("network.yaml");
  private static final List<String> VIEWS =
      List.of(
          "switches",
          "links",
          "policies",
          "bfd",
          "services",
          "relay",
          "neighbours",
          "counters",
          "entries",
          "events");

  private final OutputKeys keys = new OutputKeys();

  private OutputTour() {}

  /** Every output that needs no bmv2. */
  static SortedSet<String> observe(Path scratch) throws Exception {
    OutputTour tour = new OutputTour();
    // These two mostly wait for timers, so they run beside the rest.
    try (SegueProcess demo = new SegueProcess("demo", "relay", "--json");
        SegueProcess simulate =
            new SegueProcess(
                "simulate", NETWORK, FIXTURES.resolve("scenario.yaml"), "--json", "--tables")) {
      tour.offlineCommands();
      tour.liveNetwork(Files.copy(NETWORK, scratch.resolve("network.yaml")));
      tour.keys.addJson("segue demo", demo.awaitExit(0));
      tour.keys.addJson("segue simulate", simulate.awaitExit(1));
    }
    return tour.keys.lines();
  }

  /** Only the packets half of {@code conform} reports coverage, and that half needs bmv2. */
  static SortedSet<String> observeOnBmv2() throws Exception {
    OutputTour tour = new OutputTour();
    tour.command("conform", 0, "conform", NETWORK, "--node=C", "--only=packets", "--packets=10");
    return tour.keys.lines();
  }

  private void offlineCommands() throws Exception {
    command("check", 0, "check", FIXTURES.resolve("warning.yaml"));
    command("check", 0, "check", NETWORK);
    command("check", 2, "check", FIXTURES.resolve("scenario.yaml"));
    command("plan", 0, "plan", NETWORK);
  }

  private void liveNetwork(Path file) throws Exception {
    try (Deployment deployment = new Deployment(file, SwitchKind.REFERENCE)) {
      command("diff", 1, deployment.withSwitches("diff", file));
      String target = "--target=" + deployment.testbed.switchOf("C").target();
      command("conform", 0, "conform", file, "--node=C", "--only=entries", "--yes", target);
      deployment.testbed.switchOf("C").restart();

      deployment.startController();
      deployment.createLiveState();
      sendMalformedBfd(deployment);
      views(deployment);
      changes(deployment, file);
      switchOutOfReach(deployment);
    }
  }

  /** The metric of discarded BFD packets has no series until there is one. */
  private static void sendMalformedBfd(Deployment deployment) throws Exception {
    Network network = deployment.testbed.network();
    Udp zeros = new Udp(49152, BfdControl.ECHO_PORT, Bytes.zeros(24));
    IpPacket packet = IpPacket.of(network.node("A").address(), network.node("C").address(), zeros);
    Ethernet frame =
        Ethernet.of(network.mac(new Port("C", 1)), network.mac(new Port("A", 1)), packet);
    deployment.testbed.switchOf("C").inject(1, frame.bytes().toArray());
    Polling.until(
        "a counter of the kind bfd-discarded",
        () -> deployment.get("/api/v1/counters").body().contains("bfd-discarded"));
  }

  private void views(Deployment deployment) throws Exception {
    for (String view : VIEWS) {
      command("show " + view, 0, deployment.withController("show", view));
      keys.addAnswer(deployment.get("/api/v1/" + view));
    }
    for (String path : List.of("/api/v1/links?node=A", "/api/v1/links?node=Z")) {
      keys.addAnswer(deployment.get(path));
    }
    keys.addAnswer(deployment.get("/health"));
    keys.addAnswer(deployment.get("/health/live"));
    keys.addMetrics(deployment.get("/metrics").body());
  }

  private void changes(Deployment deployment, Path file) throws Exception {
    for (String action : List.of("undrain", "down", "up")) {
      command("service", 0, deployment.withController("service", "Firewall/drained", action));
    }
    String marks = "\"instance\": \"marked\", \"drained\": false, \"health\": \"up\"";
    keys.addAnswer(
        deployment.post("/api/v1/services", "{\"service\": \"Firewall\", " + marks + "}"));
    keys.addAnswer(deployment.post("/api/v1/services", "{}"));

    // The edit gives a changed, a missing and an extra entry.
    String text = Files.readString(file);
    Files.writeString(file, text.replace("mtu: 1450", "mtu: 1460").replace("10.2.2.0", "10.2.9.0"));
    command("diff", 1, deployment.withSwitches("diff", file));
    keys.addAnswer(deployment.post("/api/v1/reload", "{\"dryRun\": true}"));
    command("reload", 0, deployment.withController("reload"));
    Files.writeString(file, "not a network");
    keys.addAnswer(deployment.post("/api/v1/reload", "{}"));
  }

  private void switchOutOfReach(Deployment deployment) throws Exception {
    deployment.testbed.switchOf("C").stop();
    Polling.until(
        "/health to report the switch", () -> deployment.get("/health").statusCode() != 200);
    for (String path : List.of("/health", "/health/live", "/api/v1/counters", "/api/v1/entries")) {
      keys.addAnswer(deployment.get(path));
    }
  }

  private void command(String name, int exitCode, Object... words) throws Exception {
    keys.addJson("segue " + name, SegueProcess.run(exitCode, ObjectArrays.concat(words, "--json")));
  }
}
