package dev.segue.refswitch.server;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;

/** The receiving side of one controller's stream. */
final class Inbound implements StreamObserver<StreamMessageRequest> {
  // Asking for messages one at a time would cost a trip to the network thread for each packet.
  private static final int WINDOW = 256;

  private final SwitchState state;
  private final ServerCallStreamObserver<StreamMessageResponse> stream;
  private final Outbound outbound;
  private int taken;

  Inbound(SwitchState state, ServerCallStreamObserver<StreamMessageResponse> stream) {
    this.state = state;
    this.stream = stream;
    outbound = new Outbound(stream);
    stream.setOnCloseHandler(() -> state.leave(outbound));
    stream.disableAutoRequest();
    stream.request(2 * WINDOW);
  }

  @Override
  public void onNext(StreamMessageRequest message) {
    if (outbound.hasEnded()) {
      return;
    }
    if (++taken == WINDOW) {
      taken = 0;
      stream.request(WINDOW);
    }
    Status status = Batch.attempt(message, this::handle);
    if (status.isOk()) {
      return;
    }
    if (message.hasArbitration()) {
      end(status);
      return;
    }
    StreamError.Builder error =
        StreamError.newBuilder()
            .setCanonicalCode(status.getCode().value())
            .setMessage(String.valueOf(status.getDescription()));
    switch (message.getUpdateCase()) {
      case PACKET -> error.getPacketOutBuilder().setPacketOut(message.getPacket());
      case DIGEST_ACK -> error.getDigestListAckBuilder().setDigestListAck(message.getDigestAck());
      default -> error.getOtherBuilder();
    }
    outbound.offer(StreamMessageResponse.newBuilder().setError(error).build());
  }

  @Override
  public void onError(Throwable cancelled) {
    state.leave(outbound);
  }

  @Override
  public void onCompleted() {
    end(Status.OK);
  }

  private void handle(StreamMessageRequest message) {
    switch (message.getUpdateCase()) {
      case ARBITRATION -> state.arbitrate(outbound, message.getArbitration());
      case PACKET -> state.packetOut(outbound, message.getPacket());
      case UPDATE_NOT_SET -> throw Refusal.invalid("the message is empty");
      case DIGEST_ACK, OTHER ->
          throw new Refusal(
              Status.Code.UNIMPLEMENTED, "this switch does not support " + message.getUpdateCase());
    }
  }

  private void end(Status status) {
    state.leave(outbound);
    outbound.end(status);
  }
}
