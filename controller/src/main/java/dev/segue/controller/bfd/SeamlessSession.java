package dev.segue.controller.bfd;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.segue.mapping.model.Bfd;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.BfdControl.State;
import dev.segue.packets.wire.Bytes;
import java.util.Optional;
import java.util.function.Predicate;

/** An S-BFD initiator (RFC 7880, 7.3). */
final class SeamlessSession extends BfdSession {
  private static final int DETECTION_TIME_EXPIRED = 1;
  private static final int NEIGHBOUR_SIGNALLED_DOWN = 3;

  private int diagnostic;

  /** FRR's reflector sends 0, which is read as no limit. */
  private long remoteMinRx;

  private long advertised;
  private boolean polling;
  private boolean finalDue;

  SeamlessSession(
      Identity identity,
      Bfd settings,
      int discriminator,
      Predicate<Bytes> stream,
      Runnable onVerdict) {
    super(identity, settings, discriminator, stream, onVerdict);
    advertised = desired();
  }

  @Override
  int destinationPort() {
    return BfdControl.SEAMLESS_PORT;
  }

  private long desired() {
    long provisioned = settings().interval().toNanos();
    return verdict() == Verdict.ADMIN_DOWN ? Math.max(provisioned, SLOW) : provisioned;
  }

  @Override
  protected long interval() {
    return Math.max(desired(), remoteMinRx);
  }

  @Override
  protected boolean transmit() {
    // RFC 5880, 6.8.3: a new Desired Min TX Interval starts a Poll Sequence.
    polling |= advertised != desired();
    advertised = desired();
    boolean sent = super.transmit();
    finalDue &= !sent;
    return sent;
  }

  @Override
  BfdControl control() {
    // RFC 5880, 6.5: never both bits.
    int poll = finalDue ? BfdControl.FINAL : polling ? BfdControl.POLL : 0;
    return new BfdControl(
        diagnostic,
        state(),
        BfdControl.DEMAND | poll,
        multiplier(),
        discriminator(),
        (int) identity().remoteDiscriminator(),
        NANOSECONDS.toMicros(advertised),
        0,
        0);
  }

  @Override
  Optional<Discard> receive(BfdDatagram datagram, long now) {
    BfdControl reply = datagram.control();
    if (datagram.udp().sourcePort() != BfdControl.SEAMLESS_PORT
        || datagram.udp().destinationPort() != sourcePort()) {
      return Optional.of(Discard.WRONG_PORT);
    }
    if (reply.has(BfdControl.DEMAND)) {
      return Optional.of(Discard.WRONG_DEMAND_BIT);
    }
    if (reply.myDiscriminator() != (int) identity().remoteDiscriminator()) {
      return Optional.of(Discard.UNKNOWN_DISCRIMINATOR);
    }
    if (reply.state() != State.UP && reply.state() != State.ADMIN_DOWN) {
      return Optional.of(Discard.WRONG_STATE);
    }
    polling &= !reply.has(BfdControl.FINAL);
    finalDue |= reply.has(BfdControl.POLL);
    remoteMinRx = MICROSECONDS.toNanos(reply.requiredMinRxMicros());
    if (reply.state() == State.UP) {
      diagnostic = 0;
      enter(State.UP, Verdict.UP, "");
    } else {
      diagnostic = NEIGHBOUR_SIGNALLED_DOWN;
      enter(State.DOWN, Verdict.ADMIN_DOWN, "the reflector is administratively down");
    }
    answered(now);
    return Optional.empty();
  }

  @Override
  protected void fellSilent(long now) {
    diagnostic = DETECTION_TIME_EXPIRED;
    String why = silence("S-BFD reply");
    // A reflector that asked for an hour between packets must not delay the recovery by as long.
    remoteMinRx = Math.min(remoteMinRx, SLOW);
    enter(State.DOWN, Verdict.DOWN, why);
  }
}
