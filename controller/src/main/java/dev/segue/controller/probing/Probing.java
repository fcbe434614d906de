package dev.segue.controller.probing;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.probing.internal.Witness;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import java.security.SecureRandom;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Times every probe of one switch, whether of a path, a link or a service.
 *
 * <p>A witness is a numbered packet that goes to the switch and straight back, in line with the
 * probes and their answers. One serves every session that is in doubt at the time, and none is sent
 * while all answer.
 */
public final class Probing implements Feature {
  private static final SecureRandom SEEDS = new SecureRandom();

  private final SwitchContext context;
  private final RandomGenerator random;
  private final Timer timer;
  private final Prober prober;
  private int answersDropped;

  public Probing(SwitchContext context) {
    this(context, SEEDS.nextLong());
  }

  /** With the same seed, jitter and discriminators repeat. */
  public Probing(SwitchContext context, long seed) {
    this.context = context;
    random = new SplittableRandom(seed);
    timer = context.timer(this::advance);
    prober = new Prober(random, this::sendWitness, timer::at);
  }

  public void add(Session session) {
    prober.add(session, context.now());
  }

  public void remove(Session session) {
    prober.remove(session);
  }

  /** A random, nonzero number for a session's packets, so that those of an earlier run miss. */
  public int newDiscriminator(Set<Integer> taken) {
    int discriminator;
    do {
      discriminator = random.nextInt();
    } while (discriminator == 0 || taken.contains(discriminator));
    return discriminator;
  }

  /** Whether a BFD punt is this class's own. */
  public boolean isWitness(Punt punt) {
    return Witness.is(punt.frame(), context.node().address());
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.BFD);
  }

  @Override
  public void programmed() {
    prober.resume(context.now());
  }

  @Override
  public void disconnected() {
    prober.suspend();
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
      prober.answersDropped(context.now());
    }
    if (context.linksKeepUp()) {
      prober.witnessReturned(Witness.number(punt.frame()), context.now());
    }
  }

  private void advance() {
    prober.advance(context.now());
  }

  private void sendWitness(long number) {
    // One that the stream refuses is sent again, as one that is lost.
    context.send(Injection.ORIGINATE, 0, 0, Witness.frame(context.node().address(), number));
  }
}
