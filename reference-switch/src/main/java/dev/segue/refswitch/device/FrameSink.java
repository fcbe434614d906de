package dev.segue.refswitch.device;

/** Takes the frames that leave a switch. */
@FunctionalInterface
public interface FrameSink {
  /**
   * Called under the switch's lock, so it must not block or inject a frame into any switch. The
   * bytes are reused once it returns.
   */
  void accept(int port, byte[] frame, int offset, int length);
}
