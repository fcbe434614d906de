package dev.segue.controller.link;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.probing.Probing;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import p4.v1.P4RuntimeOuterClass.Entity;

/** A's port 1 belongs on B's port 1. Its cable is plugged into a reference switch of our choice. */
class MiswiringTest {
  private static final String FILE =
      """
      version: 1
      nodes:
        A: {address: "2001:db8:ff::a"}
        B: {address: "2001:db8:ff::b"}
        C: {address: "2001:db8:ff::c"}
      links:
        - {ends: ["A:1", "B:1"], liveness: {interval: 100ms, multiplier: 3}}
        - {ends: ["A:2", "B:2"], liveness: off}
        - {ends: ["A:3", "C:1"], liveness: off}
      """;

  private final FakeContext context = new FakeContext(TwoPaths.parse(FILE), "A");
  private final Probing probing = new Probing(context, 1);
  private final List<String> verdicts = new ArrayList<>();
  private final LinkProbes links =
      new LinkProbes(
          context,
          probing,
          new LinkProbes.Verdicts() {
            @Override
            public void seen(Port end, boolean up) {
              verdicts.add(up ? "up" : "down");
            }

            @Override
            public void miswired(Port end, String found) {
              verdicts.add(found);
            }
          });

  private static String withMacs(String node, String macs) {
    return FILE.replace("::" + node + "\"}", "::" + node + "\", macs: {" + macs + "}}");
  }

  private void start(String file) {
    context.network = TwoPaths.parse(file);
    links.configure();
    probing.programmed();
  }

  /** A second of probes into a port of a node, which is programmed as {@code file} says. */
  private void plugInto(String file, String node, int port) {
    OfflineSwitch far =
        new OfflineSwitch(
            (out, frame, offset, length) ->
                links.packetIn(punt(PuntReason.LINK_PROBE, Bytes.of(frame, offset, length))),
            punt -> {},
            null);
    Planner.of(TwoPaths.parse(file)).entries(node, LiveState.HEALTHY).stream()
        .filter(Entity::hasTableEntry)
        .forEach(entity -> far.put(entity.getTableEntry()));
    for (int i = 0; i < 1000; i++) {
      context.advance(Duration.ofMillis(1));
      for (FakeContext.Sent sent; (sent = context.sent.poll()) != null; ) {
        if (sent.mode() == Injection.ORIGINATE) {
          probing.packetIn(punt(PuntReason.BFD, sent.frame()));
        } else if (sent.mode() == Injection.EMIT) {
          far.receive(port, sent.frame().toArray());
        }
      }
    }
  }

  private static Punt punt(PuntReason reason, Bytes frame) {
    return new Punt(
        reason, new PacketInHeader(reason.value(), 0, 1, 0, 0, 0, Ip6Address.UNSPECIFIED), frame);
  }

  @ParameterizedTest
  @CsvSource({"B, 1, up", "B, 2, B:2", "C, 1, C:1", "A, 2, A:2"})
  void theVerdictNamesThePortThatAnswered(String node, int port, String verdict) {
    start(FILE);
    plugInto(FILE, node, port);

    assertThat(verdicts).containsExactly(verdict);
  }

  @Test
  void portsThatShareTheirMacAddressesAreToldApart() {
    String file =
        withMacs("a", "1: \"02:00:00:00:00:0a\", 2: \"02:00:00:00:00:0a\"")
            .replace(
                "::b\"}", "::b\", macs: {1: \"02:00:00:00:00:0b\", 2: \"02:00:00:00:00:0b\"}}");
    start(file);
    plugInto(file, "B", 2);

    assertThat(verdicts).containsExactly("B:2");
  }

  @Test
  void aSwitchOfAnotherNetworkIsNamedByItsMacAddress() {
    start(FILE);
    plugInto(withMacs("b", "1: \"02:00:00:00:00:99\""), "B", 1);

    assertThat(verdicts).containsExactly("an unknown port with MAC address 02:00:00:00:00:99");
  }

  @Test
  void theVerdictFollowsTheCable() {
    start(FILE);
    plugInto(FILE, "B", 1);
    plugInto(FILE, "C", 1);
    plugInto(FILE, "C", 9);
    plugInto(FILE, "B", 2);
    plugInto(FILE, "B", 1);

    assertThat(verdicts).containsExactly("up", "C:1", "down", "B:2", "up").inOrder();
  }

  @Test
  void aReloadOfTheFarPortsAddressIsNoMiswiring() {
    String edited = withMacs("b", "1: \"02:00:00:00:00:99\"");
    start(FILE);
    plugInto(FILE, "B", 1);
    context.network = TwoPaths.parse(edited);
    links.configure();
    plugInto(FILE, "B", 1);
    plugInto(edited, "B", 1);

    assertThat(verdicts).containsExactly("up");
  }
}
