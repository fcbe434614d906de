package dev.segue.p4rt.session;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.HostAndPort;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.ChannelOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/**
 * A connection to one P4Runtime device, which reconnects until it is closed.
 *
 * <p>No method blocks, and all may be called from any thread. A future fails with a {@link
 * SwitchException}. Calls are independent of each other: to order two, wait for the first.
 */
public final class P4RuntimeClient implements AutoCloseable {
  private final long deviceId;
  private final @Nullable Uint128 electionId;
  private final ManagedChannel channel;
  private final RpcCaller calls;
  private final InboundQueue inbox;
  private final PacketOutQueue outbox;
  private final StreamSession session;
  private final Duration pushDeadline;

  private P4RuntimeClient(Builder builder) {
    deviceId = builder.deviceId;
    electionId = builder.electionId;
    channel = builder.channel();
    calls = new RpcCaller(builder.address.toString(), channel, builder.deadline);
    // A chip can take minutes to load a program.
    pushDeadline = builder.deadline.multipliedBy(10);
    inbox =
        new InboundQueue(
            builder.listener,
            builder.executor,
            builder.packetInQueues,
            builder.queueOfPacket,
            builder.queueCapacity);
    outbox = new PacketOutQueue(builder.queueCapacity);
    MasterArbitrationUpdate.Builder arbitration =
        MasterArbitrationUpdate.newBuilder().setDeviceId(deviceId);
    if (electionId != null) {
      arbitration.setElectionId(electionId);
    }
    session = new StreamSession(channel, calls, arbitration.build(), builder.timing, inbox, outbox);
  }

  /**
   * Returns a builder for a client of one device.
   *
   * @param address {@code host:port}, with an IPv6 address in brackets; the port defaults to 9559
   * @throws IllegalArgumentException if the address is malformed
   */
  public static Builder builder(String address, long deviceId) {
    return new Builder(HostAndPort.fromString(address).withDefaultPort(9559), deviceId);
  }

  public SessionState state() {
    return session.state();
  }

  /**
   * Completes when this client is primary. It has no time limit, and fails only on {@link #close}.
   */
  public CompletableFuture<Void> primary() {
    requireElectionId();
    return session.primary();
  }

  /** The cookie of the switch's pipeline; empty if it has no pipeline, or one without a cookie. */
  public CompletableFuture<OptionalLong> cookie() {
    return config(GetForwardingPipelineConfigRequest.ResponseType.COOKIE_ONLY)
        .thenApply(
            config ->
                config.hasCookie()
                    ? OptionalLong.of(config.getCookie().getCookie())
                    : OptionalLong.empty());
  }

  /** The P4Info of the switch's pipeline; empty if it has none. */
  public CompletableFuture<Optional<P4Info>> p4info() {
    return config(GetForwardingPipelineConfigRequest.ResponseType.P4INFO_AND_COOKIE)
        .thenApply(
            config -> config.hasP4Info() ? Optional.of(config.getP4Info()) : Optional.empty());
  }

  /** Pushes the pipeline unless the switch has its cookie, and tells whether it did. */
  public CompletableFuture<Boolean> ensurePipeline(PipelineConfig pipeline) {
    return cookie()
        .thenCompose(
            cookie ->
                cookie.equals(OptionalLong.of(pipeline.cookie()))
                    ? CompletableFuture.completedFuture(false)
                    : pushPipeline(pipeline).thenApply(unused -> true));
  }

  /** Pushes the pipeline whatever the switch runs, which empties its tables. */
  public CompletableFuture<Void> pushPipeline(PipelineConfig pipeline) {
    SetForwardingPipelineConfigRequest request =
        SetForwardingPipelineConfigRequest.newBuilder()
            .setDeviceId(deviceId)
            .setElectionId(requireElectionId())
            .setAction(SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT)
            .setConfig(pipeline.toProto())
            .build();
    return calls
        .call(P4RuntimeGrpc.getSetForwardingPipelineConfigMethod(), request, pushDeadline)
        .thenAccept(calls::messages);
  }

  /** Writes updates that do not depend on each other, in as many batches as it takes. */
  public CompletableFuture<WriteResult> write(List<Update> updates) {
    return writeInOrder(List.of(updates));
  }

  /**
   * Writes each stage once the one before is acknowledged, since a switch may reorder a batch. A
   * stage with a refused update is the last one sent.
   */
  public CompletableFuture<WriteResult> writeInOrder(List<? extends List<Update>> stages) {
    return StagedWrite.start(
        calls,
        WriteRequest.newBuilder().setDeviceId(deviceId).setElectionId(requireElectionId()).build(),
        stages);
  }

  /** Reads the entities that match the queries, in which an unset field is a wildcard. */
  public CompletableFuture<List<Entity>> read(List<Entity> queries) {
    ReadRequest request =
        ReadRequest.newBuilder().setDeviceId(deviceId).addAllEntities(queries).build();
    return calls
        .call(P4RuntimeGrpc.getReadMethod(), request)
        .thenApply(
            reply ->
                calls.messages(reply).stream()
                    .flatMap(part -> part.getEntitiesList().stream())
                    .toList());
  }

  /** Sends or queues a packet. Returns false if this client is not primary or the queue is full. */
  public boolean send(PacketOut packet) {
    return outbox.offer(packet);
  }

  public SessionStats stats() {
    return new SessionStats(
        inbox.packets(), inbox.dropped(), outbox.sent(), outbox.dropped(), session.connections());
  }

  /**
   * Closes once the switch has read the packets sent so far, which {@link #close} may lose, or else
   * after the limit. The listener is not called again.
   */
  public CompletableFuture<Void> shutdown(Duration limit) {
    inbox.close();
    return session
        .finish()
        .completeOnTimeout(null, limit.toNanos(), TimeUnit.NANOSECONDS)
        .thenRunAsync(this::close, SharedThreads.WORKERS);
  }

  /** Ends the stream and fails the open calls. The listener is not called again. */
  @Override
  public void close() {
    inbox.close();
    session.close();
    channel.shutdownNow();
  }

  private CompletableFuture<ForwardingPipelineConfig> config(
      GetForwardingPipelineConfigRequest.ResponseType parts) {
    GetForwardingPipelineConfigRequest request =
        GetForwardingPipelineConfigRequest.newBuilder()
            .setDeviceId(deviceId)
            .setResponseType(parts)
            .build();
    return calls
        .call(P4RuntimeGrpc.getGetForwardingPipelineConfigMethod(), request)
        .thenApply(
            // Before the first push some switches answer with nothing, and others with this error.
            reply ->
                reply.status().getCode() == Status.Code.FAILED_PRECONDITION
                    ? ForwardingPipelineConfig.getDefaultInstance()
                    : calls.messages(reply).get(0).getConfig());
  }

  private Uint128 requireElectionId() {
    if (electionId == null) {
      throw new IllegalStateException("a client without an election id can only read");
    }
    return electionId;
  }

  /** The settings of a client. */
  public static final class Builder {
    private final HostAndPort address;
    private final long deviceId;
    private @Nullable Uint128 electionId;
    private @Nullable ClientTls tls;
    private SessionListener listener = new SessionListener() {};
    private Executor executor = SharedThreads.WORKERS;
    private int packetInQueues = 1;
    private ToIntFunction<PacketIn> queueOfPacket = packet -> 0;
    private int queueCapacity = 8192;
    private Duration deadline = Duration.ofSeconds(30);
    private SessionTiming timing =
        new SessionTiming(
            Duration.ofMillis(50),
            Duration.ofSeconds(2),
            Duration.ofSeconds(1),
            Duration.ofSeconds(5));

    private Builder(HostAndPort address, long deviceId) {
      this.address = address;
      this.deviceId = deviceId;
    }

    /**
     * The two unsigned halves of the id; the highest is primary. Without one a client only reads.
     */
    public Builder electionId(long high, long low) {
      checkArgument(high != 0 || low != 0, "an election id cannot be 0");
      electionId = Uint128.newBuilder().setHigh(high).setLow(low).build();
      return this;
    }

    /** Null, the default, is clear text. */
    public Builder tls(@Nullable ClientTls tls) {
      this.tls = tls;
      return this;
    }

    public Builder listener(SessionListener listener) {
      this.listener = listener;
      return this;
    }

    /** Where the listener runs, in place of a shared pool. It must not run tasks on the caller. */
    public Builder executor(Executor executor) {
      this.executor = executor;
      return this;
    }

    /**
     * Sorts packet-ins into queues that are served in turn, so that a flood of one kind cannot
     * crowd out another. The function runs on the network thread. If it throws, or gives no queue's
     * index, the packet goes to the last queue.
     */
    public Builder packetInQueues(int count, ToIntFunction<PacketIn> queueOfPacket) {
      checkArgument(count > 0, "there must be at least one queue");
      packetInQueues = count;
      this.queueOfPacket = queueOfPacket;
      return this;
    }

    /** How many packets each queue holds, in and out: 8,192 by default. */
    public Builder queueCapacity(int packets) {
      checkArgument(packets > 0, "a queue must hold at least one packet");
      queueCapacity = packets;
      return this;
    }

    /**
     * The limit for a read or one batch: 30 s by default. A pipeline push gets ten times as long.
     */
    public Builder deadline(Duration deadline) {
      this.deadline = positive(deadline);
      return this;
    }

    /** The waits before reconnecting, which double: from 50 ms to 2 s by default. */
    public Builder backOff(Duration first, Duration longest) {
      timing =
          new SessionTiming(
              positive(first),
              positive(longest),
              timing.keepAliveInterval(),
              timing.keepAliveTimeout());
      return this;
    }

    /**
     * After the interval (1 s) without a message, the client makes a keep-alive call. It reconnects
     * when two calls in a row have had no answer within the time-out (5 s).
     */
    public Builder keepAlive(Duration interval, Duration timeout) {
      timing =
          new SessionTiming(
              timing.firstBackOff(),
              timing.longestBackOff(),
              positive(interval),
              positive(timeout));
      return this;
    }

    /**
     * Returns at once, and connects in the background.
     *
     * @throws IllegalArgumentException if a TLS file is unreadable or holds something else
     */
    public P4RuntimeClient connect() {
      P4RuntimeClient client = new P4RuntimeClient(this);
      if (electionId != null) {
        client.session.start();
      }
      return client;
    }

    private ManagedChannel channel() {
      NettyChannelBuilder channel =
          tls == null
              ? NettyChannelBuilder.forAddress(
                  address.getHost(), address.getPort(), InsecureChannelCredentials.create())
              : tls.channelTo(address);
      return channel
          .executor(SharedThreads.WORKERS)
          // A large buffer lets the switch keep sending while this process is paused.
          .withOption(ChannelOption.SO_RCVBUF, 4 << 20)
          .disableRetry()
          .disableServiceConfigLookUp()
          .proxyDetector(target -> null)
          // bmv2 answers a read in one message, and a batch's errors travel in trailers.
          .maxInboundMessageSize(512 << 20)
          .maxInboundMetadataSize(16 << 20)
          .build();
    }

    private static Duration positive(Duration time) {
      checkArgument(time.compareTo(Duration.ZERO) > 0, "%s is not a positive time", time);
      return time;
    }
  }
}
