package dev.segue.refswitch.linux;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.util.concurrent.Uninterruptibles;
import com.sun.jna.Memory;
import com.sun.jna.Platform;
import dev.segue.refswitch.device.FrameSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A switch's ports on Linux interfaces. As a sink, it sends each frame out of its port's interface.
 */
public final class LinuxPorts implements FrameSink, AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(LinuxPorts.class);
  private static final int POLLFD_BYTES = 8;
  private static final short POLLIN = 1;
  private static final int STOP_CHECK_MILLIS = 200;

  private final List<PacketSocket> sockets;
  private final @Nullable PacketSocket[] byPort;
  private @Nullable Thread thread;
  private volatile boolean closed;

  private LinuxPorts(List<PacketSocket> sockets) {
    this.sockets = sockets;
    byPort = new PacketSocket[sockets.stream().mapToInt(socket -> socket.port + 1).max().orElse(0)];
    sockets.forEach(socket -> byPort[socket.port] = socket);
  }

  /**
   * Opens an interface for each port number.
   *
   * @throws IOException if one is missing, or this process may not open it
   */
  public static LinuxPorts open(Map<Integer, String> interfaces) throws IOException {
    if (!interfaces.isEmpty() && !(Platform.isLinux() && Platform.is64Bit())) {
      throw new IOException("ports on interfaces need 64-bit Linux");
    }
    List<PacketSocket> sockets = new ArrayList<>();
    try {
      for (Map.Entry<Integer, String> entry : interfaces.entrySet()) {
        sockets.add(PacketSocket.open(entry.getKey(), entry.getValue()));
      }
    } catch (IOException e) {
      sockets.forEach(PacketSocket::close);
      throw e;
    }
    return new LinuxPorts(sockets);
  }

  /** Starts one thread that passes the frames of every interface to the sink. */
  public synchronized void receiveInto(FrameSink sink) {
    checkState(thread == null && !closed, "the ports are already started or closed");
    if (!sockets.isEmpty()) {
      thread = new Thread(() -> receive(guarded(sink)), "switch-ports");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /** A frame for a port without an interface is lost, as on an unplugged port. */
  @Override
  public void accept(int port, byte[] frame, int offset, int length) {
    PacketSocket socket = port >= 0 && port < byPort.length ? byPort[port] : null;
    if (socket != null) {
      socket.send(frame, offset, length);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (thread != null) {
      Uninterruptibles.joinUninterruptibly(thread);
    }
    sockets.forEach(PacketSocket::close);
  }

  private void receive(FrameSink sink) {
    FrameReceiver receiver = new FrameReceiver();
    try (Memory descriptors = new Memory((long) POLLFD_BYTES * sockets.size())) {
      ByteBuffer view =
          descriptors.getByteBuffer(0, descriptors.size()).order(ByteOrder.nativeOrder());
      sockets.forEach(
          socket -> view.putInt(socket.descriptor).putShort(POLLIN).putShort((short) 0));
      while (!closed) {
        int ready = Libc.poll(descriptors, sockets.size(), STOP_CHECK_MILLIS);
        for (int i = 0; ready > 0 && i < sockets.size(); i++) {
          if (view.getShort(i * POLLFD_BYTES + 6) != 0) {
            receiver.drain(sockets.get(i), sink);
          }
        }
      }
    }
  }

  /** An exception on one frame must not stop the receiving thread. */
  private static FrameSink guarded(FrameSink sink) {
    AtomicBoolean reported = new AtomicBoolean();
    return (port, frame, offset, length) -> {
      try {
        sink.accept(port, frame, offset, length);
      } catch (RuntimeException e) {
        if (!reported.getAndSet(true)) {
          log.error(
              "The pipeline failed on {} from port {}",
              HexFormat.of().formatHex(frame, offset, offset + length),
              port,
              e);
        }
      }
    };
  }
}
