package dev.segue.refswitch.server;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A P4Runtime server for one device, which follows the specification for any P4Info. */
final class P4RuntimeServer implements AutoCloseable {
  private static final long IDLE_SWEEP_MILLIS = 100;
  private static final ScheduledExecutorService SWEEPER =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("p4rt-idle-sweep").build());

  private final SwitchState state;
  private final Server server;
  private final InetSocketAddress address;
  private final ScheduledFuture<?> sweep;

  P4RuntimeServer(InetSocketAddress listen, @Nullable ServerTls tls, SwitchState state)
      throws IOException {
    this.state = state;
    NettyServerBuilder builder =
        tls == null
            ? NettyServerBuilder.forAddress(listen, InsecureServerCredentials.create())
            : tls.serverOn(listen);
    server =
        builder
            .addService(new GrpcService(state))
            .maxInboundMessageSize(128 << 20)
            // Frees the election id of a controller whose machine no longer answers.
            .keepAliveTime(10, TimeUnit.SECONDS)
            .keepAliveTimeout(20, TimeUnit.SECONDS)
            .permitKeepAliveTime(1, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .build()
            .start();
    address = new InetSocketAddress(listen.getAddress(), server.getPort());
    sweep =
        SWEEPER.scheduleWithFixedDelay(
            state::notifyIdleEntries, IDLE_SWEEP_MILLIS, IDLE_SWEEP_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Where it listens, with the port that was chosen if 0 was asked for. */
  InetSocketAddress address() {
    return address;
  }

  /** Runs a frame through the pipeline on this thread. Before the first push, frames are lost. */
  void inject(int port, byte[] frame, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, frame.length);
    state.receive(port, frame, offset, length);
  }

  /** Closes every connection, and returns once the address is free again. */
  @Override
  public void close() {
    sweep.cancel(false);
    try {
      server.shutdownNow().awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
