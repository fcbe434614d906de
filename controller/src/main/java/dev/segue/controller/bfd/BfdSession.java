package dev.segue.controller.bfd;

import dev.segue.controller.probing.Session;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.ProbePath;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.BfdControl.State;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Udp;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The BFD session of one segment list. Its packet is built again only when a field changes. */
public abstract sealed class BfdSession extends Session permits SeamlessSession, EchoSession {
  static final long SLOW = Duration.ofSeconds(1).toNanos();

  /** RFC 5881, 4: the source port is one of 49152 to 65535. */
  private static final int SOURCE_PORTS = 0xc000;

  /** What a session says about its path. */
  public enum Verdict {
    /** Nothing yet. */
    PENDING,
    UP,
    DOWN,
    /** The reflector is out of service, which says nothing about the path (RFC 7880, 7.3.3). */
    ADMIN_DOWN
  }

  /** What identifies a session. A reload keeps a session whose identity is unchanged. */
  public record Identity(
      Bfd.Type type, Ip6Address source, ProbePath path, long remoteDiscriminator) {}

  private final Identity identity;
  private final int discriminator;
  private final Predicate<Bytes> stream;
  private final Runnable onVerdict;
  private Bfd settings;
  private State state = State.DOWN;
  private Verdict verdict = Verdict.PENDING;
  private String reason = "no answer yet";
  private long failures;
  private @Nullable BfdControl packetControl;
  private Bytes packet = Bytes.EMPTY;

  BfdSession(
      Identity identity,
      Bfd settings,
      int discriminator,
      Predicate<Bytes> stream,
      Runnable onVerdict) {
    this.identity = identity;
    this.settings = settings;
    this.discriminator = discriminator;
    this.stream = stream;
    this.onVerdict = onVerdict;
  }

  abstract int destinationPort();

  /** The contents of the next packet. */
  abstract BfdControl control();

  /** Processes a packet with this session's discriminator, or says why it is discarded. */
  abstract Optional<Discard> receive(BfdDatagram datagram, long now);

  public final Identity identity() {
    return identity;
  }

  public final int discriminator() {
    return discriminator;
  }

  public final State state() {
    return state;
  }

  public final Verdict verdict() {
    return verdict;
  }

  /** Why the session is not Up; empty while it is. */
  public final String reason() {
    return identity.path() instanceof ProbePath.None none ? none.reason() : reason;
  }

  /** How many times the session has gone from Up to Down. */
  public final long failures() {
    return failures;
  }

  /** The time between probes now, which may be longer than the file's. */
  public final Duration currentInterval() {
    return Duration.ofNanos(interval());
  }

  /** Applies new timers, and keeps the session's state. */
  public final void configure(Bfd next, long now) {
    if (!next.equals(settings)) {
      settings = next;
      retuned(now);
    }
  }

  final Bfd settings() {
    return settings;
  }

  final int sourcePort() {
    return SOURCE_PORTS | (discriminator & 0x3fff);
  }

  @Override
  protected final int multiplier() {
    return settings.multiplier();
  }

  @Override
  protected final long spread() {
    return settings.interval().toNanos();
  }

  @Override
  protected boolean transmit() {
    if (identity.path() instanceof ProbePath.None) {
      // Nothing can be sent, but the timers run and take the session Down.
      return true;
    }
    BfdControl control = control();
    if (!control.equals(packetControl)) {
      packetControl = control;
      packet =
          BfdFrames.along(
              identity.path(),
              identity.source(),
              new Udp(sourcePort(), destinationPort(), control.bytes()));
    }
    return stream.test(packet);
  }

  final void enter(State next, Verdict nextVerdict, String why) {
    state = next;
    reason = why;
    if (nextVerdict != verdict) {
      failures += verdict == Verdict.UP && nextVerdict == Verdict.DOWN ? 1 : 0;
      verdict = nextVerdict;
      onVerdict.run();
    }
  }
}
