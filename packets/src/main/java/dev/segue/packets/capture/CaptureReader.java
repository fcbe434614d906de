package dev.segue.packets.capture;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reads pcap and pcapng in either byte order, one frame at a time. Packets captured without
 * Ethernet (raw IP, loopback, Linux's "any" interface) get a header with zero addresses. Whatever
 * is wrong with the contents is a {@link MalformedCaptureException}.
 */
public final class CaptureReader implements Closeable {
  /** One file format. */
  interface Format {
    Optional<CapturedFrame> next() throws IOException;
  }

  private final InputStream stream;
  private final Format format;

  /** Reads the file's header. Closing the reader closes the stream. */
  public CaptureReader(InputStream stream) throws IOException {
    this.stream = stream;
    CaptureInput in = new CaptureInput(new BufferedInputStream(stream));
    this.format = in.peekInt() == Pcapng.SECTION_HEADER ? new PcapngParser(in) : new PcapParser(in);
  }

  public static CaptureReader open(Path file) throws IOException {
    InputStream stream = Files.newInputStream(file);
    try {
      return new CaptureReader(stream);
    } catch (IOException e) {
      stream.close();
      throw e;
    }
  }

  /** Every frame of a file that is small enough to hold in memory. */
  public static List<CapturedFrame> readAll(Path file) throws IOException {
    try (CaptureReader reader = open(file)) {
      return reader.remaining();
    }
  }

  /** The next frame, or nothing at the end of the file. */
  public Optional<CapturedFrame> next() throws IOException {
    return format.next();
  }

  List<CapturedFrame> remaining() throws IOException {
    List<CapturedFrame> frames = new ArrayList<>();
    for (Optional<CapturedFrame> frame = next(); frame.isPresent(); frame = next()) {
      frames.add(frame.get());
    }
    return frames;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
