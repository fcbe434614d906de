package dev.segue.refswitch.server;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;

/** The receiving side of one controller's stream. */
final class StreamReceiver implements StreamObserver<StreamMessageRequest> {
  // Requesting messages one at a time would cost a thread switch for each packet.
  private static final int WINDOW = 256;

  private final SwitchState state;
  private final ServerCallStreamObserver<StreamMessageResponse> stream;
  private final StreamSender sender;
  private int taken;

  StreamReceiver(SwitchState state, ServerCallStreamObserver<StreamMessageResponse> stream) {
    this.state = state;
    this.stream = stream;
    sender = new StreamSender(stream);
    stream.setOnCloseHandler(() -> state.leave(sender));
    stream.disableAutoRequest();
    stream.request(2 * WINDOW);
  }

  @Override
  public void onNext(StreamMessageRequest message) {
    if (sender.hasEnded()) {
      return;
    }
    if (++taken == WINDOW) {
      taken = 0;
      stream.request(WINDOW);
    }
    Status status = BatchRunner.attempt(message, this::handle);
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
    sender.offer(StreamMessageResponse.newBuilder().setError(error).build());
  }

  @Override
  public void onError(Throwable cancelled) {
    state.leave(sender);
  }

  @Override
  public void onCompleted() {
    end(Status.OK);
  }

  private void handle(StreamMessageRequest message) {
    switch (message.getUpdateCase()) {
      case ARBITRATION -> state.arbitrate(sender, message.getArbitration());
      case PACKET -> state.packetOut(sender, message.getPacket());
      case UPDATE_NOT_SET -> throw RequestException.invalid("the message is empty");
      case DIGEST_ACK, OTHER ->
          throw new RequestException(
              Status.Code.UNIMPLEMENTED, "this switch does not support " + message.getUpdateCase());
    }
  }

  private void end(Status status) {
    state.leave(sender);
    sender.end(status);
  }
}
