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
 * <p>bmv2 refuses the stream until it has a pipeline, and sends no confirmation when it accepts
 * one. It accepts only one at a time, so this class opens two: when bmv2 refuses one as a
 * duplicate, the other has been accepted.
 */
final class Bmv2Ports implements AutoCloseable {
  private static final Executor RETRY_EXECUTOR =
      CompletableFuture.delayedExecutor(25, TimeUnit.MILLISECONDS);
  private static final int MAX_BACKLOG = 1024;
  private static final long MAX_BYTES_UNSENT = 16 << 20;

  private final ManagedChannel channel;
  private final long deviceId;
  private final FrameSink output;
  private final CountDownLatch connected = new CountDownLatch(1);
  // A client may push the pipeline and send a frame before the next attempt to connect.
  private final Queue<PortFrame> backlog = EvictingQueue.create(MAX_BACKLOG);
  private @Nullable Stream stream;
  private long bytesUnsent;

  Bmv2Ports(InetSocketAddress address, long deviceId, FrameSink output) {
    this.deviceId = deviceId;
    this.output = output;
    channel =
        NettyChannelBuilder.forAddress(address, InsecureChannelCredentials.create())
            // The listener only passes each frame on, so it needs no thread of its own.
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

  private synchronized void ended(Stream ended, Stream other, Status status) {
    ended.closed = true;
    if (other.closed) {
      stream = null;
      RETRY_EXECUTOR.execute(this::connect);
    } else if (status.getCode() == Status.Code.RESOURCE_EXHAUSTED) {
      stream = other;
      backlog.forEach(other.call::sendMessage);
      backlog.clear();
      connected.countDown();
    } else {
      other.call.cancel("its twin was refused", null);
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
    if (bytesUnsent <= MAX_BYTES_UNSENT) {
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

    void open(Stream other) {
      call.start(
          new ClientCall.Listener<>() {
            @Override
            public void onMessage(PortFrame message) {
              output.accept(
                  message.port(), message.frame().toByteArray(), 0, message.frame().size());
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              ended(Stream.this, other, status);
            }
          },
          new Metadata());
      call.request(Integer.MAX_VALUE);
    }
  }
}
