package dev.segue.mapping.model.internal;

import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Vrf;
import java.util.Optional;

/**
 * What the rules, the planner and the controller ask about a behavior. Every answer is exhaustive,
 * so a new behavior must give its own. Other code asks here or uses {@link Cases}, and tests only
 * for {@code Proxy} by itself, since proxies differ by an enum that the compiler checks.
 */
public final class Behaviors {
  private Behaviors() {}

  /** Whether it only goes on to the next segment by the global table, as End does. */
  public static boolean isEnd(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> true,
        endX -> false,
        endT -> false,
        endDt -> false,
        endDx -> false,
        binding -> false,
        proxy -> false);
  }

  /** Whether it always removes the outer header, and so must be the last segment. */
  public static boolean decapsulates(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> false,
        endX -> false,
        endT -> false,
        endDt -> true,
        endDx -> true,
        binding -> false,
        proxy -> false);
  }

  /** The port by which the packet leaves for its next segment, with no lookup. */
  public static Optional<Integer> adjacencyPort(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> Optional.empty(),
        endX -> Optional.of(endX.port()),
        endT -> Optional.empty(),
        endDt -> Optional.empty(),
        endDx -> Optional.empty(),
        binding -> Optional.empty(),
        proxy -> Optional.empty());
  }

  /** The binding, if it puts the packet into another policy. */
  public static Optional<Behavior.Binding> binding(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> Optional.empty(),
        endX -> Optional.empty(),
        endT -> Optional.empty(),
        endDt -> Optional.empty(),
        endDx -> Optional.empty(),
        binding -> Optional.of(binding),
        proxy -> Optional.empty());
  }

  /** Whether it looks the next segment up in a VRF, outside the SR domain. */
  public static boolean continuesInVrf(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> false,
        endX -> false,
        endT -> !endT.vrf().isGlobal(),
        endDt -> false,
        endDx -> false,
        binding -> false,
        proxy -> false);
  }

  /** The cross-connect, if it sends the inner packet or frame out of one port. */
  public static Optional<Behavior.EndDx> crossConnect(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> Optional.empty(),
        endX -> Optional.empty(),
        endT -> Optional.empty(),
        endDt -> Optional.empty(),
        endDx -> Optional.of(endDx),
        binding -> Optional.empty(),
        proxy -> Optional.empty());
  }

  /** The table that the inner IP packet is delivered in, if the behavior can decapsulate one. */
  public static Optional<Vrf> innerVrf(Behavior behavior) {
    return Cases.match(
        behavior,
        end -> ifUsd(end, Vrf.GLOBAL),
        endX -> ifUsd(endX, Vrf.GLOBAL),
        endT -> ifUsd(endT, endT.vrf()),
        endDt -> Optional.of(endDt.vrf()),
        endDx -> endDx.payload() == Payload.ETHERNET ? Optional.empty() : Optional.of(endDx.vrf()),
        binding -> Optional.empty(),
        proxy -> Optional.empty());
  }

  private static Optional<Vrf> ifUsd(Behavior behavior, Vrf vrf) {
    return behavior.flavors().usd() ? Optional.of(vrf) : Optional.empty();
  }
}
