package dev.segue.controller.link;

import static java.util.Objects.requireNonNullElse;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.probing.Probing;
import dev.segue.controller.probing.Session;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Probes each link of one switch. The far switch sends a probe back by itself, so the verdict needs
 * neither that switch's controller nor any route. Its {@link PortStamp} proves who answered.
 */
public final class LinkProbes implements Feature {
  /** One byte that the far switch sets, then the session's number, then padding to 60 bytes. */
  private static final int NUMBER = 1;

  private static final int PAYLOAD_LENGTH = 46;

  /** Is told whether probes sent from one end of a link return. */
  public interface Verdicts {
    void seen(Port end, boolean up);

    /** The end is down, because its probes return from the wrong port. {@code found} names it. */
    default void miswired(Port end, String found) {
      seen(end, false);
    }
  }

  private final SwitchContext context;
  private final Probing probing;
  private final Verdicts verdicts;
  private final Map<Integer, End> endsByPort = new HashMap<>();

  public LinkProbes(SwitchContext context, Probing probing, Verdicts verdicts) {
    this.context = context;
    this.probing = probing;
    this.verdicts = verdicts;
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.LINK_PROBE);
  }

  @Override
  public void configure() {
    Map<Integer, End> old = new HashMap<>(endsByPort);
    endsByPort.clear();
    for (Interface each : context.network().interfacesOf(context.node().name())) {
      if (each.peer() instanceof Peer.OfLink peer && peer.link().liveness().isPresent()) {
        End end = old.get(each.port().number());
        Liveness liveness = peer.link().liveness().get();
        if (end != null && end.far.equals(peer.port())) {
          old.remove(each.port().number());
          end.configure(each, liveness);
        } else {
          end = new End(each, peer.port(), liveness);
          probing.add(end);
        }
        endsByPort.put(each.port().number(), end);
      }
    }
    old.values().forEach(probing::remove);
  }

  /** What was known before the switch went out of reach is stale, so each end starts afresh. */
  @Override
  public void disconnected() {
    endsByPort.values().forEach(probing::remove);
    endsByPort.clear();
    configure();
  }

  @Override
  public void packetIn(Punt punt) {
    End end = endsByPort.get(punt.header().port());
    if (end != null && punt.frame().i32(Ethernet.HEADER_LENGTH + NUMBER) == end.number) {
      end.returned(PortStamp.on(punt.frame()), context.now());
    }
  }

  @Override
  public boolean isConverged() {
    return endsByPort.values().stream().allMatch(end -> end.up);
  }

  private final class End extends Session {
    final Port port;
    final Port far;
    final int number = probing.newDiscriminator(Set.of());
    boolean up;
    private Liveness liveness;
    private Bytes frame;
    private int answersNeeded;
    private PortStamp expected;

    /** Still accepted, since the far switch may apply a reload later than this end does. */
    private @Nullable PortStamp stampBeforeReload;

    /** The wrong stamp that was last reported as a miswiring. */
    private @Nullable PortStamp reportedStamp;

    /** How many answers in a row had a wrong stamp. */
    private int wrongAnswers;

    End(Interface near, Port far, Liveness liveness) {
      port = near.port();
      this.far = far;
      this.liveness = liveness;
      frame = frame(near);
      answersNeeded = 1;
      expected = PortStamp.of(context.network(), far);
    }

    void configure(Interface near, Liveness next) {
      frame = frame(near);
      stampBeforeReload = requireNonNullElse(stampBeforeReload, expected);
      expected = PortStamp.of(context.network(), far);
      if (!next.equals(liveness)) {
        liveness = next;
        retuned(context.now());
      }
    }

    void returned(PortStamp stamp, long now) {
      answered(now);
      if (stamp.equals(expected)) {
        stampBeforeReload = null;
      } else if (!stamp.isBlank() && !stamp.equals(stampBeforeReload)) {
        miswired(stamp);
        return;
      }
      wrongAnswers = 0;
      reportedStamp = null;
      if (!up && --answersNeeded == 0) {
        up = true;
        verdicts.seen(port, true);
      }
    }

    private void miswired(PortStamp stamp) {
      wrongAnswers = Math.min(wrongAnswers + 1, multiplier());
      if (!stamp.equals(reportedStamp) && (!up || wrongAnswers == multiplier())) {
        goDown();
        reportedStamp = stamp;
        verdicts.miswired(
            port,
            stamp
                .findIn(context.network())
                .map(Port::toString)
                .orElse("an unknown port with MAC address " + stamp.own()));
      }
    }

    private void goDown() {
      up = false;
      reportedStamp = null;
      // One stray answer from a failing link must not bring the routes back.
      answersNeeded = multiplier();
    }

    @Override
    protected long interval() {
      return liveness.interval().toNanos();
    }

    @Override
    protected int multiplier() {
      return liveness.multiplier();
    }

    @Override
    protected boolean transmit() {
      return context.send(Injection.EMIT, port.number(), 0, frame);
    }

    @Override
    protected void fellSilent(long now) {
      goDown();
      verdicts.seen(port, false);
    }

    private Bytes frame(Interface near) {
      Bytes payload = Bytes.of(ByteBuffer.allocate(PAYLOAD_LENGTH).putInt(NUMBER, number).array());
      return Ethernet.of(near.peerMac(), near.mac(), EtherType.LINK_PROBE, payload).bytes();
    }
  }
}
