package dev.segue.controller.internal.shared;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.TwoNodes;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LinkVerdictsTest implements DesiredState.Listener {
  private static final Port NEAR = new Port("A", 1);
  private static final List<String> NEAR_KEY = List.of("link", "A", "1");
  private static final List<String> FAR_KEY = List.of("link", "B", "1");

  private static final Planner PLANNER =
      TwoNodes.planner(
          """
          version: 1
          nodes: {A: {address: '2001:db8::a'}, B: {address: '2001:db8::b'}}
          links: [{ends: ['A:1', 'B:1']}]
          """);

  private final FakeClockLoop clock = new FakeClockLoop();
  private final RecordedEvents events = new RecordedEvents();
  private final DesiredState desired = new DesiredState(PLANNER, clock.loop, Runnable::run, this);
  private final SharedState shared =
      new SharedState(desired, new FakeCoordinator(), events, () -> {});
  private final LinkVerdicts links = shared.links();

  @BeforeEach
  void serveA() {
    shared.claim("A");
  }

  @Test
  void aMiswiredLinkIsDownAndEachNewFindingIsLogged() {
    LinkStatus link = after(() -> links.miswired(NEAR, "C:2"));
    assertThat(link.up()).isFalse();
    assertThat(link.faults()).containsExactly("miswired: A:1 reaches C:2, not B:1");

    assertThat(after(() -> links.miswired(NEAR, "D:4")).reason()).contains("D:4");
    assertThat(after(() -> links.seen(NEAR, false)).faults()).isEmpty();
    assertThat(after(() -> links.seen(NEAR, true)).up()).isTrue();

    assertThat(events.take(Event.Kind.LINK))
        .containsExactly(
            "link A:1-B:1: down (miswired: A:1 reaches C:2, not B:1)",
            "link A:1-B:1: down (miswired: A:1 reaches D:4, not B:1)",
            "link A:1-B:1: down (no probe returns to A:1)",
            "link A:1-B:1: up (probes return)")
        .inOrder();
  }

  @Test
  void sharedVerdictsKeepTheFormOfVersionZeroPointOne() {
    assertThat(after(() -> shared.heard(FAR_KEY, "true")).known()).isTrue();
    assertThat(after(() -> shared.heard(FAR_KEY, "false")).reason())
        .isEqualTo("no probe returns to B:1");
    assertThat(after(() -> shared.heard(FAR_KEY, "")).known()).isFalse();

    String value = sharedAfter(() -> links.miswired(NEAR, "C:2"));
    assertThat(value).isNotEmpty();
    assertThat(Boolean.parseBoolean(value)).isFalse();
    assertThat(sharedAfter(() -> links.seen(NEAR, false))).isEqualTo("false");
    assertThat(sharedAfter(() -> links.seen(NEAR, true))).isEqualTo("true");
    assertThat(after(() -> shared.heard(FAR_KEY, value)).reason()).contains("reaches C:2");
  }

  @Test
  void aLinkIsKnownOnlyWhileASwitchProbesIt() {
    assertThat(after(() -> {}).known()).isFalse();
    assertThat(after(() -> links.seen(NEAR, true)).known()).isTrue();
    assertThat(after(() -> links.setProbing("A", false)).known()).isFalse();
    assertThat(after(() -> links.setProbing("A", true)).known()).isTrue();
    assertThat(after(() -> shared.release("A")).known()).isFalse();
  }

  @Test
  void oneEndThatGetsNoProbeBackTakesTheLinkDown() {
    links.seen(NEAR, true);

    assertThat(after(() -> shared.heard(FAR_KEY, "false")).up()).isFalse();
  }

  @Test
  void theFarEndsVerdictIsIgnoredWhileTheClusterIsOutOfTouch() {
    links.seen(NEAR, true);
    shared.heard(FAR_KEY, "false");

    assertThat(after(() -> links.setInTouch(false)).up()).isTrue();
    assertThat(after(() -> links.setInTouch(true)).up()).isFalse();
  }

  @Test
  void aDownLinkStaysDownWhenNobodyProbesIt() {
    after(() -> links.seen(NEAR, false));

    assertThat(after(() -> shared.release("A")).up()).isFalse();
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> updates) {}

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {
    shared.liveStateChanged(before, after);
  }

  private String sharedAfter(Runnable change) {
    after(change);
    return shared.value(NEAR_KEY).orElseThrow();
  }

  private LinkStatus after(Runnable change) {
    change.run();
    clock.runDue();
    return links.statuses().findFirst().orElseThrow();
  }
}
