package dev.segue.controller.policy;

/**
 * Why a list loses traffic although its path works. No probe shows it, since probes enter no
 * service and meet no cache.
 *
 * @param total whether all the traffic is lost, rather than that of some rules
 */
record Obstacle(String reason, boolean total) {
  static final Obstacle NONE = new Obstacle("", false);
}
