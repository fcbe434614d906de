package dev.segue.refswitch.server;

import static com.google.common.base.Preconditions.checkState;

import dev.segue.refswitch.device.FrameSink;
import dev.segue.refswitch.device.Target;
import dev.segue.refswitch.pipeline.Trace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The Java pipeline behind a P4Runtime server. It starts without a pipeline, as a real switch does.
 *
 * <p>It has no forwarding thread or queue: a frame is forwarded on the thread that injects it, and
 * a packet-out on one of gRPC's. All methods may be called from any thread.
 */
public final class ReferenceSwitch implements AutoCloseable {
  private final long deviceId;
  private final @Nullable ServerTls tls;
  private final Target target;
  private final FrameSink output;
  private final ActivityCounters counters = new ActivityCounters();
  private final InetSocketAddress address;
  private volatile @Nullable P4RuntimeServer server;
  private boolean closed;

  private ReferenceSwitch(Builder builder) throws IOException {
    deviceId = builder.deviceId;
    tls = builder.tls;
    target = new SegueTarget(builder.traces, builder.anyProgram);
    output = builder.output;
    P4RuntimeServer first = serve(builder.listen);
    address = first.address();
    server = first;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Where it listens, with the port that was chosen if 0 was asked for. */
  public InetSocketAddress address() {
    return address;
  }

  public void inject(int port, byte[] frame) {
    inject(port, frame, 0, frame.length);
  }

  /**
   * Forwards a frame that arrived on a port. On return, its result has reached the output, the
   * trace listener or the controller's queue. A switch that is stopped, or has no pipeline,
   * discards the frame and produces no trace.
   */
  public void inject(int port, byte[] frame, int offset, int length) {
    P4RuntimeServer running = server;
    if (running != null) {
      running.inject(port, frame, offset, length);
    }
  }

  public Activity activity() {
    return counters.read();
  }

  /** Acts like a power failure: connections end, and the pipeline and its entries are gone. */
  public synchronized void stop() {
    P4RuntimeServer running = server;
    server = null;
    if (running != null) {
      running.close();
    }
  }

  /**
   * Stops the switch if it runs, and starts it empty on the same address.
   *
   * @throws IOException if the address has been taken meanwhile
   */
  public synchronized void restart() throws IOException {
    checkState(!closed, "the switch is closed");
    stop();
    server = serve(address);
  }

  @Override
  public synchronized void close() {
    closed = true;
    stop();
  }

  private P4RuntimeServer serve(InetSocketAddress listen) throws IOException {
    return new P4RuntimeServer(
        listen, tls, new SwitchState(deviceId, target, System::nanoTime, output, counters));
  }

  /** The settings of a switch. */
  public static final class Builder {
    private long deviceId = 1;
    private InetSocketAddress listen = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private @Nullable ServerTls tls;
    private FrameSink output = (port, frame, offset, length) -> {};
    private @Nullable Consumer<Trace> traces;
    private boolean anyProgram;

    private Builder() {}

    /** 1 by default. */
    public Builder deviceId(long deviceId) {
      this.deviceId = deviceId;
      return this;
    }

    /** A free port on loopback by default. */
    public Builder listen(InetSocketAddress address) {
      listen = address;
      return this;
    }

    /** Null, the default, is clear text. */
    public Builder tls(@Nullable ServerTls tls) {
      this.tls = tls;
      return this;
    }

    /** Takes the frames that leave. By default they are lost. */
    public Builder output(FrameSink output) {
      this.output = output;
      return this;
    }

    /** Receives every packet's trace, under the rules of a {@link FrameSink}. Tracing is slow. */
    public Builder traces(Consumer<Trace> listener) {
      traces = listener;
      return this;
    }

    /**
     * Accepts any P4Info. With another program than Segue's, it stores entries and forwards
     * nothing.
     */
    public Builder acceptAnyProgram() {
      anyProgram = true;
      return this;
    }

    /**
     * Returns once the switch listens.
     *
     * @throws IOException if the address cannot be bound
     * @throws IllegalArgumentException if a TLS file is unreadable or holds something else
     */
    public ReferenceSwitch start() throws IOException {
      return new ReferenceSwitch(this);
    }
  }
}
