package dev.segue.controller.probing;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.probing.internal.ManualSession;
import dev.segue.controller.probing.internal.Witness;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import java.security.SecureRandom;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Times every probe of one switch, whether of a path, a link or a service.
 *
 * <p>Before a session is declared failed, a <i>witness</i> must return: a numbered packet that goes
 * to the switch and straight back, in the same queues as the probes and their answers. It shows
 * that the silence is the path's, and not the controller's or the switch's. One witness serves all
 * sessions that are overdue at the time, and none is sent while all get answers.
 */
public final class Probing implements Feature {
  private static final SecureRandom SEEDS = new SecureRandom();

  private final SwitchContext context;
  private final RandomGenerator random;
  private final Timer timer;
  private final ProbeScheduler scheduler;
  private int answersDropped;

  public Probing(SwitchContext context) {
    this(context, SEEDS.nextLong());
  }

  /** With the same seed, jitter and discriminators repeat. */
  public Probing(SwitchContext context, long seed) {
    this.context = context;
    random = new SplittableRandom(seed);
    timer = context.timer(this::advance);
    scheduler = new ProbeScheduler(random, this::sendWitness, timer::at);
  }

  public void add(Session session) {
    scheduler.add(session, context.now());
  }

  public void remove(Session session) {
    scheduler.remove(session);
  }

  /**
   * A random, nonzero number for a session's packets, so that those of an earlier run do not match.
   */
  public int newDiscriminator(Set<Integer> taken) {
    int discriminator;
    do {
      discriminator = random.nextInt();
    } while (discriminator == 0 || taken.contains(discriminator));
    return discriminator;
  }

  /** The sessions, for a caller that never calls {@link #programmed} and times them itself. */
  public List<ManualSession> manualSessions() {
    return scheduler.sessions().stream().map(each -> each.manual(context::now)).toList();
  }

  /** Whether a BFD punt is a witness. */
  public boolean isWitness(Punt punt) {
    return Witness.is(punt.frame(), context.node().address());
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.BFD);
  }

  @Override
  public void programmed() {
    scheduler.resume(context.now());
  }

  @Override
  public void disconnected() {
    scheduler.suspend();
    timer.cancel();
  }

  @Override
  public void packetIn(Punt punt) {
    if (!isWitness(punt)) {
      return;
    }
    // A witness carries the switch's count of the answers that its punt window has dropped.
    if (punt.header().value() != answersDropped) {
      answersDropped = punt.header().value();
      scheduler.answersDropped(context.now());
    }
    if (context.linksKeepUp()) {
      scheduler.witnessReturned(Witness.number(punt.frame()), context.now());
    }
  }

  private void advance() {
    scheduler.advance(context.now());
  }

  private void sendWitness(long number) {
    // One that the stream refuses is sent again, as one that is lost.
    context.send(Injection.ORIGINATE, 0, 0, Witness.frame(context.node().address(), number));
  }
}
