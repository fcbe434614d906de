package dev.segue.controller.feature;

import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** A switch with a clock that the test moves. It records what a feature does. */
public class FakeContext implements SwitchContext {
  public record Sent(long time, Injection mode, int port, int vrf, Bytes frame) {}

  public record Write(List<List<Update>> stages, Consumer<WriteResult> then) {}

  public record Read(List<Entity> queries, Consumer<List<Entity>> then) {}

  public final Deque<Sent> sent = new ArrayDeque<>();
  public final Deque<Write> writes = new ArrayDeque<>();
  public final Deque<Read> reads = new ArrayDeque<>();
  public final List<Event> events = new ArrayList<>();
  public Network network;
  public LiveState state = LiveState.HEALTHY;

  private final String node;
  private final Map<List<String>, Marks> marks = new HashMap<>();
  private final Map<Runnable, Long> timers = new LinkedHashMap<>();
  private long now;

  public FakeContext(Network network, String node) {
    this.network = network;
    this.node = node;
  }

  /** Moves the clock, running each timer at its time. */
  public void advance(Duration time) {
    long end = now + time.toNanos();
    while (true) {
      var first = timers.entrySet().stream().min(Map.Entry.comparingByValue()).orElse(null);
      if (first == null || first.getValue() > end) {
        now = end;
        return;
      }
      now = Math.max(now, first.getValue());
      Runnable task = first.getKey();
      timers.remove(task);
      task.run();
    }
  }

  /** Moves the clock with no timer running, as when the process is stopped. */
  public void pause(Duration time) {
    now += time.toNanos();
  }

  public void mark(String service, String instance, Marks value) {
    marks.put(List.of(service, instance), value);
  }

  public static <T extends Record> List<T> rows(Feature feature, Class<T> wanted) {
    List<T> rows = new ArrayList<>();
    feature.report(
        new Reports() {
          @Override
          public <R extends Record> void add(Class<R> kind, Supplier<Stream<R>> more) {
            if (kind == wanted) {
              more.get().map(wanted::cast).forEach(rows::add);
            }
          }
        });
    return rows;
  }

  @Override
  public Network network() {
    return network;
  }

  @Override
  public Node node() {
    return network.node(node);
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public Instant time() {
    return Instant.EPOCH.plusNanos(now);
  }

  @Override
  public Timer timer(Runnable task) {
    Runnable own = () -> task.run();
    return new Timer() {
      @Override
      public void at(long nanos) {
        timers.put(own, nanos);
      }

      @Override
      public void cancel() {
        timers.remove(own);
      }
    };
  }

  @Override
  public boolean send(Injection mode, int port, int vrf, Bytes frame) {
    return sent.add(new Sent(now, mode, port, vrf, frame));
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
    return new Reachability(network, new Prefixes(network), state.outages());
  }

  @Override
  public Marks marks(Attachment of) {
    return marks.getOrDefault(List.of(of.service(), of.instance()), Marks.NONE);
  }

  @Override
  public void write(List<List<Update>> stages, Consumer<WriteResult> then) {
    writes.add(new Write(stages, then));
  }

  @Override
  public void read(List<Entity> queries, Consumer<List<Entity>> then) {
    reads.add(new Read(queries, then));
  }

  @Override
  public void emit(Event event) {
    events.add(event);
  }
}
