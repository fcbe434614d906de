package dev.segue.controller.bfd;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.probing.Probing;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Bfd;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** BFD at one node: the sessions that start there, and the reflector for those that end there. */
public final class BfdEndpoint implements Feature {
  private final SwitchContext context;
  private final Probing probing;
  private final Map<Integer, BfdSession> sessions = new HashMap<>();
  private final Map<Discard, Long> discarded = new EnumMap<>(Discard.class);
  private SbfdReflector reflector;
  private long reflected;
  private long routed;

  public BfdEndpoint(SwitchContext context, Probing probing) {
    this.context = context;
    this.probing = probing;
    reflector = new SbfdReflector(context.network(), context.node().name());
  }

  public BfdSession open(BfdSession.Identity identity, Bfd settings, Runnable onVerdict) {
    int discriminator = probing.newDiscriminator(sessions.keySet());
    BfdSession session =
        switch (identity.type()) {
          case S_BFD ->
              new SeamlessSession(identity, settings, discriminator, this::send, onVerdict);
          case U_BFD -> new EchoSession(identity, settings, discriminator, this::send, onVerdict);
        };
    sessions.put(discriminator, session);
    probing.add(session);
    return session;
  }

  public void close(BfdSession session) {
    sessions.remove(session.discriminator());
    probing.remove(session);
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.BFD, PuntReason.SBFD_REQUEST);
  }

  @Override
  public void configure() {
    reflector = new SbfdReflector(context.network(), context.node().name());
  }

  @Override
  public void packetIn(Punt punt) {
    if (probing.isWitness(punt)) {
      return;
    }
    BfdDatagram datagram =
        BfdDatagram.read(punt.frame(), punt.header().offset(), this::discard).orElse(null);
    if (datagram == null) {
      return;
    }
    if (punt.reason() == PuntReason.SBFD_REQUEST) {
      reflect(datagram, punt);
    } else {
      deliver(datagram);
    }
  }

  @Override
  public void report(Reports reports) {
    reports.add(
        BfdCounters.class,
        () ->
            Stream.of(
                new BfdCounters(
                    context.node().name(), reflected, routed, ImmutableMap.copyOf(discarded))));
  }

  private void deliver(BfdDatagram datagram) {
    BfdControl control = datagram.control();
    boolean firstEcho =
        control.yourDiscriminator() == 0
            && datagram.udp().destinationPort() == BfdControl.ECHO_PORT;
    BfdSession session =
        sessions.get(firstEcho ? control.myDiscriminator() : control.yourDiscriminator());
    if (session == null) {
      discard(Discard.UNKNOWN_DISCRIMINATOR);
    } else {
      session.receive(datagram, context.now()).ifPresent(this::discard);
    }
  }

  private void reflect(BfdDatagram request, Punt punt) {
    Optional<Discard> refusal = reflector.check(request);
    if (refusal.isPresent()) {
      discard(refusal.get());
      return;
    }
    SbfdReflector.Reply reply =
        reflector.answer(request, punt.header().value(), punt.header().address());
    if (send(reply.frame())) {
      reflected++;
      routed += reply.pathUnknown() ? 1 : 0;
    }
  }

  private boolean send(Bytes frame) {
    return context.send(Injection.ORIGINATE, 0, 0, frame);
  }

  private void discard(Discard why) {
    discarded.merge(why, 1L, Long::sum);
  }
}
