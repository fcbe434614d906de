package dev.segue.controller.bfd;

import dev.segue.mapping.model.Bfd;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.BfdControl.State;
import dev.segue.packets.wire.Bytes;
import java.util.Optional;
import java.util.function.Predicate;

/** An unaffiliated echo session (RFC 9747): RFC 5880's state machine, fed its own packets. */
final class EchoSession extends BfdSession {
  private static final int ECHO_FUNCTION_FAILED = 2;
  private static final int NEIGHBOUR_SIGNALLED_DOWN = 3;

  /** What RFC 9747 recommends for the two interval fields, which the receiver ignores. */
  private static final long ONE_SECOND_IN_MICROS = 1_000_000;

  private int diagnostic;
  private boolean looped;

  EchoSession(
      Identity identity,
      Bfd settings,
      int discriminator,
      Predicate<Bytes> stream,
      Runnable onVerdict) {
    super(identity, settings, discriminator, stream, onVerdict);
  }

  @Override
  int destinationPort() {
    return BfdControl.ECHO_PORT;
  }

  @Override
  protected long interval() {
    long provisioned = settings().interval().toNanos();
    return state() == State.UP ? provisioned : Math.max(provisioned, SLOW);
  }

  @Override
  BfdControl control() {
    return new BfdControl(
        diagnostic,
        state(),
        0,
        multiplier(),
        discriminator(),
        looped ? discriminator() : 0,
        ONE_SECOND_IN_MICROS,
        ONE_SECOND_IN_MICROS,
        0);
  }

  @Override
  Optional<Discard> receive(BfdDatagram datagram, long now) {
    Optional<Discard> discard = check(datagram);
    if (discard.isPresent()) {
      return discard;
    }
    State echoed = datagram.control().state();
    if (state() == State.DOWN && echoed == State.UP) {
      // It left before the session went Down, and RFC 5880, 6.2 has no transition for it.
      return Optional.empty();
    }
    looped = true;
    if (echoed != State.DOWN) {
      diagnostic = 0;
      enter(State.UP, Verdict.UP, "");
    } else if (state() == State.UP) {
      diagnostic = NEIGHBOUR_SIGNALLED_DOWN;
      enter(State.DOWN, Verdict.DOWN, "an echo came back in state Down");
    } else {
      enter(State.INIT, verdict(), "the first echo has come back, and Up takes a second");
    }
    answered(now);
    return Optional.empty();
  }

  private Optional<Discard> check(BfdDatagram datagram) {
    BfdControl echo = datagram.control();
    if (datagram.udp().sourcePort() != sourcePort()
        || datagram.udp().destinationPort() != BfdControl.ECHO_PORT) {
      return Optional.of(Discard.WRONG_PORT);
    }
    if (!datagram.ip().source().equals(identity().source())) {
      return Optional.of(Discard.WRONG_SOURCE);
    }
    if (datagram.ip().hopLimit() < settings().minHopLimit()) {
      return Optional.of(Discard.HOP_LIMIT);
    }
    if (echo.myDiscriminator() != discriminator()) {
      return Optional.of(Discard.UNKNOWN_DISCRIMINATOR);
    }
    if (echo.state() == State.ADMIN_DOWN
        || (echo.yourDiscriminator() == 0 && echo.state() != State.DOWN)) {
      return Optional.of(Discard.WRONG_STATE);
    }
    return Optional.empty();
  }

  @Override
  protected void fellSilent(long now) {
    diagnostic = ECHO_FUNCTION_FAILED;
    looped = false;
    enter(State.DOWN, Verdict.DOWN, silence("U-BFD echo"));
  }
}
