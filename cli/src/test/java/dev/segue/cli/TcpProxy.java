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

/** A loopback TCP relay in front of a switch, which can hang, cut or reset its connections. */
final class TcpProxy implements AutoCloseable {
  /** More than the probes of a moment come to. */
  private static final int BULK = 4096;

  private final InetSocketAddress target;
  private final ServerSocket server;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Map<Socket, Socket> switchEnds = new ConcurrentHashMap<>();
  private long allowance = Long.MAX_VALUE;
  private boolean holding;
  private byte[] spoilt = {};
  private byte[] spoiling = {};

  TcpProxy(InetSocketAddress target) throws IOException {
    this.target = target;
    server = new ServerSocket(0, 50, InetAddresses.forString("127.0.0.1"));
    spawn(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  /** Passes nothing more, either way, and gives no sign of it. */
  synchronized void hold() {
    holding = true;
  }

  /** Holds once this many more bytes of bulk writes have gone to the switch. */
  synchronized void holdAfter(long bytes) {
    allowance = bytes;
  }

  /** Until released, turns these bytes into as many others on their way in. Both are in hex. */
  synchronized void replace(String before, String after) {
    spoilt = HexFormat.of().parseHex(before);
    spoiling = HexFormat.of().parseHex(after);
  }

  private synchronized void spoil(byte[] buffer, int length) {
    int at = spoilt.length == 0 ? -1 : Bytes.indexOf(buffer, spoilt);
    if (at >= 0 && at + spoilt.length <= length) {
      System.arraycopy(spoiling, 0, buffer, at, spoiling.length);
    }
  }

  synchronized boolean isHolding() {
    return holding;
  }

  synchronized void release() {
    holding = false;
    spoilt = new byte[0];
    allowance = Long.MAX_VALUE;
    notifyAll();
  }

  /** Ends the connections, and loses what was held. */
  void cut() {
    List.copyOf(sockets).forEach(this::end);
  }

  /** Resets the clients' ends alone. The switch keeps its own until {@link #cut}. */
  void reset() throws IOException {
    for (Socket near : List.copyOf(switchEnds.keySet())) {
      if (switchEnds.remove(near) != null) {
        near.setSoLinger(true, 0);
        end(near);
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
        // The loop's test tells.
      }
    }
  }

  private void connect(Socket near) {
    Socket far = new Socket();
    sockets.addAll(List.of(near, far));
    try {
      far.connect(target);
      near.setTcpNoDelay(true);
      far.setTcpNoDelay(true);
      switchEnds.put(near, far);
      spawn(() -> pump(near, far, true));
      spawn(() -> pump(far, near, false));
    } catch (IOException switchIsAway) {
      end(near);
      end(far);
    }
  }

  private void pump(Socket from, Socket to, boolean toSwitch) {
    byte[] buffer = new byte[16_384];
    try {
      for (int n; (n = from.getInputStream().read(buffer)) > 0; ) {
        pass(toSwitch && n >= BULK ? n : 0);
        if (toSwitch) {
          spoil(buffer, n);
        }
        to.getOutputStream().write(buffer, 0, n);
      }
    } catch (IOException | InterruptedException ended) {
      // One end is gone, and so the other goes.
    } finally {
      Socket near = toSwitch ? from : to;
      Socket far = switchEnds.remove(near);
      if (far != null) {
        end(near);
        end(far);
      }
    }
  }

  private synchronized void pass(int bytes) throws InterruptedException {
    allowance -= bytes;
    holding |= allowance < 0;
    while (holding) {
      wait();
    }
  }

  private void end(Socket socket) {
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
