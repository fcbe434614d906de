package dev.segue.refswitch.pipeline;

import java.util.OptionalInt;

/**
 * Keeps a proxy's cache to one VRF. Everything that a service returns gets the same cached header,
 * so a packet for another VRF would be delivered in the wrong one.
 */
final class ProxyGuardControl {
  private ProxyGuardControl() {}

  /** Whether the packet's last segment is in another VRF than the one that the proxy serves. */
  static boolean isForOtherVrf(Pass pass, ProgramTables tables) {
    if (!pass.chain.srhUsable) {
      return false;
    }
    OptionalInt served = tables.proxyVrf.lookup(pass, pass.sid.proxy, (int) pass.sidLow, 0, 0);
    if (served.isEmpty()) {
      return false;
    }
    OptionalInt wanted = tables.sidVrf.lookupIp6(pass, 0, pass.chain.segment(0));
    return wanted.isPresent() && wanted.getAsInt() != served.getAsInt();
  }
}
