package dev.segue.controller.link;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.Iterables;
import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.probing.Probing;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LinkProbesTest {
  private static final String FILE =
      """
      version: 1
      nodes:
        A: {address: "2001:db8:ff::a"}
        B: {address: "2001:db8:ff::b"}
      links:
        - {ends: ["A:1", "B:1"], liveness: {interval: 100ms, multiplier: 3}}
        - {ends: ["A:2", "B:2"], liveness: off}
      """;

  private final FakeContext context = new FakeContext(network(FILE), "A");
  private final List<String> verdicts = new ArrayList<>();
  private final Probing probing = new Probing(context, 1);
  private final LinkProbes links =
      new LinkProbes(context, probing, (end, up) -> verdicts.add(end + (up ? " up" : " down")));
  private final List<FakeContext.Sent> probes = new ArrayList<>();

  @BeforeEach
  void start() {
    links.configure();
    probing.programmed();
  }

  @Test
  void sendsAMinimumFrameOfTheExperimentalTypeOnProbedLinksOnly() {
    run(1000, 100);

    assertThat(probes.stream().map(FakeContext.Sent::port).distinct().toList()).containsExactly(1);
    Bytes frame = probes.get(0).frame();
    assertThat(frame.length()).isEqualTo(60);
    assertThat(frame.slice(12, 15).toHex()).isEqualTo("88b500");
    assertThat(verdicts).containsExactly("A:1 up");
    assertThat(links.isConverged()).isTrue();
  }

  @Test
  void aSilentLinkIsDownUntilThreeProbesHaveReturned() {
    run(1000, 1);
    assertThat(verdicts).containsExactly("A:1 up", "A:1 down").inOrder();

    run(1000, 2);
    assertThat(verdicts.lastIndexOf("A:1 up")).isEqualTo(0);

    run(400, 3);
    assertThat(Iterables.getLast(verdicts)).isEqualTo("A:1 up");
  }

  @Test
  void aProbeFromBeforeAReconnectionProvesNothing() {
    run(100, 0);
    probing.disconnected();
    links.disconnected();
    probing.programmed();

    links.packetIn(punt(PuntReason.LINK_PROBE, probes.get(0)));

    assertThat(verdicts).isEmpty();
  }

  @Test
  void aReloadKeepsALinksStateAndTakesItsNewInterval() {
    run(500, 100);
    context.network = network(FILE.replace("100ms", "10ms"));
    links.configure();
    probes.clear();

    run(200, 100);

    assertThat(probes.size()).isAtLeast(19);
    assertThat(verdicts).containsExactly("A:1 up");
  }

  /** Returns every witness, and the first few probes. */
  private void run(int millis, int answers) {
    int left = answers;
    for (int i = 0; i < millis; i++) {
      context.advance(Duration.ofMillis(1));
      for (FakeContext.Sent sent; (sent = context.sent.poll()) != null; ) {
        if (sent.mode() == Injection.ORIGINATE) {
          probing.packetIn(punt(PuntReason.BFD, sent));
        } else if (probes.add(sent) && left-- > 0) {
          links.packetIn(punt(PuntReason.LINK_PROBE, sent));
        }
      }
    }
  }

  private static Punt punt(PuntReason reason, FakeContext.Sent sent) {
    PacketInHeader header =
        new PacketInHeader(reason.value(), 0, sent.port(), 0, 0, 0, Ip6Address.parse("::"));
    return new Punt(reason, header, sent.frame());
  }

  private static Network network(String text) {
    try {
      return NetworkFile.parse("links.yaml", text).network();
    } catch (InvalidFileException e) {
      throw new AssertionError(e);
    }
  }
}
