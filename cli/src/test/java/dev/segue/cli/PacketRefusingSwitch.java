package dev.segue.cli;

import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.ReadResponse;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

/** A P4Runtime server that accepts every call, and answers each packet-out with a stream error. */
final class PacketRefusingSwitch extends P4RuntimeGrpc.P4RuntimeImplBase implements AutoCloseable {
  private final Server server;

  PacketRefusingSwitch() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(this)
            .build()
            .start();
  }

  InetSocketAddress address() {
    return (InetSocketAddress) server.getListenSockets().get(0);
  }

  @Override
  public StreamObserver<StreamMessageRequest> streamChannel(
      StreamObserver<StreamMessageResponse> responses) {
    return new StreamObserver<>() {
      @Override
      public void onNext(StreamMessageRequest request) {
        StreamMessageResponse.Builder response = StreamMessageResponse.newBuilder();
        if (request.hasArbitration()) {
          response.setArbitration(request.getArbitration());
        } else {
          response
              .getErrorBuilder()
              .setCanonicalCode(Status.Code.UNKNOWN.value())
              .setMessage("no CPU port")
              .getPacketOutBuilder();
        }
        responses.onNext(response.build());
      }

      @Override
      public void onError(Throwable cancelled) {}

      @Override
      public void onCompleted() {
        responses.onCompleted();
      }
    };
  }

  @Override
  public void getForwardingPipelineConfig(
      GetForwardingPipelineConfigRequest request,
      StreamObserver<GetForwardingPipelineConfigResponse> responses) {
    answer(responses, GetForwardingPipelineConfigResponse.getDefaultInstance());
  }

  @Override
  public void setForwardingPipelineConfig(
      SetForwardingPipelineConfigRequest request,
      StreamObserver<SetForwardingPipelineConfigResponse> responses) {
    answer(responses, SetForwardingPipelineConfigResponse.getDefaultInstance());
  }

  @Override
  public void read(ReadRequest request, StreamObserver<ReadResponse> responses) {
    answer(responses, ReadResponse.getDefaultInstance());
  }

  @Override
  public void write(WriteRequest request, StreamObserver<WriteResponse> responses) {
    answer(responses, WriteResponse.getDefaultInstance());
  }

  private static <T> void answer(StreamObserver<T> responses, T response) {
    responses.onNext(response);
    responses.onCompleted();
  }

  @Override
  public void close() {
    server.shutdownNow();
  }
}
