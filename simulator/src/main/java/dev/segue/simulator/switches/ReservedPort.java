package dev.segue.simulator.switches;

import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;

/**
 * A free loopback port for another process to listen on. A socket stays bound to it without
 * listening, so the kernel gives it to no other socket, even while that process restarts.
 */
final class ReservedPort implements AutoCloseable {
  private final SocketChannel holder;
  final InetSocketAddress address;

  ReservedPort() throws IOException {
    holder = SocketChannel.open();
    try {
      holder.bind(new InetSocketAddress(InetAddresses.forString("127.0.0.1"), 0));
      // Set after the bind, which could otherwise pick a port that is already shared.
      holder.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      holder.setOption(StandardSocketOptions.SO_REUSEPORT, true);
      address = (InetSocketAddress) holder.getLocalAddress();
    } catch (IOException e) {
      holder.close();
      throw e;
    }
  }

  @Override
  public void close() {
    try {
      holder.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return "127.0.0.1:" + address.getPort();
  }
}
