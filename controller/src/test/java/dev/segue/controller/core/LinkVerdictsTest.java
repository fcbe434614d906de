package dev.segue.controller.core;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.Event;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class LinkVerdictsTest {
  private static final Port NEAR = new Port("A", 1);
  private static final List<String> NEAR_KEY = List.of("link", "A", "1");
  private static final List<String> FAR_KEY = List.of("link", "B", "1");

  private Core core;

  @BeforeEach
  void open() throws InvalidFileException {
    String file =
        """
        version: 1
        nodes: {A: {address: '2001:db8::a'}, B: {address: '2001:db8::b'}}
        links: [{ends: ['A:1', 'B:1']}]
        """;
    Planner planner = Planner.of(NetworkFile.parse("a.yaml", file).network());
    core =
        new Core(
            planner,
            Map.of(),
            new Journal(List.of()),
            new Standalone(),
            Duration.ofHours(1),
            () -> true);
    core.loop.start();
    core.loop.run(() -> core.facts.claim("A"));
  }

  @AfterEach
  void close() {
    core.close();
  }

  @Test
  void aMiswiredLinkIsDownAndEachNewFindingIsLogged() {
    LinkStatus link = after(() -> core.facts.links.miswired(NEAR, "C:2"));
    assertThat(link.up()).isFalse();
    assertThat(link.faults()).containsExactly("miswired: A:1 reaches C:2, not B:1");

    assertThat(after(() -> core.facts.links.miswired(NEAR, "D:4")).reason()).contains("D:4");
    assertThat(after(() -> core.facts.links.seen(NEAR, false)).faults()).isEmpty();
    assertThat(after(() -> core.facts.links.seen(NEAR, true)).up()).isTrue();

    assertThat(core.journal.recent().stream().map(Event::describe).toList())
        .containsExactly(
            "link A:1-B:1: down (miswired: A:1 reaches C:2, not B:1)",
            "link A:1-B:1: down (miswired: A:1 reaches D:4, not B:1)",
            "link A:1-B:1: down (no probe returns to A:1)",
            "link A:1-B:1: up (probes return)")
        .inOrder();
  }

  @Test
  void sharedVerdictsKeepTheFormOfVersionZeroPointOne() {
    assertThat(after(() -> core.facts.heard(FAR_KEY, "true")).known()).isTrue();
    assertThat(after(() -> core.facts.heard(FAR_KEY, "false")).reason())
        .isEqualTo("no probe returns to B:1");
    assertThat(after(() -> core.facts.heard(FAR_KEY, "")).known()).isFalse();

    String shared = sharedAfter(() -> core.facts.links.miswired(NEAR, "C:2"));
    assertThat(shared).isNotEmpty();
    assertThat(Boolean.parseBoolean(shared)).isFalse();
    assertThat(sharedAfter(() -> core.facts.links.seen(NEAR, false))).isEqualTo("false");
    assertThat(sharedAfter(() -> core.facts.links.seen(NEAR, true))).isEqualTo("true");
    assertThat(after(() -> core.facts.heard(FAR_KEY, shared)).reason()).contains("reaches C:2");
  }

  @Test
  void aLinkIsKnownOnlyWhileASwitchProbesIt() {
    assertThat(after(() -> {}).known()).isFalse();
    assertThat(after(() -> core.facts.links.seen(NEAR, true)).known()).isTrue();
    assertThat(after(() -> core.facts.setProbing("A", false)).known()).isFalse();
    assertThat(after(() -> core.facts.setProbing("A", true)).known()).isTrue();
    assertThat(after(() -> core.facts.release("A")).known()).isFalse();
  }

  private String sharedAfter(Runnable change) {
    after(change);
    return core.loop.call(() -> core.facts.value(NEAR_KEY).orElseThrow());
  }

  private LinkStatus after(Runnable change) {
    core.loop.run(change);
    core.loop.until(core.intent::isIdle, Duration.ofMillis(1)).join();
    return core.loop.call(() -> core.facts.links.statuses().findFirst().orElseThrow());
  }
}
