package dev.segue.conformance.entries;

import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.ReadResponse;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

/** A proxy that makes a correct switch look faulty, by changing the updates sent to it. */
final class TamperingProxy extends P4RuntimeGrpc.P4RuntimeImplBase implements AutoCloseable {
  private final Consumer<Update.Builder> fault;
  private final ManagedChannel channel;
  private final P4RuntimeGrpc.P4RuntimeStub stub;
  private final Server server;

  TamperingProxy(InetSocketAddress upstream, Consumer<Update.Builder> fault) throws IOException {
    this.fault = fault;
    channel =
        NettyChannelBuilder.forAddress(upstream, InsecureChannelCredentials.create())
            .maxInboundMetadataSize(1 << 20)
            .build();
    stub = P4RuntimeGrpc.newStub(channel);
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(upstream.getAddress(), 0))
            .addService(this)
            .build()
            .start();
  }

  String target() {
    return "localhost:" + server.getPort();
  }

  @Override
  public void write(WriteRequest request, StreamObserver<WriteResponse> responses) {
    WriteRequest.Builder tampered = request.toBuilder();
    tampered.getUpdatesBuilderList().forEach(fault);
    stub.write(tampered.build(), responses);
  }

  @Override
  public void read(ReadRequest request, StreamObserver<ReadResponse> responses) {
    stub.read(request, responses);
  }

  @Override
  public void setForwardingPipelineConfig(
      SetForwardingPipelineConfigRequest request,
      StreamObserver<SetForwardingPipelineConfigResponse> responses) {
    stub.setForwardingPipelineConfig(request, responses);
  }

  @Override
  public StreamObserver<StreamMessageRequest> streamChannel(
      StreamObserver<StreamMessageResponse> responses) {
    return stub.streamChannel(responses);
  }

  @Override
  public void close() {
    server.shutdownNow();
    channel.shutdownNow();
  }
}
