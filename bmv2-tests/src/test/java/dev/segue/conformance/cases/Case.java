package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.SwitchFixture.CPU;
import static dev.segue.conformance.cases.SwitchFixture.entries;

import dev.segue.conformance.recording.Script;
import dev.segue.conformance.recording.Step;
import dev.segue.conformance.rig.Program;
import dev.segue.conformance.rig.Reaction;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.Meters;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Builds the script of one case: entries to add to those of {@link SwitchFixture}, packets to send,
 * and the expected result of each. The script ends by restoring the fixture's entries.
 */
final class Case {
  private static final Map<Entity, Entity> BASE_ENTRIES = new LinkedHashMap<>();

  static {
    SwitchFixture.entries().stream()
        .map(Updates::entity)
        .forEach(entity -> BASE_ENTRIES.put(Program.SCHEMA.key(entity), entity));
  }

  private final List<Step> steps = new ArrayList<>();
  private final Map<Entity, Entity> installed = new LinkedHashMap<>(BASE_ENTRIES);
  private final List<Update> meterResets = new ArrayList<>();

  static Script setUp() {
    return new Script(
        "the lab",
        List.of(
            new Step.Reset(),
            new Step.Write(BASE_ENTRIES.values().stream().map(Updates::insert).toList())));
  }

  Script finish(String name) {
    List<Update> undo = new ArrayList<>(meterResets);
    installed.forEach(
        (key, entity) -> {
          if (!BASE_ENTRIES.containsKey(key)) {
            undo.add(Updates.delete(key));
          } else if (!BASE_ENTRIES.get(key).equals(entity)) {
            undo.add(Updates.modify(BASE_ENTRIES.get(key)));
          }
        });
    if (!undo.isEmpty()) {
      steps.add(new Step.Write(undo));
    }
    return new Script(name, List.copyOf(steps));
  }

  /** Inserts entries, or modifies those that are there. */
  void given(TableEntry... entries) {
    List<Update> updates = new ArrayList<>();
    for (TableEntry entry : entries) {
      Entity entity = Updates.entity(entry);
      updates.add(
          installed.put(Program.SCHEMA.key(entity), entity) == null
              ? Updates.insert(entity)
              : Updates.modify(entity));
    }
    steps.add(new Step.Write(updates));
  }

  /** Sets the meter of one kind of punt to zero. Unlike any other rate, that needs no clock. */
  void givenNoBudgetFor(PuntReason reason) {
    steps.add(
        new Step.Write(
            List.of(
                Updates.modify(
                    Meters.PUNT_METER.entry(reason.value(), MeterConfig.getDefaultInstance())))));
    meterResets.add(Updates.modify(Meters.PUNT_METER.entry(reason.value())));
  }

  /** Sets or renews the punt window. A case ends with a size of 0, which lifts it. */
  void givenPuntWindow(int kibibytes) {
    Stimulus renewal =
        new Stimulus.FromController(Injection.TICK.value(), 1, kibibytes, Stimulus.TICK.frame());
    steps.add(new Step.Exchange(renewal, Reaction.NONE));
  }

  void tick() {
    steps.add(new Step.Exchange(Stimulus.TICK, Reaction.NONE));
  }

  CasePacket in(int port, IpPacket packet) {
    return in(port, arriving(port, packet));
  }

  CasePacket in(int port, Mpls packet) {
    return in(port, arriving(port, EtherType.MPLS, packet.bytes()));
  }

  CasePacket in(int port, Ethernet frame) {
    return in(port, frame.bytes());
  }

  CasePacket in(int port, Bytes frame) {
    return new CasePacket(new Stimulus.OnPort(port, frame), port, steps::add);
  }

  CasePacket packetOut(Injection mode, int port, int vrf, Ethernet frame) {
    return packetOut(mode.value(), port, vrf, frame);
  }

  CasePacket packetOut(int mode, int port, int vrf, Ethernet frame) {
    return new CasePacket(
            new Stimulus.FromController(mode, port, vrf, frame.bytes()),
            mode == Injection.RESUME.value() ? port : CPU,
            steps::add)
        .inVrf(vrf);
  }
}
