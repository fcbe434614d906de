package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Installed;
import dev.segue.refswitch.device.Pipeline;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/**
 * Segue's forwarding behaviour in plain Java, driven only by table entries. docs/pipeline.md is the
 * contract that it shares with the P4 program. This class only wires the stages.
 *
 * <p>Without a tracer, a packet that is forwarded or dropped allocates nothing.
 */
public final class SeguePipeline implements Pipeline {
  /** The port that a packet-out comes in on. */
  public static final int CPU_PORT = 510;

  private static final int VRF_MASK = 0xfff;

  private final Device device;
  private final Pass pass;
  private final ProgramTables tables = new ProgramTables();
  private final ProxyCache cache = new ProxyCache();
  private final Admission admission = new Admission(tables);
  private final ProxyReturn proxyReturn = new ProxyReturn(tables, cache);
  private final Labels labels = new Labels(tables);
  private final Endpoint endpoint = new Endpoint(tables);
  private final Proxy proxy = new Proxy(tables, cache);
  private final Steering steering = new Steering(tables);
  private final SegmentLists segmentLists = new SegmentLists(tables);
  private final Routing routing = new Routing(tables);
  private final Groups groups = new Groups(tables);
  private final Output output = new Output(tables);
  private final Punts punts;
  private final Relay relay;
  private final Reflector reflector;
  private final Policies policies;

  /**
   * {@code traces}, if given, hears of each packet just before it is sent, or once it is stopped.
   */
  public SeguePipeline(Device device, @Nullable Consumer<Trace> traces) {
    this.device = device;
    pass = new Pass(traces == null ? null : new Tracer(traces));
    punts = new Punts(device);
    relay = new Relay(tables, punts);
    reflector = new Reflector(tables, punts);
    policies = new Policies(tables, punts);
  }

  @Override
  public void put(Installed entry) {
    if (!entry.entry().getIsDefaultAction()) {
      tables.of(entry.entry()).put(entry);
    }
  }

  @Override
  public void remove(Installed entry) {
    tables.of(entry.entry()).remove(entry);
  }

  @Override
  public void receive(int port, byte[] frame, int offset, int length) {
    start(port, frame, offset, length);
    run(admission.fromPort(pass));
  }

  @Override
  public void packetOut(PacketOut packet) {
    byte[] frame = packet.getPayload().toByteArray();
    start(CPU_PORT, frame, 0, frame.length);
    run(
        Admission.isFrameFromController(pass)
            ? inject(PacketOutHeader.of(packet))
            : pass.drop(DropReason.MALFORMED));
  }

  private void start(int port, byte[] frame, int offset, int length) {
    pass.startPacket(port, frame, offset, length);
    if (pass.tracer != null) {
      pass.tracer.start(pass);
    }
  }

  private Stage inject(PacketOutHeader header) {
    Injection mode = Injection.of(header.mode());
    pass.vrf = header.vrf() & VRF_MASK;
    if (mode == Injection.ORIGINATE) {
      pass.originated = true;
      pass.hopSpent = true;
      return Admission.fromInside(pass);
    } else if (mode == Injection.RESUME) {
      pass.resumed = true;
      pass.ingressPort = header.port();
      return Admission.fromInside(pass);
    } else if (mode == Injection.TICK) {
      if (header.port() == PuntWindow.RENEW) {
        punts.window.renew(header.vrf());
      } else {
        relay.tick();
      }
      return Stage.STOP;
    }
    pass.port = header.port();
    return mode == Injection.EMIT && pass.port != 0 && pass.port < CPU_PORT
        ? Stage.TRANSMIT
        : pass.drop(DropReason.UNKNOWN_PORT);
  }

  private void run(Stage first) {
    Stage stage = first;
    while (stage != Stage.TRANSMIT && stage != Stage.STOP) {
      stage = apply(stage);
    }
    if (stage == Stage.STOP) {
      punts.apply(pass);
    }
    if (pass.tracer != null) {
      pass.tracer.finish(pass, stage == Stage.TRANSMIT);
    }
    if (stage == Stage.TRANSMIT) {
      device.transmit(pass.port, pass.packet.data, pass.packet.start, pass.packet.length);
    }
  }

  private Stage apply(Stage stage) {
    return switch (stage) {
      case PROXY_RETURN -> proxyReturn.apply(pass);
      case LABEL -> labels.apply(pass);
      case ENDPOINT -> endpoint.apply(pass);
      case RELAY -> relay.apply(pass);
      case PROXY -> proxy.apply(pass);
      case LOCAL -> Local.apply(pass);
      case REFLECT -> reflector.apply(pass);
      case STEER -> steering.apply(pass);
      case POLICY -> policies.apply(pass);
      case LIST -> segmentLists.apply(pass);
      case ROUTE -> routing.apply(pass);
      case GROUP -> groups.apply(pass);
      case SEND -> output.send(pass);
      case RECIRCULATE -> Output.recirculate(pass);
      case AGAIN -> again();
      case TRANSMIT, STOP -> stage;
    };
  }

  private Stage again() {
    pass.startNextPass();
    if (pass.tracer != null) {
      pass.tracer.nextPass(pass);
    }
    return Admission.fromInside(pass);
  }
}
