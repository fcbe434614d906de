package dev.segue.controller.policy;

import dev.segue.mapping.model.Bfd;
import dev.segue.packets.wire.BfdControl;

/**
 * The BFD session of one segment list.
 *
 * @param reason why it is not Up
 * @param remoteDiscriminator 0 for U-BFD
 * @param intervalMillis the interval in use, which may be longer than the file's
 * @param failures how often it has gone from Up to Down
 */
public record SessionStatus(
    String headend,
    String policy,
    String path,
    String list,
    Bfd.Type type,
    BfdControl.State state,
    String reason,
    long localDiscriminator,
    long remoteDiscriminator,
    long intervalMillis,
    int multiplier,
    long sent,
    long received,
    long failures) {}
