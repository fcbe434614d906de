package dev.segue.refswitch.pipeline;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.Meters;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.refswitch.device.Counter;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Meter;

/**
 * Counts drops and fallbacks, and sends packets to the controller within a rate limit for each
 * reason. A drop that calls for an ICMP error is punted too, and the controller builds the error.
 */
final class PuntControl {
  private final Device device;
  private final Counter[] drops;
  private final Counter[] punts;
  private final Counter[] fallbacks;
  private final Meter[] budgets;
  final PuntWindowControl window = new PuntWindowControl();

  PuntControl(Device device) {
    this.device = device;
    drops = device.counters(Counters.DROPS.id());
    punts = device.counters(Counters.PUNTS.id());
    fallbacks = device.counters(Counters.FALLBACKS.id());
    budgets = device.meters(Meters.PUNT_METER.id());
  }

  void countFallback(Pass pass, Fallback fallback) {
    fallbacks[fallback.value()].count(pass.packet.frameLength);
  }

  boolean hasBudget(Pass pass, PuntReason reason) {
    Meter.Color color = budgets[reason.value()].mark(pass.packet.frameLength);
    return window.admits(pass, reason, color != Meter.Color.RED);
  }

  /** Drops or punts the packet, and updates its drop and punt reasons to what was done. */
  void apply(Pass pass) {
    PacketBuffer packet = pass.packet;
    if (pass.drop != DropReason.NONE) {
      drops[pass.drop.value()].count(packet.frameLength);
      if (pass.inspector != null) {
        pass.inspector.dropped(pass.drop, pass.port);
      }
      pass.vrf = pass.foreignVrf ? 0 : pass.vrf;
      // No ICMP error is sent for this node's own packets, or for a layer 2 payload.
      pass.punt =
          pass.originated || pass.subjectLength == 0 ? PuntReason.NONE : errorFor(pass.drop);
    }
    if (pass.punt == PuntReason.NONE) {
      return;
    }
    // The relay runs the meter itself, because it forwards a packet that is over the limit.
    if (pass.punt != PuntReason.RELAY_SOURCE && !hasBudget(pass, pass.punt)) {
      drops[DropReason.PUNT_BUDGET.value()].count(packet.frameLength);
      pass.drop = pass.drop == DropReason.NONE ? DropReason.PUNT_BUDGET : pass.drop;
      pass.punt = PuntReason.NONE;
      return;
    }
    punts[pass.punt.value()].count(packet.frameLength);
    PacketInHeader header =
        new PacketInHeader(
            pass.punt.value(),
            pass.drop.value(),
            pass.ingressPort,
            pass.vrf,
            pass.subjectOffset,
            pass.puntValue,
            pass.puntAddress);
    device.punt(
        header.packet(ByteString.copyFrom(packet.frame, packet.frameStart, packet.frameLength)));
  }

  private static PuntReason errorFor(DropReason drop) {
    return switch (drop) {
      case HOP_LIMIT -> PuntReason.TIME_EXCEEDED;
      case TOO_BIG -> PuntReason.TOO_BIG;
      case NO_ROUTE -> PuntReason.UNREACHABLE;
      case BAD_SRH, ROUTING_TYPE, UNKNOWN_OPTION, HEADER_TOO_BIG, TOO_MANY_HEADERS, UPPER_LAYER ->
          PuntReason.PARAMETER_PROBLEM;
      default -> PuntReason.NONE;
    };
  }
}
