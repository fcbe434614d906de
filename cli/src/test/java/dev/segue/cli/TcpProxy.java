package dev.segue.cli;

import com.google.common.net.InetAddresses;
import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A loopback TCP proxy in front of a switch, which can stall, close, reset or corrupt its
 * connections.
 */
final class TcpProxy implements AutoCloseable {
  /** A read of this size is taken to be table writes, since a burst of probes is smaller. */
  private static final int MIN_BULK_BYTES = 4096;

  private final InetSocketAddress target;
  private final ServerSocket server;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Map<Socket, Socket> switchSides = new ConcurrentHashMap<>();
  private long bytesBeforeHold = Long.MAX_VALUE;
  private boolean holding;
  private byte[] pattern = {};
  private byte[] replacement = {};

  TcpProxy(InetSocketAddress target) throws IOException {
    this.target = target;
    server = new ServerSocket(0, 50, InetAddresses.forString("127.0.0.1"));
    spawn(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  /** Stops forwarding in both directions, and keeps the connections open. */
  synchronized void hold() {
    holding = true;
  }

  /** Holds once this many more bytes of bulk writes have gone to the switch. */
  synchronized void holdAfter(long bytes) {
    bytesBeforeHold = bytes;
  }

  /**
   * Until released, replaces these bytes on their way to the switch. Both are hex, of equal length.
   */
  synchronized void replace(String before, String after) {
    pattern = HexFormat.of().parseHex(before);
    replacement = HexFormat.of().parseHex(after);
  }

  private synchronized void applyReplacement(byte[] buffer, int length) {
    int at = pattern.length == 0 ? -1 : Bytes.indexOf(buffer, pattern);
    if (at >= 0 && at + pattern.length <= length) {
      System.arraycopy(replacement, 0, buffer, at, replacement.length);
    }
  }

  synchronized boolean isHolding() {
    return holding;
  }

  synchronized void release() {
    holding = false;
    pattern = new byte[0];
    bytesBeforeHold = Long.MAX_VALUE;
    notifyAll();
  }

  /** Closes the connections, and discards the data that was held. */
  void cut() {
    List.copyOf(sockets).forEach(this::closeSocket);
  }

  /** Sends a TCP reset to the clients only. The switch's side stays open until {@link #cut}. */
  void reset() throws IOException {
    for (Socket clientSide : List.copyOf(switchSides.keySet())) {
      if (switchSides.remove(clientSide) != null) {
        clientSide.setSoLinger(true, 0);
        closeSocket(clientSide);
      }
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    cut();
    release();
  }

  private void accept() {
    while (!server.isClosed()) {
      try {
        connect(server.accept());
      } catch (IOException closed) {
        // The loop ends if the server socket was closed.
      }
    }
  }

  private void connect(Socket clientSide) {
    Socket switchSide = new Socket();
    sockets.addAll(List.of(clientSide, switchSide));
    try {
      switchSide.connect(target);
      clientSide.setTcpNoDelay(true);
      switchSide.setTcpNoDelay(true);
      switchSides.put(clientSide, switchSide);
      spawn(() -> copy(clientSide, switchSide, true));
      spawn(() -> copy(switchSide, clientSide, false));
    } catch (IOException switchIsDown) {
      closeSocket(clientSide);
      closeSocket(switchSide);
    }
  }

  private void copy(Socket from, Socket to, boolean toSwitch) {
    byte[] buffer = new byte[16_384];
    try {
      for (int n; (n = from.getInputStream().read(buffer)) > 0; ) {
        waitWhileHolding(toSwitch && n >= MIN_BULK_BYTES ? n : 0);
        if (toSwitch) {
          applyReplacement(buffer, n);
        }
        to.getOutputStream().write(buffer, 0, n);
      }
    } catch (IOException | InterruptedException ended) {
      // One side has closed, so close the other.
    } finally {
      Socket clientSide = toSwitch ? from : to;
      Socket switchSide = switchSides.remove(clientSide);
      if (switchSide != null) {
        closeSocket(clientSide);
        closeSocket(switchSide);
      }
    }
  }

  private synchronized void waitWhileHolding(int bytes) throws InterruptedException {
    bytesBeforeHold -= bytes;
    holding |= bytesBeforeHold < 0;
    while (holding) {
      wait();
    }
  }

  private void closeSocket(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void spawn(Runnable task) {
    Thread thread = new Thread(task, "tcp-proxy");
    thread.setDaemon(true);
    thread.start();
  }
}
