package dev.segue.packets.capture;

import dev.segue.packets.wire.Bytes;
import java.time.Instant;

/**
 * One Ethernet frame of a capture.
 *
 * @param link the name of the interface it was seen on; empty when the file names none
 * @param missingBytes how much of its end the capture left out
 */
public record CapturedFrame(Instant time, String link, Bytes frame, long missingBytes) {
  public CapturedFrame(Instant time, String link, Bytes frame) {
    this(time, link, frame, 0);
  }
}
