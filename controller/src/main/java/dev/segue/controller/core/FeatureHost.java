package dev.segue.controller.core;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Runs the features of one switch, and keeps one's failure or flood from harming another. */
final class FeatureHost implements SwitchContext {
  private static final Set<PuntReason> URGENT =
      EnumSet.of(
          PuntReason.BFD, PuntReason.SBFD_REQUEST, PuntReason.LINK_PROBE, PuntReason.SERVICE_PROBE);

  /** For each reason that is not urgent. */
  private static final int QUEUED_PUNTS = 2048;

  private record Connection(Device device, Reconciler reconciler) {}

  private final String node;
  private final Core core;
  private final Tally tally;
  private final Map<PuntReason, List<Feature>> audiences = new EnumMap<>(PuntReason.class);
  private final Map<PuntReason, Queue<Punt>> queues = new EnumMap<>(PuntReason.class);
  private List<Feature> features = List.of();
  private @Nullable Connection connection;
  private boolean programmed;
  private boolean closed;
  private int openCalls;

  FeatureHost(String node, Core core, Tally tally) {
    this.node = node;
    this.core = core;
    this.tally = tally;
  }

  void configure() {
    if (features.isEmpty()) {
      features = Features.of(this, core.facts.links, core.bindings);
      for (Feature feature : features) {
        for (PuntReason reason : feature.punts()) {
          audiences.computeIfAbsent(reason, unused -> new ArrayList<>()).add(feature);
        }
      }
    }
    each(Feature::configure);
  }

  void connected(Device device, Reconciler reconciler, List<Entity> found) {
    connection = new Connection(device, reconciler);
    each(feature -> feature.connected(found));
  }

  void programmed() {
    programmed = true;
    each(Feature::programmed);
  }

  void disconnected() {
    if (connection != null) {
      connection = null;
      programmed = false;
      openCalls = 0;
      queues.values().forEach(Queue::clear);
      each(Feature::disconnected);
    }
  }

  void close() {
    closed = true;
  }

  void punted(Punt punt) {
    if (!programmed) {
      return;
    }
    if (URGENT.contains(punt.reason())) {
      deliver(punt);
      return;
    }
    Queue<Punt> queue = queues.computeIfAbsent(punt.reason(), unused -> new ArrayDeque<>());
    if (queue.size() == QUEUED_PUNTS) {
      tally.puntsDropped++;
    } else if (queue.add(punt) && queue.size() == 1) {
      core.loop.chore(() -> serve(queue));
    }
  }

  void idleTimeout(List<TableEntry> entries) {
    if (programmed) {
      each(feature -> feature.idleTimeout(entries));
    }
  }

  void each(Consumer<Feature> call) {
    features.forEach(feature -> core.loop.guarded(() -> call.accept(feature)));
  }

  boolean hasHandledPunts() {
    return queues.values().stream().allMatch(Queue::isEmpty);
  }

  boolean isWaiting() {
    return openCalls > 0;
  }

  boolean isConverged() {
    return features.stream().allMatch(Feature::isConverged);
  }

  /** One punt, then the back of the line, so that reasons and switches take turns. */
  private void serve(Queue<Punt> queue) {
    Punt punt = queue.poll();
    if (!queue.isEmpty()) {
      core.loop.chore(() -> serve(queue));
    }
    if (punt != null) {
      deliver(punt);
    }
  }

  private void deliver(Punt punt) {
    for (Feature feature : audiences.getOrDefault(punt.reason(), List.of())) {
      try {
        feature.packetIn(punt);
      } catch (MalformedPacketException e) {
        tally.puntsMalformed++;
      } catch (RuntimeException e) {
        core.loop.complain(e);
      }
    }
  }

  @Override
  public Network network() {
    return core.intent.network();
  }

  @Override
  public Node node() {
    return network().node(node);
  }

  @Override
  public long now() {
    return System.nanoTime();
  }

  @Override
  public Instant time() {
    return Instant.now();
  }

  @Override
  public Timer timer(Runnable task) {
    return core.loop.timer(
        () -> {
          if (!closed) {
            task.run();
          }
        });
  }

  @Override
  public boolean send(Injection mode, int port, int vrf, Bytes frame) {
    return connection != null && connection.device.send(mode, port, vrf, frame);
  }

  @Override
  public boolean linksKeepUp() {
    return core.linksKeepUp.getAsBoolean();
  }

  @Override
  public LiveState state() {
    return core.intent.state();
  }

  @Override
  public void update(UnaryOperator<LiveState> change) {
    core.intent.update(change);
  }

  @Override
  public Reachability reachability() {
    return core.intent.reachability();
  }

  @Override
  public Marks marks(Attachment of) {
    return core.facts.marks(of);
  }

  @Override
  public void write(List<List<Update>> stages, Consumer<WriteResult> then) {
    call(
        device -> device.write(stages),
        result -> {
          tally.updatesWritten += result.applied();
          tally.updatesRefused += result.failures().size();
          then.accept(result);
        });
  }

  @Override
  public void read(List<Entity> queries, Consumer<List<Entity>> then) {
    call(device -> device.read(queries), then);
  }

  @Override
  public void emit(Event event) {
    core.journal.add(event);
  }

  private <T> void call(Function<Device, CompletableFuture<T>> call, Consumer<T> then) {
    if (connection != null) {
      openCalls++;
      connection.reconciler.when(
          call.apply(connection.device),
          value -> {
            openCalls--;
            core.loop.guarded(() -> then.accept(value));
          });
    }
  }
}
