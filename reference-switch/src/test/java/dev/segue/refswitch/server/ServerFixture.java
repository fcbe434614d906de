package dev.segue.refswitch.server;

import static com.google.common.truth.Truth.assertWithMessage;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.segue.refswitch.device.Target;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/**
 * A server with a fake clock, and bare gRPC stubs to it: a client library would refuse to send the
 * invalid requests that these tests need. Messages are in protobuf's text form.
 */
final class ServerFixture implements AutoCloseable {
  static final P4Info SAMPLE = sample();
  static final String PRIMARY = "device_id: 1 election_id { low: 5 } ";

  /** One controller's stream. */
  final class Controller implements StreamObserver<StreamMessageResponse> {
    private final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
    final StreamObserver<StreamMessageRequest> requests =
        P4RuntimeGrpc.newStub(channel).streamChannel(this);

    Controller send(String message) {
      requests.onNext(parse(message, StreamMessageRequest.class));
      return this;
    }

    Controller bid(int id) {
      return send("arbitration { device_id: 1 election_id { low: " + id + " } }");
    }

    Status.Code arbitrationStatus() {
      return Status.fromCodeValue(message().getArbitration().getStatus().getCode()).getCode();
    }

    StreamMessageResponse message() {
      return (StreamMessageResponse) next();
    }

    Status.Code closingStatus() {
      return (Status.Code) next();
    }

    private Object next() {
      try {
        Object event = events.poll(60, TimeUnit.SECONDS);
        assertWithMessage("the stream's next event").that(event).isNotNull();
        return event;
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public void onNext(StreamMessageResponse message) {
      events.add(message);
    }

    @Override
    public void onError(Throwable failure) {
      events.add(Status.fromThrowable(failure).getCode());
    }

    @Override
    public void onCompleted() {
      events.add(Status.Code.OK);
    }
  }

  final AtomicLong nanos = new AtomicLong();
  final ActivityCounters counters = new ActivityCounters();
  final SwitchState state;
  final P4RuntimeServer server;
  final P4RuntimeGrpc.P4RuntimeBlockingStub stub;
  private final ManagedChannel channel;

  ServerFixture(Target target) {
    state = new SwitchState(1, target, nanos::get, (port, frame, offset, length) -> {}, counters);
    try {
      server =
          new P4RuntimeServer(
              new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), null, state);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    channel =
        NettyChannelBuilder.forAddress(server.address(), InsecureChannelCredentials.create())
            .build();
    stub = P4RuntimeGrpc.newBlockingStub(channel);
  }

  Controller controller() {
    return new Controller();
  }

  /** Elects a controller and pushes the sample program. */
  Controller programmed() {
    Controller primary = controller().bid(5);
    assertWithMessage("the election").that(primary.arbitrationStatus()).isEqualTo(Status.Code.OK);
    assertWithMessage("the push").that(push("VERIFY_AND_COMMIT", SAMPLE)).isEqualTo(Status.Code.OK);
    return primary;
  }

  Status.Code push(String action, P4Info info) {
    SetForwardingPipelineConfigRequest.Builder request =
        parse(PRIMARY + "action: " + action, SetForwardingPipelineConfigRequest.class).toBuilder();
    if (info != null) {
      request.getConfigBuilder().setP4Info(info).getCookieBuilder().setCookie(42);
    }
    return outcome(() -> stub.setForwardingPipelineConfig(request.build())).get(0);
  }

  /** The code of each update, or the one code of the whole call. */
  List<Status.Code> write(String request) {
    return outcome(() -> stub.write(parse(request, WriteRequest.class)));
  }

  Status.Code write(Update.Type type, String entity) {
    return write(PRIMARY + update(type, entity)).get(0);
  }

  static String update(Update.Type type, String entity) {
    return "updates { type: " + type + " entity { " + entity + " } }";
  }

  List<Entity> read(String query) {
    List<Entity> entities = new ArrayList<>();
    stub.read(parse("device_id: 1 entities { " + query + " }", ReadRequest.class))
        .forEachRemaining(part -> entities.addAll(part.getEntitiesList()));
    return entities;
  }

  static List<Status.Code> outcome(Runnable call) {
    try {
      call.run();
      return List.of(Status.Code.OK);
    } catch (StatusRuntimeException e) {
      List<Any> details = StatusProto.fromThrowable(e).getDetailsList();
      return details.isEmpty()
          ? List.of(e.getStatus().getCode())
          : details.stream().map(ServerFixture::code).toList();
    }
  }

  static Entity entity(String text) {
    return parse(text, Entity.class);
  }

  static <T extends Message> T parse(String text, Class<T> type) {
    try {
      return TextFormat.parse(text, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.close();
  }

  private static Status.Code code(Any detail) {
    try {
      return Status.fromCodeValue(detail.unpack(P4RuntimeOuterClass.Error.class).getCanonicalCode())
          .getCode();
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  private static P4Info sample() {
    Path file =
        Path.of(
            System.getProperty("segue.root"), "p4rt-client/src/test/resources/sample.p4info.txtpb");
    try {
      return parse(Files.readString(file), P4Info.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
