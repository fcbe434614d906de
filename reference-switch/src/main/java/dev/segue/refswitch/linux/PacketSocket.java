package dev.segue.refswitch.linux;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A promiscuous AF_PACKET socket on one interface; see packet(7). */
final class PacketSocket {
  /** Room for a jumbo frame and for all that a pipeline may add to it. */
  static final int LARGEST_FRAME = 16 * 1024;

  static final int SOL_PACKET = 263;
  static final int PACKET_AUXDATA = 8;
  static final int MSG_DONTWAIT = 0x40;
  static final int SOCKADDR_LL_BYTES = 20;

  private static final Logger log = LoggerFactory.getLogger(PacketSocket.class);
  private static final int AF_PACKET = 17;
  private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
  private static final short ETH_P_ALL = 3;
  private static final int SOL_SOCKET = 1;
  private static final int SO_RCVBUF = 8;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int PACKET_ADD_MEMBERSHIP = 1;
  private static final short PACKET_MR_PROMISC = 1;
  private static final int PACKET_IGNORE_OUTGOING = 23;
  private static final int EPERM = 1;
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  final int port;
  final int descriptor;
  private final String name;
  private final Memory outgoing = new Memory(LARGEST_FRAME);
  private final ByteBuffer outgoingView = outgoing.getByteBuffer(0, LARGEST_FRAME);
  private final Set<String> warnings = ConcurrentHashMap.newKeySet();
  private boolean closed;

  private PacketSocket(int port, String name, int descriptor) {
    this.port = port;
    this.name = name;
    this.descriptor = descriptor;
  }

  static PacketSocket open(int port, String name) throws IOException {
    int index = Libc.if_nametoindex(name);
    if (index == 0) {
      throw new IOException("there is no interface named " + name);
    }
    // Protocol 0 receives nothing until the bind, so no frame of another interface is queued.
    int descriptor = Libc.socket(AF_PACKET, SOCK_RAW_CLOEXEC, 0);
    if (descriptor < 0) {
      throw failure(name);
    }
    PacketSocket socket = new PacketSocket(port, name, descriptor);
    try {
      socket.attach(index);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    return socket;
  }

  /** Like a full queue in a switch, an interface that cannot take the frame at once drops it. */
  synchronized void send(byte[] frame, int offset, int length) {
    if (closed) {
      return;
    }
    if (length > LARGEST_FRAME) {
      warnOnce("dropped a frame too long to send");
      return;
    }
    outgoingView.put(0, frame, offset, length);
    if (Libc.send(descriptor, outgoing, length, MSG_DONTWAIT) < 0) {
      warnOnce("dropped a frame: " + Libc.strerror(Native.getLastError()));
    }
  }

  void warnOnce(String problem) {
    if (warnings.add(problem)) {
      log.warn("Port {} ({}): {}", port, name, problem);
    }
  }

  synchronized void close() {
    if (!closed) {
      closed = true;
      Libc.close(descriptor);
    }
  }

  private void attach(int index) throws IOException {
    // Optional: the first needs CAP_NET_ADMIN and the last Linux 4.20.
    if (!setOption(SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES)) {
      setOption(SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    }
    setOption(SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);
    try (Memory membership = new Memory(16);
        Memory address = new Memory(SOCKADDR_LL_BYTES)) {
      membership.clear();
      membership.setInt(0, index);
      membership.setShort(4, PACKET_MR_PROMISC);
      address.clear();
      address.setShort(0, (short) AF_PACKET);
      address.getByteBuffer(2, 2).order(ByteOrder.BIG_ENDIAN).putShort(ETH_P_ALL);
      address.setInt(4, index);
      if (!setOption(SOL_PACKET, PACKET_AUXDATA, 1)
          || Libc.setsockopt(descriptor, SOL_PACKET, PACKET_ADD_MEMBERSHIP, membership, 16) < 0
          || Libc.bind(descriptor, address, SOCKADDR_LL_BYTES) < 0) {
        throw failure(name);
      }
    }
  }

  private boolean setOption(int level, int option, int value) {
    try (Memory memory = new Memory(Integer.BYTES)) {
      memory.setInt(0, value);
      return Libc.setsockopt(descriptor, level, option, memory, Integer.BYTES) == 0;
    }
  }

  private static IOException failure(String name) {
    int error = Native.getLastError();
    return new IOException(
        "cannot open "
            + name
            + ": "
            + (error == EPERM ? "it takes root, or CAP_NET_RAW" : Libc.strerror(error)));
  }
}
