package dev.segue.controller.internal.hosting;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.connection.SwitchCounters;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.events.EventSink;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.reconcile.Reconciler;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.MalformedPacketException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Runs the features of one switch. An exception or a flood of punts in one harms no other. */
public final class FeatureHost implements SwitchContext {
  private static final Set<PuntReason> URGENT =
      EnumSet.of(
          PuntReason.BFD, PuntReason.SBFD_REQUEST, PuntReason.LINK_PROBE, PuntReason.SERVICE_PROBE);

  /** For each reason that is not urgent. */
  private static final int QUEUED_PUNTS = 2048;

  /**
   * What the hosts of all switches have in common.
   *
   * @param features makes the features of one switch
   */
  public record Factory(
      EventLoop loop,
      DesiredState desired,
      EventSink events,
      Function<Attachment, Marks> marks,
      BooleanSupplier linksKeepUp,
      Function<SwitchContext, List<Feature>> features) {
    public FeatureHost create(String node, SwitchCounters counters) {
      return new FeatureHost(this, node, counters);
    }
  }

  private record Attached(SwitchConnection connection, Reconciler reconciler) {}

  private final String node;
  private final Factory factory;
  private final EventLoop loop;
  private final DesiredState desired;
  private final SwitchCounters counters;
  private final Map<PuntReason, List<Feature>> subscribers = new EnumMap<>(PuntReason.class);
  private final Map<PuntReason, Queue<Punt>> queues = new EnumMap<>(PuntReason.class);
  private List<Feature> features = List.of();
  private @Nullable Attached attached;
  private boolean programmed;
  private boolean closed;
  private int openCalls;

  private FeatureHost(Factory factory, String node, SwitchCounters counters) {
    this.node = node;
    this.factory = factory;
    loop = factory.loop;
    desired = factory.desired;
    this.counters = counters;
  }

  public void configure() {
    if (features.isEmpty()) {
      features = factory.features.apply(this);
      for (Feature feature : features) {
        for (PuntReason reason : feature.punts()) {
          subscribers.computeIfAbsent(reason, unused -> new ArrayList<>()).add(feature);
        }
      }
    }
    each(Feature::configure);
  }

  public void connected(SwitchConnection connection, Reconciler reconciler, List<Entity> found) {
    attached = new Attached(connection, reconciler);
    each(feature -> feature.connected(found));
  }

  public void programmed() {
    programmed = true;
    each(Feature::programmed);
  }

  public void disconnected() {
    if (attached != null) {
      attached = null;
      programmed = false;
      openCalls = 0;
      queues.values().forEach(Queue::clear);
      each(Feature::disconnected);
    }
  }

  public void close() {
    closed = true;
  }

  public void punted(Punt punt) {
    if (!programmed) {
      return;
    }
    if (URGENT.contains(punt.reason())) {
      deliver(punt);
      return;
    }
    Queue<Punt> queue = queues.computeIfAbsent(punt.reason(), unused -> new ArrayDeque<>());
    if (queue.size() == QUEUED_PUNTS) {
      counters.puntsDropped++;
    } else if (queue.add(punt) && queue.size() == 1) {
      loop.executeLowPriority(() -> deliverNext(queue));
    }
  }

  public void idleTimeout(List<TableEntry> entries) {
    if (programmed) {
      each(feature -> feature.idleTimeout(entries));
    }
  }

  public void each(Consumer<Feature> call) {
    features.forEach(feature -> loop.guarded(() -> call.accept(feature)));
  }

  public boolean hasHandledPunts() {
    return queues.values().stream().allMatch(Queue::isEmpty);
  }

  public boolean isWaiting() {
    return openCalls > 0;
  }

  public boolean isConverged() {
    return features.stream().allMatch(Feature::isConverged);
  }

  /** Delivers one punt and queues itself again, so that reasons and switches take turns. */
  private void deliverNext(Queue<Punt> queue) {
    Punt punt = queue.poll();
    if (!queue.isEmpty()) {
      loop.executeLowPriority(() -> deliverNext(queue));
    }
    if (punt != null) {
      deliver(punt);
    }
  }

  private void deliver(Punt punt) {
    for (Feature feature : subscribers.getOrDefault(punt.reason(), List.of())) {
      try {
        feature.packetIn(punt);
      } catch (MalformedPacketException e) {
        counters.puntsMalformed++;
      } catch (RuntimeException e) {
        loop.logDefect(e);
      }
    }
  }

  @Override
  public Network network() {
    return desired.network();
  }

  @Override
  public Node node() {
    return network().node(node);
  }

  @Override
  public long now() {
    return loop.now();
  }

  @Override
  public Instant time() {
    return Instant.now();
  }

  @Override
  public Timer timer(Runnable task) {
    return loop.timer(
        () -> {
          if (!closed) {
            task.run();
          }
        });
  }

  @Override
  public boolean send(Injection mode, int port, int vrf, Bytes frame) {
    return attached != null && attached.connection.send(mode, port, vrf, frame);
  }

  @Override
  public boolean linksKeepUp() {
    return factory.linksKeepUp.getAsBoolean();
  }

  @Override
  public LiveState state() {
    return desired.state();
  }

  @Override
  public void update(UnaryOperator<LiveState> change) {
    desired.update(change);
  }

  @Override
  public Reachability reachability() {
    return desired.reachability();
  }

  @Override
  public Marks marks(Attachment of) {
    return factory.marks.apply(of);
  }

  @Override
  public void write(List<List<Update>> stages, Consumer<WriteResult> then) {
    call(
        connection -> connection.write(stages),
        result -> {
          counters.updatesWritten += result.applied();
          counters.updatesRefused += result.failures().size();
          then.accept(result);
        });
  }

  @Override
  public void read(List<Entity> queries, Consumer<List<Entity>> then) {
    call(connection -> connection.read(queries), then);
  }

  @Override
  public void emit(Event event) {
    factory.events.add(event);
  }

  private <T> void call(Function<SwitchConnection, CompletableFuture<T>> call, Consumer<T> then) {
    if (attached != null) {
      openCalls++;
      attached.reconciler.when(
          call.apply(attached.connection),
          value -> {
            openCalls--;
            loop.guarded(() -> then.accept(value));
          });
    }
  }
}
