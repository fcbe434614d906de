package dev.segue.p4rt.session;

import static com.google.common.truth.Truth.assertWithMessage;

import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.CapabilitiesRequest;
import p4.v1.P4RuntimeOuterClass.CapabilitiesResponse;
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

/** A gRPC server on loopback that queues each call, for the test to answer when and as it likes. */
final class ScriptedSwitch extends P4RuntimeGrpc.P4RuntimeImplBase implements AutoCloseable {
  record Call<Q, R>(Q request, StreamObserver<R> responses) {
    void answer(R response) {
      responses.onNext(response);
      responses.onCompleted();
    }

    void fail(Status status) {
      responses.onError(status.asException());
    }
  }

  /** It reads the arbitration, and then only as many messages as the test asks for. */
  record Stream(
      BlockingQueue<StreamMessageRequest> received,
      ServerCallStreamObserver<StreamMessageResponse> responses) {
    void decide(Status.Code code, long highestId) {
      StreamMessageResponse.Builder message = StreamMessageResponse.newBuilder();
      message.getArbitrationBuilder().getStatusBuilder().setCode(code.value());
      message.getArbitrationBuilder().getElectionIdBuilder().setLow(highestId);
      responses.onNext(message.build());
    }
  }

  final BlockingQueue<Stream> streams = new LinkedBlockingQueue<>();
  final BlockingQueue<Call<WriteRequest, WriteResponse>> writes = new LinkedBlockingQueue<>();
  final BlockingQueue<Call<ReadRequest, ReadResponse>> reads = new LinkedBlockingQueue<>();
  final BlockingQueue<Call<GetForwardingPipelineConfigRequest, GetForwardingPipelineConfigResponse>>
      gets = new LinkedBlockingQueue<>();
  final BlockingQueue<Call<SetForwardingPipelineConfigRequest, SetForwardingPipelineConfigResponse>>
      pushes = new LinkedBlockingQueue<>();
  volatile boolean hangsAfterArbitration;
  private final Server server;
  private final int port;

  ScriptedSwitch() {
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress("localhost", 0))
              .addService(this)
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    port = server.getPort();
  }

  static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
    T item = queue.poll(60, TimeUnit.SECONDS);
    assertWithMessage("the awaited event").that(item).isNotNull();
    return item;
  }

  P4RuntimeClient.Builder client() {
    return P4RuntimeClient.builder("localhost:" + port, 7)
        .electionId(0, 5)
        .keepAlive(Duration.ofMinutes(1), Duration.ofMinutes(1));
  }

  /** Takes the next stream, and makes its client primary. */
  Stream elect() throws InterruptedException {
    Stream stream = next(streams);
    next(stream.received);
    stream.decide(Status.Code.OK, 5);
    return stream;
  }

  @Override
  public StreamObserver<StreamMessageRequest> streamChannel(
      StreamObserver<StreamMessageResponse> responses) {
    Stream stream =
        new Stream(
            new LinkedBlockingQueue<>(),
            (ServerCallStreamObserver<StreamMessageResponse>) responses);
    stream.responses.setOnCancelHandler(() -> {});
    stream.responses.disableAutoRequest();
    stream.responses.request(1);
    streams.add(stream);
    return new StreamObserver<>() {
      @Override
      public void onNext(StreamMessageRequest message) {
        stream.received.add(message);
        if (hangsAfterArbitration) {
          stream.decide(Status.Code.OK, 5);
        }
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
  public void write(WriteRequest request, StreamObserver<WriteResponse> responses) {
    writes.add(new Call<>(request, responses));
  }

  @Override
  public void read(ReadRequest request, StreamObserver<ReadResponse> responses) {
    reads.add(new Call<>(request, responses));
  }

  @Override
  public void getForwardingPipelineConfig(
      GetForwardingPipelineConfigRequest request,
      StreamObserver<GetForwardingPipelineConfigResponse> responses) {
    gets.add(new Call<>(request, responses));
  }

  @Override
  public void setForwardingPipelineConfig(
      SetForwardingPipelineConfigRequest request,
      StreamObserver<SetForwardingPipelineConfigResponse> responses) {
    pushes.add(new Call<>(request, responses));
  }

  @Override
  public void capabilities(
      CapabilitiesRequest request, StreamObserver<CapabilitiesResponse> responses) {
    if (!hangsAfterArbitration) {
      super.capabilities(request, responses);
    }
  }

  @Override
  public void close() {
    server.shutdownNow();
    try {
      server.awaitTermination();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
