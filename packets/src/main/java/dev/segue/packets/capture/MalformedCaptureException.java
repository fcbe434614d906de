package dev.segue.packets.capture;

import java.io.IOException;

/** A file is not a capture, is damaged, or uses something that is not supported. */
public final class MalformedCaptureException extends IOException {
  private static final long serialVersionUID = 1;

  MalformedCaptureException(String message) {
    super(message);
  }
}
