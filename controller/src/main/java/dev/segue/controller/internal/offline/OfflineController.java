package dev.segue.controller.internal.offline;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.ByteString;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.hosting.Features;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.controller.probing.Probing;
import dev.segue.controller.probing.internal.ManualSession;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.MalformedPacketException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * The controller's features with no thread, connection or real time, to work out the state that it
 * would reach. The caller sends each session's probes, brings back the punts, and installs the
 * entries for {@link #state}. Nothing here is safe to share between threads.
 */
public final class OfflineController {
  /** Long enough to refill any rate limit by one packet. */
  private static final Duration BETWEEN_PUNTS = Duration.ofSeconds(1);

  /** A link, service or BFD session, and the node that sends its probes. */
  public record NodeSession(String node, ManualSession control) {}

  private final Planner planner;
  private final OfflineSwitches switches;
  private final VirtualClock clock = new VirtualClock();
  private final Map<String, NodeContext> nodes = new LinkedHashMap<>();
  private final Set<Port> silentEnds = new HashSet<>();
  private LiveState state = LiveState.HEALTHY;

  /** The state that the features have been told of. */
  private LiveState announced = state;

  private boolean bindingsChanged;

  /** Starts as on empty switches. The caller may discard the packets that this sends. */
  public OfflineController(Planner planner, OfflineSwitches switches) {
    this.planner = planner;
    this.switches = switches;
    BoundPolicies bindings = new BoundPolicies(() -> bindingsChanged = true);
    for (Node node : planner.network().nodes().values()) {
      nodes.put(node.name(), new NodeContext(node, bindings));
    }
    tellFeatures(Feature::configure);
    tellFeatures(feature -> feature.connected(List.of()));
    // Probing is never started, since the caller times the sessions.
    nodes.values().stream()
        .flatMap(node -> node.features.stream().filter(each -> !each.equals(node.probing)))
        .forEach(Feature::programmed);
    // What starts with a switch repeats for ever, as the relay's tick does, and changes no state.
    clock.cancelTimers();
  }

  public LiveState state() {
    return state;
  }

  public List<NodeSession> sessions() {
    List<NodeSession> all = new ArrayList<>();
    nodes.forEach(
        (name, node) ->
            node.probing.manualSessions().forEach(each -> all.add(new NodeSession(name, each))));
    return all;
  }

  /** Handles a packet-in. No rate limit refuses it. */
  public void punted(String node, PacketIn packet) {
    PacketInHeader header = PacketInHeader.of(packet);
    PuntReason reason = requireNonNull(PuntReason.of(header.reason()));
    Punt punt = new Punt(reason, header, Bytes.of(packet.getPayload().toByteArray()));
    clock.advance(BETWEEN_PUNTS);
    for (Feature feature : requireNonNull(nodes.get(node)).features) {
      try {
        if (feature.punts().contains(reason)) {
          feature.packetIn(punt);
        }
      } catch (MalformedPacketException e) {
        // The packet is dropped, as by a running controller.
      }
    }
  }

  /** Lets each feature react to what the others have changed, until none has more to change. */
  public void propagate() {
    while (bindingsChanged || !state.equals(announced)) {
      boolean rerouted = !state.outages().equals(announced.outages());
      boolean dependencies = bindingsChanged || !state.servicesChangedSince(announced).isEmpty();
      announced = state;
      bindingsChanged = false;
      if (rerouted) {
        tellFeatures(Feature::routesChanged);
      }
      if (dependencies) {
        tellFeatures(Feature::dependenciesChanged);
      }
    }
  }

  /** Jumps to the end of every wait-to-restore. False if nothing is waiting. */
  public boolean skipWaits() {
    return clock.runTimers();
  }

  /** One node's status rows of one kind, as {@code segue show} would have them. */
  public <T extends Record> List<T> status(String node, Class<T> kind) {
    List<T> found = new ArrayList<>();
    Reports reports =
        new Reports() {
          @Override
          public <R extends Record> void add(Class<R> offered, Supplier<Stream<R>> rows) {
            if (offered.equals(kind)) {
              rows.get().map(kind::cast).forEach(found::add);
            }
          }
        };
    requireNonNull(nodes.get(node)).features.forEach(feature -> feature.report(reports));
    return found;
  }

  private void tellFeatures(Consumer<Feature> call) {
    nodes.values().forEach(node -> node.features.forEach(call));
  }

  /** A probe crosses its link both ways, so the link is down if either end gets none back. */
  private void linkSeen(Port end, boolean up) {
    if (up ? silentEnds.remove(end) : silentEnds.add(end)) {
      Link link = planner.network().linkAt(end).orElseThrow();
      state = state.withLink(link, up && !silentEnds.contains(link.other(end)));
    }
  }

  private final class NodeContext implements SwitchContext {
    private final Node node;
    final Probing probing;
    final List<Feature> features;

    NodeContext(Node node, BoundPolicies bindings) {
      this.node = node;
      probing = new Probing(this, node.name().hashCode());
      features = Features.of(this, probing, OfflineController.this::linkSeen, bindings);
    }

    @Override
    public Network network() {
      return planner.network();
    }

    @Override
    public Node node() {
      return node;
    }

    @Override
    public long now() {
      return clock.now();
    }

    @Override
    public Instant time() {
      return Instant.EPOCH.plusNanos(now());
    }

    @Override
    public Timer timer(Runnable task) {
      return clock.timer(task);
    }

    @Override
    public boolean send(Injection mode, int port, int vrf, Bytes frame) {
      PacketOutHeader header = new PacketOutHeader(mode.value(), port, vrf);
      switches.send(node.name(), header.packet(ByteString.copyFrom(frame.toArray())));
      return true;
    }

    @Override
    public LiveState state() {
      return state;
    }

    @Override
    public void update(UnaryOperator<LiveState> change) {
      state = change.apply(state);
    }

    @Override
    public Reachability reachability() {
      return planner.reachability(state);
    }

    @Override
    public Marks marks(Attachment of) {
      return Marks.NONE;
    }

    @Override
    public void write(List<List<Update>> stages, Consumer<WriteResult> then) {
      List<Update> updates = stages.stream().flatMap(List::stream).toList();
      updates.forEach(update -> switches.write(node.name(), update));
      then.accept(new WriteResult(updates.size(), ImmutableList.of(), ImmutableList.of()));
    }

    @Override
    public void read(List<Entity> queries, Consumer<List<Entity>> then) {
      throw new UnsupportedOperationException("only an audit reads, and its timer never runs");
    }

    @Override
    public void emit(Event event) {}
  }
}
