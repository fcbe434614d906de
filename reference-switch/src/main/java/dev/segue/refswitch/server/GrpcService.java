package dev.segue.refswitch.server;

import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.CapabilitiesRequest;
import p4.v1.P4RuntimeOuterClass.CapabilitiesResponse;
import p4.v1.P4RuntimeOuterClass.Entity;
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

/** The gRPC side of the P4Runtime calls. */
final class GrpcService extends P4RuntimeGrpc.P4RuntimeImplBase {
  // A quarter of what a gRPC client takes by default.
  private static final int RESPONSE_BYTES = 1 << 20;

  private final SwitchState state;

  GrpcService(SwitchState state) {
    this.state = state;
  }

  @Override
  public void write(WriteRequest request, StreamObserver<WriteResponse> responses) {
    answer(
        responses,
        () -> {
          raise(state.write(request));
          return WriteResponse.getDefaultInstance();
        });
  }

  @Override
  public void read(ReadRequest request, StreamObserver<ReadResponse> responses) {
    answer(
        responses,
        () -> {
          List<Entity> entities = new ArrayList<>();
          StatusRuntimeException failure = state.read(request, entities::add);
          ReadResponse.Builder part = ReadResponse.newBuilder();
          int bytes = 0;
          for (Entity entity : entities) {
            part.addEntities(entity);
            bytes += entity.getSerializedSize();
            if (bytes >= RESPONSE_BYTES) {
              responses.onNext(part.build());
              part.clear();
              bytes = 0;
            }
          }
          if (failure != null && part.getEntitiesCount() > 0) {
            responses.onNext(part.build());
          }
          raise(failure);
          return part.build();
        });
  }

  @Override
  public void setForwardingPipelineConfig(
      SetForwardingPipelineConfigRequest request,
      StreamObserver<SetForwardingPipelineConfigResponse> responses) {
    answer(
        responses,
        () -> {
          state.setConfig(request);
          return SetForwardingPipelineConfigResponse.getDefaultInstance();
        });
  }

  @Override
  public void getForwardingPipelineConfig(
      GetForwardingPipelineConfigRequest request,
      StreamObserver<GetForwardingPipelineConfigResponse> responses) {
    answer(responses, () -> state.getConfig(request));
  }

  @Override
  public StreamObserver<StreamMessageRequest> streamChannel(
      StreamObserver<StreamMessageResponse> responses) {
    return new StreamReceiver(state, (ServerCallStreamObserver<StreamMessageResponse>) responses);
  }

  @Override
  public void capabilities(
      CapabilitiesRequest request, StreamObserver<CapabilitiesResponse> responses) {
    answer(
        responses, () -> CapabilitiesResponse.newBuilder().setP4RuntimeApiVersion("1.2.0").build());
  }

  private static void raise(@Nullable StatusRuntimeException failure) {
    if (failure != null) {
      throw failure;
    }
  }

  private static <T> void answer(StreamObserver<T> responses, Supplier<T> lastResponse) {
    try {
      responses.onNext(lastResponse.get());
      responses.onCompleted();
    } catch (RequestException refusal) {
      responses.onError(refusal.status().asRuntimeException());
    } catch (StatusRuntimeException failure) {
      responses.onError(failure);
    }
  }
}
