package dev.segue.controller.core;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.feature.Reports;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The controller at one moment. It is immutable. */
public final class Status {
  private final Instant time = Instant.now();
  private final Network network;
  private final LiveState state;
  private final Map<Class<?>, List<Record>> rows = new HashMap<>();

  Status(Network network, LiveState state, List<Class<?>> kinds, Consumer<Reports> source) {
    this.network = network;
    this.state = state;
    kinds.forEach(kind -> rows.put(kind, new ArrayList<>()));
    source.accept(
        new Reports() {
          @Override
          public <T extends Record> void add(Class<T> kind, Supplier<Stream<T>> more) {
            List<Record> wanted = rows.get(kind);
            if (wanted != null) {
              more.get().forEachOrdered(wanted::add);
            }
          }
        });
  }

  public Instant time() {
    return time;
  }

  public Network network() {
    return network;
  }

  public LiveState state() {
    return state;
  }

  /**
   * The rows of one kind, in the order of their nodes' names.
   *
   * @throws IllegalArgumentException if that kind was not asked for
   */
  public <T extends Record> ImmutableList<T> all(Class<T> kind) {
    List<Record> found = rows.get(kind);
    if (found == null) {
      throw new IllegalArgumentException("this status was taken without " + kind.getSimpleName());
    }
    return found.stream().map(kind::cast).collect(toImmutableList());
  }
}
