package dev.segue.verifier.internal.checks;

import com.google.common.collect.Maps;
import com.google.common.collect.Table;
import com.google.common.collect.Tables;
import dev.segue.mapping.model.Attachment;
import dev.segue.packets.address.Ip6Address;
import dev.segue.simulator.testbed.End;
import dev.segue.verifier.internal.fabric.CacheWrite;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Outcome;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/**
 * A dynamic proxy gives what its service returns the headers that it saw last. So each flow that
 * shares a cache is walked again, with each other flow's packet arriving while it is in the
 * service.
 */
final class CacheRaces {
  /** What writes a cache: a flow, by its index, or with none a BFD probe. */
  record Writer(OptionalInt flow, CacheWrite write) {}

  /** What becomes of a flow when it gets a rival's headers. */
  record Race(Harm harm, Writer rival) {}

  private final Table<Attachment, List<Ip6Address>, Writer> writers =
      Tables.newCustomTable(new LinkedHashMap<>(), LinkedHashMap::new);

  void add(int flow, FlowResult result) {
    result.cacheWrites().forEach(write -> add(new Writer(OptionalInt.of(flow), write)));
  }

  void addProbe(CacheWrite write) {
    add(new Writer(OptionalInt.empty(), write));
  }

  private void add(Writer writer) {
    writers.row(writer.write.attachment()).putIfAbsent(writer.write.onward(), writer);
  }

  /** The harms that a flow does not have alone. {@code check} walks it with a listener. */
  Collection<Race> of(FlowResult alone, Function<FlowListener, FlowResult> check) {
    if (alone.cacheWrites().isEmpty()) {
      return List.of();
    }
    Set<Writer> rivals = new LinkedHashSet<>();
    for (CacheWrite own : alone.cacheWrites()) {
      rivals.addAll(
          Maps.filterKeys(writers.row(own.attachment()), onward -> !onward.equals(own.onward()))
              .values());
    }
    Map<Outcome, Race> races = new EnumMap<>(Outcome.class);
    for (Writer rival : rivals) {
      String service = End.of(rival.write.attachment()).name();
      for (Harm harm : check.apply(intruding(rival.write)).harms()) {
        if (!alone.has(harm.outcome())) {
          races.putIfAbsent(
              harm.outcome(),
              new Race(new Harm(harm.outcome(), service, Harm.SHARED_CACHE, harm.policy()), rival));
        }
      }
    }
    return races.values();
  }

  static FlowListener intruding(CacheWrite write) {
    return new FlowListener() {
      @Override
      public Optional<CacheWrite> intruder(Attachment at) {
        return Optional.of(write).filter(each -> each.attachment().equals(at));
      }
    };
  }
}
