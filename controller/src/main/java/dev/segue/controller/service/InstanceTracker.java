package dev.segue.controller.service;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.probing.Recovery;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Service;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the live state of one instance up to date, as one forwarder sees it. */
final class InstanceTracker {
  private final SwitchContext context;
  private final Timer restore;
  private Attachment attachment;
  private @Nullable ServiceProbe probe;
  private InstanceHealth health;
  private InstanceState state = InstanceState.UP;
  private Instant since;
  private boolean started;
  private boolean presumedToAnswer = true;
  private boolean mustWait;
  private long startUpEnds;

  InstanceTracker(SwitchContext context, Attachment attachment) {
    this.context = context;
    this.attachment = attachment;
    restore = context.timer(this::update);
    health = new InstanceHealth(state, context.now());
    since = context.time();
  }

  Optional<ServiceProbe> probe() {
    return Optional.ofNullable(probe);
  }

  void configure(Attachment next, @Nullable ServiceProbe nextProbe) {
    attachment = next;
    probe = nextProbe;
    presumedToAnswer = state != InstanceState.DOWN;
    update();
  }

  /** Begins from the state that the switch had, which holds until a probe says otherwise. */
  void start() {
    started = true;
    state = context.state().instance(attachment);
    health = new InstanceHealth(state, context.now());
    presumedToAnswer = state != InstanceState.DOWN;
    mustWait = state != InstanceState.UP;
    startUpEnds = context.now() + Recovery.START_UP.toNanos();
    update();
  }

  void close() {
    restore.cancel();
  }

  boolean isConverged() {
    return started && probe().map(each -> each.answers().orElse(false)).orElse(true);
  }

  void update() {
    if (!started) {
      return;
    }
    long now = context.now();
    boolean answers = probe == null || probe.answers().orElse(presumedToAnswer);
    mustWait |= probe == null || now - startUpEnds > 0;
    Marks marks = marks();
    health.update(answers, marks, mustWait ? service().waitToRestore() : Duration.ZERO, now);
    mustWait |= probe != null && probe.received() > 0;
    health.nextChange().ifPresentOrElse(restore::at, restore::cancel);

    InstanceState before = state;
    state = health.state();
    if (context.state().instance(attachment) != state
        || !context.state().marks(attachment).equals(marks)) {
      Attachment of = attachment;
      InstanceState next = state;
      context.update(live -> live.withInstance(of, next, marks));
    }
    if (state != before) {
      since = context.time();
      context.emit(
          new Event(
              since,
              Event.Kind.SERVICE,
              attachment.node(),
              name(),
              state.name().toLowerCase(Locale.ROOT),
              reason(),
              answers ? null : probe().flatMap(each -> each.silentFor(now)).orElse(null)));
    }
  }

  InstanceStatus status() {
    return new InstanceStatus(
        attachment.service(),
        attachment.instance(),
        attachment.node(),
        attachment.out().number(),
        service().probe(),
        state,
        reason(),
        since,
        marks().drained(),
        probe == null ? 0 : probe.sent(),
        probe == null ? 0 : probe.received(),
        health.failures());
  }

  private String reason() {
    String hold = DurationText.format(health.hold());
    return switch (state) {
      case UP -> "";
      case DOWN -> whyDown();
      case RESTORING ->
          (health.isFlapping() ? "flapping, so it waits " : "works again, and waits ")
              + hold
              + " to restore";
      case OVERLOADED ->
          marks().health() == Marks.Health.OVERLOADED
              ? "a health check marked it overloaded"
              : "no longer overloaded, and waits to restore";
    };
  }

  private String whyDown() {
    if (marks().drained()) {
      return "drained by an operator";
    }
    return marks().health() == Marks.Health.DOWN || probe == null
        ? "a health check marked it down"
        : probe.fault();
  }

  private String name() {
    return attachment.instance().equals(attachment.service())
        ? attachment.service()
        : attachment.service() + "/" + attachment.instance();
  }

  private Service service() {
    return context.network().service(attachment.service());
  }

  private Marks marks() {
    return context.marks(attachment);
  }
}
