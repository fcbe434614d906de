package dev.segue.benchmarks.writes;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.MoreExecutors;
import dev.segue.p4rt.entries.Updates;
import io.grpc.CallOptions;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.ClientCalls;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.CapabilitiesRequest;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

/** Measures a switch's highest write rate: the requests are encoded before the clock starts. */
final class PreEncodedWrites {
  private static final MethodDescriptor<byte[], WriteResponse> WRITE =
      P4RuntimeGrpc.getWriteMethod().toBuilder(
              new RawBytesMarshaller(), P4RuntimeGrpc.getWriteMethod().getResponseMarshaller())
          .build();

  private static final class RawBytesMarshaller implements MethodDescriptor.Marshaller<byte[]> {
    @Override
    public InputStream stream(byte[] request) {
      return new ByteArrayInputStream(request);
    }

    @Override
    public byte[] parse(InputStream request) {
      throw new UnsupportedOperationException("a client parses no request");
    }
  }

  private PreEncodedWrites() {}

  /** Writes as the primary that has election id 1, and returns the seconds that it took. */
  static double install(InetSocketAddress address, List<Entity> entries, Batching batching)
      throws InterruptedException, ExecutionException {
    List<byte[]> requests =
        Lists.partition(entries, batching.size()).stream().map(PreEncodedWrites::request).toList();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(address, InsecureChannelCredentials.create())
            .directExecutor()
            .build();
    try {
      // Connects before the clock starts.
      var unused =
          P4RuntimeGrpc.newBlockingStub(channel)
              .capabilities(CapabilitiesRequest.getDefaultInstance());
      Semaphore room = new Semaphore(batching.inFlight());
      List<ListenableFuture<WriteResponse>> replies = new ArrayList<>();
      System.gc();
      long start = System.nanoTime();
      for (byte[] request : requests) {
        room.acquire();
        ListenableFuture<WriteResponse> reply =
            ClientCalls.futureUnaryCall(channel.newCall(WRITE, CallOptions.DEFAULT), request);
        reply.addListener(room::release, MoreExecutors.directExecutor());
        replies.add(reply);
      }
      Futures.allAsList(replies).get();
      return (System.nanoTime() - start) / 1e9;
    } finally {
      channel.shutdownNow();
    }
  }

  private static byte[] request(List<Entity> batch) {
    return WriteRequest.newBuilder()
        .setDeviceId(1)
        .setElectionId(Uint128.newBuilder().setLow(1))
        .addAllUpdates(Lists.transform(batch, Updates::insert))
        .build()
        .toByteArray();
  }
}
