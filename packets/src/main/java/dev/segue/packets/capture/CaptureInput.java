package dev.segue.packets.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A capture's bytes, with the position for error messages. */
final class CaptureInput {
  /** The most that is read at once, so that a wrong length field cannot exhaust memory. */
  private static final int LARGEST_RECORD = 16 << 20;

  private final BufferedInputStream in;
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private long position;
  private long recordStart;

  CaptureInput(BufferedInputStream in) {
    this.in = in;
  }

  void order(ByteOrder order) {
    this.order = order;
  }

  /** Starts a record; false at the end of the file. */
  boolean nextRecord() throws IOException {
    recordStart = position;
    in.mark(1);
    boolean more = in.read() >= 0;
    in.reset();
    return more;
  }

  /** The next four bytes in network order, left unread. */
  int peekInt() throws IOException {
    in.mark(Integer.BYTES);
    int value = read(Integer.BYTES).order(ByteOrder.BIG_ENDIAN).getInt();
    in.reset();
    position -= Integer.BYTES;
    return value;
  }

  ByteBuffer read(int length) throws IOException {
    if (length < 0 || length > LARGEST_RECORD) {
      throw malformed("a record's length is over the limit of 16 MiB");
    }
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw malformed(position + bytes.length == 0 ? "the file is empty" : "the file is cut short");
    }
    position += length;
    return ByteBuffer.wrap(bytes).order(order);
  }

  MalformedCaptureException malformed(String what) {
    return new MalformedCaptureException(
        recordStart == 0 ? what : what + " (at byte " + recordStart + ")");
  }
}
