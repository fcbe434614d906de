package dev.segue.simulator.switches;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.segue.mapping.model.Target;
import dev.segue.refswitch.device.FrameSink;
import dev.segue.refswitch.server.ServerTls;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.CapabilitiesRequest;

/** A {@code simple_switch_grpc} process, found on PATH. It listens only on loopback. */
public final class Bmv2Switch implements SimulatedSwitch {
  private static final String PROGRAM = "simple_switch_grpc";
  private static final Duration START_TIMEOUT = Duration.ofSeconds(60);

  private final long deviceId;
  private final int cpuPort;
  private final FrameSink output;
  private final @Nullable ServerTls tls;
  private final Path program;
  private final ReservedPort control;
  private final ReservedPort data;
  private volatile @Nullable ChildProcess process;
  private volatile @Nullable Bmv2Ports ports;

  private Bmv2Switch(Builder builder, Path program) throws IOException {
    this.deviceId = builder.deviceId;
    this.cpuPort = builder.cpuPort;
    this.output = builder.output;
    this.tls = builder.tls;
    this.program = program;
    control = new ReservedPort();
    data = new ReservedPort();
  }

  public static Builder builder() {
    return new Builder();
  }

  public static boolean isInstalled() {
    return find().isPresent();
  }

  private static Optional<Path> find() {
    return Splitter.on(File.pathSeparatorChar)
        .omitEmptyStrings()
        .splitToStream(Strings.nullToEmpty(System.getenv("PATH")))
        .map(folder -> Path.of(folder, PROGRAM))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  @Override
  public InetSocketAddress address() {
    return control.address;
  }

  @Override
  public long deviceId() {
    return deviceId;
  }

  @Override
  public void inject(int port, byte[] frame) {
    Bmv2Ports current = ports;
    if (current != null) {
      current.send(port, frame);
    }
  }

  /**
   * Waits for the ports, which bmv2 opens a moment after its first pipeline. Injected frames are
   * queued until then, but an earlier packet-out is lost.
   */
  public boolean awaitPorts(Duration limit) {
    Bmv2Ports current = ports;
    return current != null && current.awaitConnected(limit);
  }

  /** The exit status and last output of the process, if it has exited unexpectedly. */
  public Optional<String> crash() {
    ChildProcess current = process;
    return current == null || current.isAlive()
        ? Optional.empty()
        : Optional.of(PROGRAM + " " + current.exitReport());
  }

  @Override
  public synchronized void stop() {
    Bmv2Ports oldPorts = ports;
    ChildProcess oldProcess = process;
    ports = null;
    process = null;
    if (oldPorts != null) {
      oldPorts.close();
    }
    if (oldProcess != null) {
      oldProcess.close();
    }
  }

  @Override
  public synchronized void restart() {
    stop();
    try {
      process = new ChildProcess(command());
    } catch (IOException e) {
      throw new SwitchLaunchException("cannot run " + program, e);
    }
    long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
    while (!answers()) {
      Optional<String> crash = crash();
      if (crash.isPresent() || System.nanoTime() > deadline) {
        stop();
        throw new SwitchLaunchException(
            crash.orElse(program + " did not answer in " + START_TIMEOUT.toSeconds() + " s"));
      }
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
    }
    ports = new Bmv2Ports(data.address, deviceId, output);
  }

  private List<String> command() {
    List<String> words = new ArrayList<>(List.of(program.toString(), "--no-p4"));
    words.addAll(List.of("--device-id", Long.toUnsignedString(deviceId), "--log-level", "off"));
    words.addAll(List.of("--", "--grpc-server-addr", control.toString()));
    if (cpuPort != 0) {
      words.addAll(List.of("--cpu-port", String.valueOf(cpuPort)));
    }
    words.addAll(List.of("--dp-grpc-server-addr", data.toString()));
    if (tls != null) {
      words.addAll(List.of("--grpc-server-ssl", "--grpc-server-key", tls.key().toString()));
      words.addAll(List.of("--grpc-server-cert", tls.certificate().toString()));
      if (tls.clientCa() != null) {
        words.addAll(List.of("--grpc-server-cacert", tls.clientCa().toString()));
        words.add("--grpc-server-with-client-auth");
      }
    }
    return words;
  }

  /** bmv2 prints that it is listening even when its bind has failed, so test the port itself. */
  private boolean answers() {
    try (Socket socket = new Socket()) {
      socket.connect(control.address, 1000);
    } catch (IOException e) {
      return false;
    }
    // A call over TLS would need the client's credentials.
    return tls != null || answersCall();
  }

  private boolean answersCall() {
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(control.address, InsecureChannelCredentials.create())
            .build();
    try {
      var unused =
          P4RuntimeGrpc.newBlockingStub(channel)
              .withDeadlineAfter(10, TimeUnit.SECONDS)
              .capabilities(CapabilitiesRequest.getDefaultInstance());
      return true;
    } catch (StatusRuntimeException e) {
      return e.getStatus().getCode() == Status.Code.UNIMPLEMENTED;
    } finally {
      channel.shutdownNow();
    }
  }

  @Override
  public synchronized void close() {
    stop();
    control.close();
    data.close();
  }

  /** The settings of a switch. */
  public static final class Builder {
    private long deviceId = 1;
    private int cpuPort = Target.BMV2.cpuPort();
    private FrameSink output = (port, frame, offset, length) -> {};
    private @Nullable ServerTls tls;

    private Builder() {}

    public Builder deviceId(long deviceId) {
      this.deviceId = deviceId;
      return this;
    }

    /** The default is the port that Segue's program uses. 0 starts bmv2 with no CPU port. */
    public Builder cpuPort(int cpuPort) {
      this.cpuPort = cpuPort;
      return this;
    }

    /** Receives the frames that the switch sends, one at a time. */
    public Builder output(FrameSink output) {
      this.output = output;
      return this;
    }

    public Builder tls(ServerTls tls) {
      this.tls = tls;
      return this;
    }

    /**
     * Returns once the switch answers.
     *
     * @throws SwitchLaunchException if bmv2 is not installed, or does not come up
     */
    public Bmv2Switch start() {
      Optional<Path> program = find();
      if (program.isEmpty()) {
        throw new SwitchLaunchException(
            PROGRAM
                + " is not on PATH; install bmv2 (the p4lang-bmv2 package, or"
                + " https://github.com/p4lang/behavioral-model), or use the reference switch");
      }
      Bmv2Switch started;
      try {
        started = new Bmv2Switch(this, program.get());
      } catch (IOException e) {
        throw new SwitchLaunchException("cannot find a free port on loopback", e);
      }
      try {
        started.restart();
        return started;
      } catch (RuntimeException e) {
        started.close();
        throw e;
      }
    }
  }
}
