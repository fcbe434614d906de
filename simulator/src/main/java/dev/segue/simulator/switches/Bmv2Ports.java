package dev.segue.simulator.switches;

import com.google.common.collect.EvictingQueue;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import dev.segue.refswitch.device.FrameSink;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The ports of one bmv2 process, over its data-plane stream.
 *
 * <p>bmv2 refuses the stream until it has a pipeline, and says nothing when it accepts one. But it
 * takes only one at a time, so this opens two: the refusal of one as a duplicate proves that the
 * other is in.
 */
final class Bmv2Ports implements AutoCloseable {
  private static final Executor SOON = CompletableFuture.delayedExecutor(25, TimeUnit.MILLISECONDS);
  private static final int BACKLOG = 1024;
  private static final long MOST_BYTES_UNSENT = 16 << 20;

  private final ManagedChannel channel;
  private final long deviceId;
  private final FrameSink output;
  private final CountDownLatch connected = new CountDownLatch(1);
  // A client may push the pipeline and send a frame before the next attempt to connect.
  private final Queue<PortFrame> backlog = EvictingQueue.create(BACKLOG);
  private @Nullable Stream stream;
  private long bytesUnsent;

  Bmv2Ports(InetSocketAddress address, long deviceId, FrameSink output) {
    this.deviceId = deviceId;
    this.output = output;
    channel =
        NettyChannelBuilder.forAddress(address, InsecureChannelCredentials.create())
            // A frame is only handed on, which is not worth a change of thread.
            .directExecutor()
            .disableRetry()
            .build();
    connect();
  }

  private synchronized void connect() {
    if (!channel.isShutdown()) {
      Stream first = new Stream();
      Stream second = new Stream();
      first.open(second);
      second.open(first);
    }
  }

  private synchronized void ended(Stream ended, Stream twin, Status status) {
    ended.closed = true;
    if (twin.closed) {
      stream = null;
      SOON.execute(this::connect);
    } else if (status.getCode() == Status.Code.RESOURCE_EXHAUSTED) {
      stream = twin;
      backlog.forEach(twin.call::sendMessage);
      backlog.clear();
      connected.countDown();
    } else {
      twin.call.cancel("its twin was refused", null);
    }
  }

  boolean awaitConnected(Duration limit) {
    return Uninterruptibles.awaitUninterruptibly(connected, limit);
  }

  synchronized void send(int port, byte[] frame) {
    PortFrame message = new PortFrame(deviceId, port, ByteString.copyFrom(frame));
    if (stream == null) {
      backlog.add(message);
      return;
    }
    // gRPC would buffer without limit for a switch that has hung.
    bytesUnsent = stream.call.isReady() ? 0 : bytesUnsent + frame.length;
    if (bytesUnsent <= MOST_BYTES_UNSENT) {
      stream.call.sendMessage(message);
    }
  }

  @Override
  public synchronized void close() {
    channel.shutdownNow();
  }

  private final class Stream {
    final ClientCall<PortFrame, PortFrame> call =
        channel.newCall(PortFrame.STREAM, CallOptions.DEFAULT);
    boolean closed;

    void open(Stream twin) {
      call.start(
          new ClientCall.Listener<>() {
            @Override
            public void onMessage(PortFrame message) {
              output.accept(
                  message.port(), message.frame().toByteArray(), 0, message.frame().size());
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              ended(Stream.this, twin, status);
            }
          },
          new Metadata());
      call.request(Integer.MAX_VALUE);
    }
  }
}
