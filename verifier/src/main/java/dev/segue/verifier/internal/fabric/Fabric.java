package dev.segue.verifier.internal.fabric;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.segue.controller.internal.offline.OfflineController;
import dev.segue.controller.internal.offline.OfflineSwitches;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.internal.HostStack;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * A network's reference pipelines with their entries, the cables between them, and an {@link
 * OfflineController}. It is for one thread.
 */
public final class Fabric {
  /** A packet-out that the controller has sent. */
  public record Injected(String node, PacketOut packet) {}

  private final Planner planner;
  private final FootprintRecorder recorder = new FootprintRecorder();
  private final Map<String, NodeSwitch> switches = new HashMap<>();
  private final Cabling cabling;
  private final List<ChangeSet> watchers = new ArrayList<>();
  private final Set<NodeSwitch.Slot> edited = new LinkedHashSet<>();
  private final List<Cable> failed = new ArrayList<>();
  private final List<Injected> outbox = new ArrayList<>();
  private final OfflineController controller;
  private LiveState installed = LiveState.HEALTHY;
  private LiveState saved = installed;

  public Fabric(Planner planner) {
    this.planner = planner;
    for (String node : network().nodes().keySet()) {
      switches.put(node, new NodeSwitch(node, recorder));
    }
    cabling = new Cabling(network(), switches, recorder);
    network().nodes().keySet().forEach(node -> switchOf(node).load(planner));
    controller = new OfflineController(planner, new ControlChannel());
    outbox.clear();
  }

  public Network network() {
    return planner.network();
  }

  public OfflineController controller() {
    return controller;
  }

  /** The state that the entries are planned for. */
  public LiveState installed() {
    return installed;
  }

  public HostStack host(String name) {
    return cabling.host(name).stack();
  }

  /** The cable with this {@link Cable#id}. */
  public Cable cable(int id) {
    return cabling.cable(id);
  }

  /** A set that collects every change from now on. */
  public ChangeSet watch() {
    ChangeSet changes = new ChangeSet();
    watchers.add(changes);
    return changes;
  }

  /** What the packets that are walked meanwhile meet. */
  public Footprint record(Runnable walks) {
    return recorder.record(walks);
  }

  /** Makes the cables at these ends lose their frames. */
  public void fail(Set<End> ends) {
    for (End end : ends) {
      for (Cable cable : cabling.at(end)) {
        cable.down = true;
        failed.add(cable);
        changed(cable.id);
      }
    }
  }

  /** Writes what the planner gives for a change to this state. */
  public void install(LiveState state) {
    forEachWrite(
        state,
        (slot, entry) -> {
          edited.add(slot);
          write(slot, entry);
        });
    installed = state;
  }

  /** Runs a task on the entries of another state, and puts the present ones back. */
  public void during(LiveState state, Runnable task) {
    List<Runnable> undo = new ArrayList<>();
    forEachWrite(
        state,
        (slot, entry) -> {
          TableEntry before = slot.present;
          undo.add(() -> slot.set(before));
          slot.set(entry);
        });
    task.run();
    undo.forEach(Runnable::run);
  }

  /** Makes the present entries those that {@link #restore} goes back to. */
  public void save() {
    edited.forEach(slot -> slot.saved = slot.present);
    edited.clear();
    saved = installed;
  }

  /** Mends every cable, and puts the saved entries back without planning them again. */
  public void restore() {
    for (Cable cable : failed) {
      cable.down = false;
      changed(cable.id);
    }
    failed.clear();
    edited.forEach(slot -> write(slot, slot.saved));
    edited.clear();
    installed = saved;
  }

  /** Whether the controller now wants just the saved entries. */
  public boolean isAsSaved() {
    return planner.changes(saved, controller.state()).isEmpty();
  }

  /** Runs a call to the controller, and returns the packets that it sends. */
  public List<Injected> sentDuring(Runnable call) {
    call.run();
    List<Injected> sent = List.copyOf(outbox);
    outbox.clear();
    return sent;
  }

  NodeSwitch switchOf(String node) {
    return requireNonNull(switches.get(node));
  }

  Cabling cabling() {
    return cabling;
  }

  void touch(Cable cable) {
    recorder.touch(cable.id);
  }

  private void forEachWrite(
      LiveState state, BiConsumer<NodeSwitch.Slot, @Nullable TableEntry> write) {
    planner
        .changes(installed, state)
        .forEach(
            (node, delta) -> {
              NodeSwitch device = switchOf(node);
              for (Entity each : Iterables.concat(delta.inserted(), delta.modified())) {
                write.accept(device.slotOf(each.getTableEntry()), each.getTableEntry());
              }
              delta
                  .deleted()
                  .forEach(each -> write.accept(device.slotOf(each.getTableEntry()), null));
            });
  }

  private void write(NodeSwitch.Slot slot, @Nullable TableEntry entry) {
    changed(slot.affectedBy(entry));
    slot.set(entry);
  }

  private void changed(int resource) {
    watchers.forEach(watcher -> watcher.add(resource));
  }

  private final class ControlChannel implements OfflineSwitches {
    @Override
    public void send(String node, PacketOut packet) {
      outbox.add(new Injected(node, packet));
    }

    /** A relay's mapping counts as no change, since walks try every way after a relay. */
    @Override
    public void write(String node, Update update) {
      TableEntry entry = update.getEntity().getTableEntry();
      switchOf(node).slotOf(entry).set(update.getType() == Update.Type.DELETE ? null : entry);
    }
  }
}
