package dev.segue.verifier.internal.fabric;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.segue.mapping.bindings.CounterArray;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Meters;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.plan.Planner;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.device.Counter;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Installed;
import dev.segue.refswitch.device.Meter;
import dev.segue.refswitch.pipeline.SeguePipeline;
import dev.segue.refswitch.pipeline.internal.PipelineInspector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** One node's reference pipeline. It tells its {@link Fabric} which entries change and are hit. */
final class NodeSwitch implements Device, PipelineInspector {
  private static final Map<Integer, Integer> COUNTER_SIZES =
      Maps.transformValues(
          Maps.uniqueIndex(
              List.of(Counters.DROPS, Counters.PUNTS, Counters.FALLBACKS), CounterArray::id),
          CounterArray::size);

  private record Key(int table, List<FieldMatch> match, int priority) {
    static Key of(TableEntry entry) {
      return new Key(entry.getTableId(), entry.getMatchList(), entry.getPriority());
    }
  }

  /** An entry's place. It stays when the entry is deleted. */
  final class Slot implements Installed {
    final int resource;
    @Nullable TableEntry present;

    /** The entry that {@link Fabric#restore} goes back to. */
    @Nullable TableEntry saved;

    private @Nullable Milestone meaning;

    private Slot(int resource) {
      this.resource = resource;
    }

    /** Installs an entry here, or with null deletes it. */
    void set(@Nullable TableEntry entry) {
      if (entry == null && present != null) {
        pipeline.remove(this);
      }
      present = entry;
      if (entry != null) {
        pipeline.put(this);
      }
    }

    /** What changes if this is set: a new or deleted entry may take any packet from another. */
    int affectedBy(@Nullable TableEntry entry) {
      return (entry == null) == (present == null) ? resource : id;
    }

    @Override
    public TableEntry entry() {
      return requireNonNull(present);
    }

    @Override
    public void hit(int length) {
      recorder.touch(resource);
      if (meaning != null) {
        result.passed = new Milestone(result.passed, meaning.kind(), meaning.name());
      }
    }

    @Override
    public Meter.Color mark(int length) {
      return Meter.Color.GREEN;
    }
  }

  final String node;
  final int id;
  @Nullable Outlet[] outlets = new Outlet[0];
  private final FootprintRecorder recorder;
  private final Map<Key, Slot> slots = new HashMap<>();
  private final SeguePipeline pipeline;
  private PassResult result = new PassResult(PacketWalker.Branching.NONE);

  NodeSwitch(String node, FootprintRecorder recorder) {
    this.node = node;
    this.recorder = recorder;
    id = recorder.newResource();
    pipeline = new SeguePipeline(this, null);
  }

  /** Installs the first plan. Its entries each get a number, and later ones share the switch's. */
  void load(Planner planner) {
    for (Entity entity : planner.entries(node, LiveState.HEALTHY)) {
      if (entity.hasTableEntry()) {
        Slot slot = new Slot(recorder.newResource());
        slots.put(Key.of(entity.getTableEntry()), slot);
        slot.saved = entity.getTableEntry();
        slot.set(slot.saved);
        slot.meaning = relayAt(planner.network(), entity.getTableEntry());
      }
    }
    for (Policy policy : planner.network().policiesOf(node)) {
      slotOf(planner.activePath(policy, LiveState.HEALTHY).getTableEntry()).meaning =
          new Milestone(null, Milestone.Kind.ENTERED, policy.name());
      for (Steering.ByPrefix rule : Iterables.filter(policy.steering(), Steering.ByPrefix.class)) {
        int vrf = rule.vrf().id();
        TableEntry match =
            rule.prefix().isIp6()
                ? SteerIpv6Table.match(new SteerIpv6Table.Key(vrf, rule.prefix()))
                : SteerIpv4Table.match(new SteerIpv4Table.Key(vrf, rule.prefix()));
        slotOf(match).meaning = new Milestone(null, Milestone.Kind.STEERED, policy.name());
      }
    }
  }

  private @Nullable Milestone relayAt(Network network, TableEntry entry) {
    if (entry.getTableId() != MySidTable.ID) {
      return null;
    }
    return network
        .sidAt(node, (Ip6Address) MySidTable.key(entry).destination().address())
        .filter(
            sid -> Behaviors.binding(sid.behavior()).flatMap(Behavior.Binding::relay).isPresent())
        .map(sid -> new Milestone(null, Milestone.Kind.RELAYED, sid.name()))
        .orElse(null);
  }

  Slot slotOf(TableEntry entry) {
    return slots.computeIfAbsent(Key.of(entry), key -> new Slot(id));
  }

  void receive(int port, byte[] frame, int length, PassResult into) {
    start(into);
    pipeline.receive(port, frame, 0, length);
  }

  void packetOut(PacketOut packet, PassResult into) {
    start(into);
    pipeline.packetOut(packet);
  }

  private void start(PassResult into) {
    result = into;
    recorder.touch(id);
  }

  @Override
  public Counter[] counters(int counterId) {
    return Stream.generate(Counter::new)
        .limit(requireNonNull(COUNTER_SIZES.get(counterId)))
        .toArray(Counter[]::new);
  }

  /** They are never configured, so no punt is refused. */
  @Override
  public Meter[] meters(int meterId) {
    return Stream.generate(() -> new Meter(false, () -> 0))
        .limit(Meters.PUNT_METER.size())
        .toArray(Meter[]::new);
  }

  @Override
  public List<Replica> cloneSession(int sessionId) {
    return List.of();
  }

  @Override
  public void transmit(int port, byte[] frame, int offset, int length) {
    result.sent(port, frame, offset, length);
  }

  @Override
  public void punt(PacketIn packet) {
    result.punt = packet;
  }

  @Override
  public int choose(int ways, boolean byPorts) {
    return result.choose(ways, byPorts);
  }

  @Override
  public void dropped(DropReason reason, int port) {
    result.refusedPort = port;
    result.drop = reason;
  }

  @Override
  public void cached(byte[] data, int offset, int length) {
    result.cached = Bytes.of(data, offset, length);
  }
}
