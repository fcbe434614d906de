package dev.segue.conformance.client;

import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.ReadResponse;

/** A proxy for a switch that records the largest number of entities in one read. */
final class ReadRecorder implements AutoCloseable {
  final AtomicInteger largest = new AtomicInteger();

  private final ManagedChannel channel;
  private final Server server;

  ReadRecorder(InetSocketAddress device) throws IOException {
    channel = NettyChannelBuilder.forAddress(device, InsecureChannelCredentials.create()).build();
    P4RuntimeGrpc.P4RuntimeStub stub = P4RuntimeGrpc.newStub(channel);
    ServerServiceDefinition service =
        ServerServiceDefinition.builder(P4RuntimeGrpc.SERVICE_NAME)
            .addMethod(
                P4RuntimeGrpc.getReadMethod(), ServerCalls.asyncServerStreamingCall(this::read))
            .addMethod(P4RuntimeGrpc.getWriteMethod(), ServerCalls.asyncUnaryCall(stub::write))
            .addMethod(
                P4RuntimeGrpc.getGetForwardingPipelineConfigMethod(),
                ServerCalls.asyncUnaryCall(stub::getForwardingPipelineConfig))
            .addMethod(
                P4RuntimeGrpc.getStreamChannelMethod(),
                ServerCalls.asyncBidiStreamingCall(stub::streamChannel))
            .build();
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(device.getAddress(), 0))
            .addService(service)
            .build()
            .start();
  }

  int port() {
    return server.getPort();
  }

  private void read(ReadRequest request, StreamObserver<ReadResponse> responses) {
    ReadResponse.Builder all = ReadResponse.newBuilder();
    P4RuntimeGrpc.newBlockingStub(channel).read(request).forEachRemaining(all::mergeFrom);
    largest.accumulateAndGet(all.getEntitiesCount(), Math::max);
    responses.onNext(all.build());
    responses.onCompleted();
  }

  @Override
  public void close() {
    server.shutdownNow();
    channel.shutdownNow();
  }
}
