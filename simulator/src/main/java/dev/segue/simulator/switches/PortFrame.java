package dev.segue.simulator.switches;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/**
 * The one message of bmv2's data-plane stream, in both directions. It has only three protobuf
 * fields, so it is encoded here without generated code.
 */
record PortFrame(long deviceId, int port, ByteString frame) {
  private static final int DEVICE_ID = 2;
  private static final int PORT = 3;
  private static final int FRAME = 4;

  static final MethodDescriptor<PortFrame, PortFrame> STREAM =
      MethodDescriptor.newBuilder(new Codec(), new Codec())
          .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
          .setFullMethodName("p4.bm.DataplaneInterface/PacketStream")
          .build();

  private static final class Codec implements MethodDescriptor.Marshaller<PortFrame> {
    @Override
    public InputStream stream(PortFrame message) {
      return UnknownFieldSet.newBuilder()
          .addField(DEVICE_ID, Field.newBuilder().addVarint(message.deviceId).build())
          .addField(PORT, Field.newBuilder().addVarint(message.port).build())
          .addField(FRAME, Field.newBuilder().addLengthDelimited(message.frame).build())
          .build()
          .toByteString()
          .newInput();
    }

    @Override
    public PortFrame parse(InputStream stream) {
      try {
        UnknownFieldSet fields = UnknownFieldSet.parseFrom(stream);
        return new PortFrame(
            firstOr(fields.getField(DEVICE_ID).getVarintList(), 0L),
            firstOr(fields.getField(PORT).getVarintList(), 0L).intValue(),
            firstOr(fields.getField(FRAME).getLengthDelimitedList(), ByteString.EMPTY));
      } catch (IOException e) {
        throw Status.INTERNAL.withCause(e).asRuntimeException();
      }
    }

    private static <T> T firstOr(List<T> values, T absent) {
      return values.isEmpty() ? absent : values.get(0);
    }
  }
}
