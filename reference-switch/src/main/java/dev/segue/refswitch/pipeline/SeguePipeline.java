package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.refswitch.device.Device;
import dev.segue.refswitch.device.Installed;
import dev.segue.refswitch.device.Pipeline;
import dev.segue.refswitch.pipeline.internal.PipelineInspector;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/**
 * Segue's forwarding behavior in plain Java, driven only by table entries. docs/pipeline.md is the
 * contract that it shares with the P4 program. This class only wires the stages.
 *
 * <p>Each file of {@code p4src/v1model/controls} has one class here: {@code proxy_return.p4} is
 * {@link ProxyReturnControl}, and so on. The P4 parser is mirrored by {@link HeaderChain}, and the
 * metadata by {@link Pass}.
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
  private final PuntControl punts;
  private final AdmissionControl admission;
  private final ProxyReturnControl proxyReturn;
  private final LabelsControl labels;
  private final EndpointControl endpoint;
  private final RelayControl relay;
  private final ProxyControl proxy;
  private final ReflectorControl reflector;
  private final SteeringControl steering;
  private final PoliciesControl policies;
  private final SegmentListsControl segmentLists;
  private final RoutingControl routing;
  private final GroupsControl groups;
  private final OutputControl output;

  /**
   * {@code traces}, if given, receives each packet's trace just before the packet is sent, or once
   * it is dropped or punted.
   */
  public SeguePipeline(Device device, @Nullable Consumer<Trace> traces) {
    this.device = device;
    pass =
        new Pass(
            traces == null ? null : new Tracer(traces),
            device instanceof PipelineInspector it ? it : null);
    punts = new PuntControl(device);
    ProxyCacheControl cache = new ProxyCacheControl();
    admission = new AdmissionControl(pass, tables);
    proxyReturn = new ProxyReturnControl(pass, tables, cache);
    labels = new LabelsControl(pass, tables);
    endpoint = new EndpointControl(pass, tables);
    relay = new RelayControl(pass, tables, punts);
    proxy = new ProxyControl(pass, tables, cache);
    reflector = new ReflectorControl(pass, tables, punts);
    steering = new SteeringControl(pass, tables);
    policies = new PoliciesControl(pass, tables, punts);
    segmentLists = new SegmentListsControl(pass, tables);
    routing = new RoutingControl(pass, tables);
    groups = new GroupsControl(pass, tables);
    output = new OutputControl(pass, tables);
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
    run(admission.fromPort());
  }

  @Override
  public void packetOut(PacketOut packet) {
    byte[] frame = packet.getPayload().toByteArray();
    start(CPU_PORT, frame, 0, frame.length);
    run(
        admission.isFrameFromController()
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
      return admission.fromInside();
    } else if (mode == Injection.RESUME) {
      pass.resumed = true;
      pass.ingressPort = header.port();
      return admission.fromInside();
    } else if (mode == Injection.TICK) {
      if (header.port() == PuntWindowControl.RENEW) {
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
      case PROXY_RETURN -> proxyReturn.apply();
      case LABEL -> labels.apply();
      case ENDPOINT -> endpoint.apply();
      case RELAY -> relay.apply();
      case PROXY -> proxy.apply();
      case LOCAL -> LocalControl.apply(pass);
      case REFLECT -> reflector.apply();
      case STEER -> steering.apply();
      case POLICY -> policies.apply();
      case LIST -> segmentLists.apply();
      case ROUTE -> routing.apply();
      case GROUP -> groups.apply();
      case SEND -> output.send();
      case RECIRCULATE -> output.recirculate();
      case NEXT_PASS -> startNextPass();
      case TRANSMIT, STOP -> stage;
    };
  }

  private Stage startNextPass() {
    pass.startNextPass();
    if (pass.tracer != null) {
      pass.tracer.nextPass(pass);
    }
    return admission.fromInside();
  }
}
