package dev.segue.refswitch.server;

/**
 * Counts the messages between a switch and its controllers. A restart does not reset them. Each
 * item is counted once the switch has finished with it.
 *
 * @param packetIns those queued for the primary controller
 * @param packetInsDropped those that found no primary, or its queue full
 * @param packetOuts those received, refused or not
 * @param updates those received from the primary, refused or not
 */
public record Activity(long packetIns, long packetInsDropped, long packetOuts, long updates) {}
