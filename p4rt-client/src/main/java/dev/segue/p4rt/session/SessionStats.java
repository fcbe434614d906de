package dev.segue.p4rt.session;

/**
 * Counts since a client was made.
 *
 * @param packetsIn those received, dropped or not
 * @param packetsInDropped those that found their queue full
 * @param packetsOut those handed to the connection
 * @param packetsOutDropped those refused, or still queued when a connection was lost
 * @param connections streams on which the switch answered the arbitration
 */
public record SessionStats(
    long packetsIn,
    long packetsInDropped,
    long packetsOut,
    long packetsOutDropped,
    long connections) {}
