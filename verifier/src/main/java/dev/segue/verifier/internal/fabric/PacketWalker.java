package dev.segue.verifier.internal.fabric;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Port;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.internal.HostStack;
import dev.segue.simulator.testbed.internal.SimulatedService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/**
 * Carries a packet from switch to switch, through hosts, services and the controller, until it
 * ends. It decides nothing itself. Where a flow hash has several ways, it can follow each in turn.
 */
public final class PacketWalker {
  /** Hop limits end a loop long before this, unless its packets keep getting new headers. */
  private static final int MAX_DEPTH = 400;

  private static final int MAX_PASSES = 100_000;

  /** At which choices of the flow hash a walk tries every way. */
  public enum Branching {
    ALL,
    /** Those that depend on a probe's UDP port, which is random, or on a relay's argument. */
    BY_CHANCE,
    NONE
  }

  /** Branches that put the same frame on a cable have the same future, and only one is followed. */
  private record Merge(Cable cable, Bytes headers, int length, @Nullable Milestone passed) {}

  private final Fabric fabric;
  private final Branching branching;
  private final Trail trail = new Trail();
  private final List<PassResult> results = new ArrayList<>();
  private Set<Merge> followed = new HashSet<>();
  private WalkObserver observer = new WalkObserver() {};
  private boolean branched;
  private int padding;
  private int passes;
  private int depth;

  public PacketWalker(Fabric fabric, Branching branching) {
    this.fabric = fabric;
    this.branching = branching;
  }

  public Trail trail() {
    return trail;
  }

  /**
   * Walks a frame that a host sends.
   *
   * @param padding how many bytes at the frame's end are only filler
   */
  public void fromHost(String host, byte[] frame, int padding, WalkObserver observer) {
    start(padding, observer);
    toSwitch(fabric.cabling().host(host).fromHost(), frame, frame.length, null);
  }

  public void fromController(List<Fabric.Injected> packets, WalkObserver observer) {
    start(0, observer);
    inject(packets, null);
  }

  private void start(int padding, WalkObserver observer) {
    this.padding = padding;
    this.observer = observer;
    followed = followed.isEmpty() ? followed : new HashSet<>();
    branched = false;
    passes = 0;
  }

  private void inject(List<Fabric.Injected> packets, @Nullable Milestone passed) {
    for (Fabric.Injected each : packets) {
      pass(fabric.switchOf(each.node()), each.packet(), 0, new byte[0], 0, passed);
    }
  }

  /** Gives a switch a packet-out, or else a frame on a port, once for each combination of ways. */
  private void pass(
      NodeSwitch device,
      @Nullable PacketOut packetOut,
      int port,
      byte[] frame,
      int length,
      @Nullable Milestone passed) {
    if (depth == MAX_DEPTH || passes >= MAX_PASSES || (branched && isSteeredInCircles(passed))) {
      observer.abandoned(passed);
      return;
    }
    if (depth == results.size()) {
      results.add(new PassResult(branching));
    }
    PassResult result = results.get(depth++);
    result.firstWays();
    do {
      passes++;
      result.clear(passed);
      run(device, packetOut, port, frame, length, result);
      branched |= result.branched();
      Outlet outlet = result.port < device.outlets.length ? device.outlets[result.port] : null;
      if (outlet == null) {
        stopped(device.node, result);
      } else if (outlet.link() != null) {
        toSwitch(outlet.link(), result.frame, result.length, result.passed);
      } else if (outlet.host() != null) {
        toHost(outlet.host(), result);
      } else {
        byte[] copy = Arrays.copyOf(frame, length);
        toService(
            device,
            outlet,
            result,
            (again, into) -> run(again, packetOut, port, copy, length, into));
      }
    } while (result.nextWays());
    depth--;
  }

  /**
   * A packet that keeps coming back to one policy's rules is in a loop. To follow it to its hop
   * limit would multiply the branches with each lap.
   */
  private static boolean isSteeredInCircles(@Nullable Milestone passed) {
    List<String> policies = Milestone.names(passed, Milestone.Kind.STEERED);
    return policies.size() > 2 && Collections.frequency(policies, Iterables.getLast(policies)) > 2;
  }

  private static void run(
      NodeSwitch device,
      @Nullable PacketOut packetOut,
      int port,
      byte[] frame,
      int length,
      PassResult result) {
    if (packetOut == null) {
      device.receive(port, frame, length, result);
    } else {
      device.packetOut(packetOut, result);
    }
  }

  private void stopped(String node, PassResult result) {
    PacketIn punt = result.punt;
    if (result.drop != DropReason.NONE || punt == null) {
      DropReason reason = result.drop == DropReason.NONE ? DropReason.UNKNOWN_PORT : result.drop;
      trail.refusedPort = result.refusedPort;
      observer.dropped(node, reason, Optional.ofNullable(punt), result.passed);
      return;
    }
    List<Fabric.Injected> answers = fabric.sentDuring(() -> fabric.controller().punted(node, punt));
    if (answers.isEmpty()
        || !observer.follows(requireNonNull(PuntReason.of(PacketInHeader.of(punt).reason())))) {
      observer.consumed(node, result.passed);
    } else {
      inject(answers, result.passed);
    }
  }

  private void toSwitch(Cable cable, byte[] frame, int length, @Nullable Milestone passed) {
    if (enter(cable, frame, length, passed)) {
      pass(requireNonNull(cable.into), null, cable.to().port(), frame, length, passed);
    }
    trail.pop();
  }

  private void toHost(Outlet.HostEnd end, PassResult sent) {
    if (enter(end.toHost(), sent.frame, sent.length, sent.passed)) {
      Bytes frame = trail.frame(trail.size() - 1);
      HostStack.Reception reception = end.stack().receive(frame);
      if (reception.accepted() || reception.output().isEmpty()) {
        observer.arrived(end.stack(), frame, reception, sent.passed);
      } else {
        byte[] onward = reception.output().get().toArray();
        toSwitch(
            end.fromHost(),
            onward,
            onward.length,
            new Milestone(sent.passed, Milestone.Kind.SERVED, end.stack().host().name()));
      }
    }
    trail.pop();
  }

  private void toService(
      NodeSwitch device, Outlet outlet, PassResult sent, BiConsumer<NodeSwitch, PassResult> input) {
    Bytes frame = Bytes.of(sent.frame, 0, sent.length);
    Outlet.ServiceEnd end =
        SimulatedService.addressed(List.copyOf(outlet.services().keySet()), frame)
            .map(outlet.services()::get)
            .orElse(null);
    if (end == null) {
      observer.dropped(device.node, DropReason.UNKNOWN_PORT, Optional.empty(), sent.passed);
      return;
    }
    Attachment attachment = end.attachment();
    if (sent.cached != null) {
      observer.cached(new CacheWrite(attachment, sent.cached, input, sent.waysTaken()));
      // The frame no longer shows the headers that it will get back, so it merges with no other.
      sent.passed = new Milestone(sent.passed, Milestone.Kind.CACHED, sent.cached.toHex());
    }
    if (enter(end.toService(), sent.frame, sent.length, sent.passed)) {
      observer.intruder(attachment).ifPresent(this::repeat);
      List<Map.Entry<Port, Bytes>> returned = new ArrayList<>();
      new SimulatedService(
              attachment, fabric.network(), (port, back) -> returned.add(Map.entry(port, back)))
          .receive(new Port(device.node, sent.port), frame);
      Milestone served = new Milestone(sent.passed, Milestone.Kind.SERVED, attachment.service());
      if (returned.isEmpty()) {
        observer.consumed(end.toService().to().name(), served);
      }
      for (Map.Entry<Port, Bytes> each : returned) {
        toSwitch(
            requireNonNull(end.returns().get(each.getKey())),
            each.getValue().toArray(),
            each.getValue().length(),
            served);
      }
    }
    trail.pop();
  }

  private void repeat(CacheWrite write) {
    PassResult result = new PassResult(Branching.ALL);
    result.takeWays(write.ways);
    write.input.accept(fabric.switchOf(write.attachment().node()), result);
  }

  /** Adds a cable to the trail, and says whether the frame is to be followed beyond it. */
  private boolean enter(Cable cable, byte[] frame, int length, @Nullable Milestone passed) {
    trail.push(cable, frame, length, passed);
    fabric.touch(cable);
    observer.crossing(trail);
    if (cable.down) {
      observer.lost(passed);
      return false;
    }
    return !branched
        || isNew(
            new Merge(cable, Bytes.of(frame, 0, Math.max(0, length - padding)), length, passed));
  }

  private boolean isNew(Merge merge) {
    if (followed.add(merge)) {
      return true;
    }
    // A frame with no hop limit can come round unchanged, and would go round for ever.
    int last = trail.size() - 1;
    for (int hop = 0; hop < last; hop++) {
      if (trail.cable(hop).equals(merge.cable) && trail.frame(hop).equals(trail.frame(last))) {
        observer.abandoned(merge.passed);
        break;
      }
    }
    return false;
  }
}
