package dev.segue.verifier.internal.checks;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.internal.HostStack;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.WalkObserver;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/**
 * Watches a Packet Too Big on its way to a flow's sender. It counts only if every branch arrives.
 */
final class ErrorReceipt implements WalkObserver {
  private final ExpectedFlow flow;
  private OptionalInt mtu = OptionalInt.empty();
  private boolean failed;
  private boolean strays;

  ErrorReceipt(ExpectedFlow flow) {
    this.flow = flow;
  }

  /** What the sender has learned. */
  OptionalInt mtu() {
    return failed ? OptionalInt.empty() : mtu;
  }

  /** Whether the error, which quotes the packet, has left to another host. */
  boolean strays() {
    return strays;
  }

  @Override
  public void arrived(
      HostStack host, Bytes frame, HostStack.Reception reception, @Nullable Milestone passed) {
    strays |= !host.host().name().equals(flow.from());
    HostStack.pathMtuIn(frame)
        .filter(told -> reception.accepted() && !strays)
        .filter(told -> told.destination().equals(flow.destination()))
        .ifPresentOrElse(told -> mtu = OptionalInt.of(told.mtu()), () -> failed = true);
  }

  @Override
  public void lost(@Nullable Milestone passed) {
    failed = true;
  }

  @Override
  public void dropped(
      String node, DropReason reason, Optional<PacketIn> punt, @Nullable Milestone passed) {
    failed = true;
  }

  @Override
  public void consumed(String at, @Nullable Milestone passed) {
    failed = true;
  }

  @Override
  public void abandoned(@Nullable Milestone passed) {
    failed = true;
  }
}
