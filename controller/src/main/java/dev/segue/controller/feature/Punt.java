package dev.segue.controller.feature;

import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.wire.Bytes;

/** A packet-in, with the network file's port numbers. */
public record Punt(PuntReason reason, PacketInHeader header, Bytes frame) {}
