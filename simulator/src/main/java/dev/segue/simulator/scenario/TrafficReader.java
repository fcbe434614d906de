package dev.segue.simulator.scenario;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.capture.CaptureReader;
import dev.segue.packets.capture.CapturedFrame;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.simulator.testbed.Message;
import dev.segue.simulator.testbed.SimulatedHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Reads the steps that send packets: send, ping, replay, flow and stop. */
final class TrafficReader {
  private static final int MAX_REPLAYED = 10_000;
  private static final int MAX_FLOWS = 64;
  private static final int MAX_RATE = 10_000;
  private static final int DEFAULT_RATE = 200;
  private static final CharMatcher HEX = CharMatcher.anyOf("0123456789abcdefABCDEF");

  private final ParseState parseState;
  private final Path file;
  private final DestinationResolver destinations;
  private final List<Path> captures = new ArrayList<>();
  private int replayed;

  TrafficReader(ParseState parseState, Path file) {
    this.parseState = parseState;
    this.file = file;
    destinations = new DestinationResolver(parseState.network);
  }

  private record Transmission(Host from, String to, Message message) {}

  ImmutableList<Path> captures() {
    return ImmutableList.copyOf(captures);
  }

  Optional<ScenarioStep> send(Value value) {
    parseState.packetSent = true;
    Mapping map =
        value.mapping(
            "a send",
            "from",
            "packet",
            "frame",
            "to",
            "ip",
            "size",
            "port",
            "source-port",
            "hop-limit");
    if (!map.has("packet") && !map.has("frame")) {
      return transmission(map)
          .map(
              sent ->
                  sendStep(
                      StepKind.SEND,
                      sent,
                      "sends " + sent.message.size() + " bytes of UDP to " + sent.to,
                      SimulatedHost::send));
    }
    String key = map.has("packet") ? "packet" : "frame";
    String reason = "'" + key + "' is sent as it is";
    map.forbid(reason, "to", "ip", "size", "port", "source-port", "hop-limit");
    if (map.has("packet")) {
      map.forbid(reason, "frame");
    }
    Optional<Host> from = from(map);
    Optional<Bytes> bytes = map.get(key).parse(TrafficReader::hex);
    if (from.isEmpty() || bytes.isEmpty()) {
      return Optional.empty();
    }
    Consumer<SimulatedHost> send =
        map.has("packet") ? h -> h.sendPacket(bytes.get()) : h -> h.sendFrame(bytes.get());
    String text = "sends a " + key + " of " + bytes.get().length() + " bytes";
    return Optional.of(sendStep(StepKind.SEND, from.get(), text, List.of(send)));
  }

  private static Bytes hex(String text) {
    String digits = CharMatcher.whitespace().removeFrom(text);
    if (digits.isEmpty() || digits.length() % 2 != 0 || !HEX.matchesAllOf(digits)) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is not hex; write two of 0-9 and a-f for each byte");
    }
    if (digits.length() / 2 > Message.LARGEST) {
      throw new IllegalArgumentException("it is over the limit of " + Message.LARGEST + " bytes");
    }
    return Bytes.fromHex(digits);
  }

  Optional<ScenarioStep> ping(Value value) {
    parseState.packetSent = true;
    return transmission(value.mapping("a ping", "from", "to", "ip", "size", "hop-limit"))
        .map(sent -> sendStep(StepKind.PING, sent, "pings " + sent.to, SimulatedHost::ping));
  }

  private static ScenarioStep sendStep(
      StepKind kind, Transmission sent, String text, BiConsumer<SimulatedHost, Message> send) {
    return new ScenarioStep(
        kind,
        sent.from.name() + " " + text,
        context -> {
          SimulatedHost host = context.testbed().host(sent.from.name());
          int mtu = host.pathMtu(sent.message.destination());
          if (mtu < sent.message.size()) {
            context.report(new Line.Shrunk(mtu));
          }
          context.send(List.of(() -> send.accept(host, sent.message)));
        });
  }

  private static ScenarioStep sendStep(
      StepKind kind, Host from, String text, List<Consumer<SimulatedHost>> sends) {
    return new ScenarioStep(
        kind,
        from.name() + " " + text,
        context -> {
          SimulatedHost host = context.testbed().host(from.name());
          context.send(sends.stream().<Runnable>map(send -> () -> send.accept(host)).toList());
        });
  }

  private Optional<Host> from(Mapping map) {
    return map.require("from").lookup("host", parseState.network.hosts());
  }

  private Optional<Transmission> transmission(Mapping map) {
    Optional<Host> from = from(map);
    Optional<IpAddress> to = destinations.read(map.require("to"), map.get("ip"), from);
    int maxSize = Math.min(from.map(Host::mtu).orElse(Message.LARGEST), Message.LARGEST);
    Optional<Integer> size = map.get("size").integer(Message.SMALLEST, maxSize);
    Optional<Integer> sourcePort = map.get("source-port").integer(0, 0xffff);
    Optional<Integer> port = map.get("port").integer(0, 0xffff);
    Optional<Integer> hopLimit = map.get("hop-limit").integer(0, 0xff);
    return to.map(Message::to)
        .map(
            defaults ->
                new Transmission(
                    from.orElseThrow(),
                    map.get("to").text().orElseThrow(),
                    new Message(
                        defaults.destination(),
                        size.orElse(defaults.size()),
                        sourcePort.orElse(defaults.sourcePort()),
                        port.orElse(defaults.port()),
                        hopLimit.orElse(defaults.hopLimit()))));
  }

  Optional<ScenarioStep> flow(Value value) {
    Mapping map =
        value.mapping("a flow", "name", "from", "to", "ip", "size", "port", "source-port", "rate");
    Optional<String> name = PrintableText.oneLine(map.require("name"));
    if (name.isPresent() && parseState.flows.put(name.get(), name.get()) != null) {
      map.get("name").error("a flow of this name is running; stop it first, or choose another");
    } else if (parseState.flows.size() > MAX_FLOWS) {
      value.error("at most " + MAX_FLOWS + " flows run at once; stop one first");
    }
    int rate = map.get("rate").integer(1, MAX_RATE).orElse(DEFAULT_RATE);
    return transmission(map).flatMap(sent -> name.map(named -> flow(named, sent, rate)));
  }

  private ScenarioStep flow(String name, Transmission sent, int rate) {
    Duration gap = Duration.ofSeconds(1).dividedBy(rate);
    Host to = parseState.network.hosts().get(sent.to);
    return new ScenarioStep(
        StepKind.FLOW,
        "%s starts the flow '%s' to %s, %s packets a second"
            .formatted(sent.from.name(), name, sent.to, rate),
        context -> {
          SimulatedHost from = context.testbed().host(sent.from.name());
          context.startFlow(
              name,
              to == null
                  ? from.startFlow(sent.message, gap)
                  : from.startFlow(sent.message, gap, to));
        });
  }

  Optional<ScenarioStep> stop(Value value) {
    Optional<String> name = value.lookup("running flow", parseState.flows);
    name.ifPresent(parseState.flows::remove);
    return name.map(
        flow ->
            new ScenarioStep(
                StepKind.STOP, "The flow '" + flow + "' ends", context -> context.stopFlow(flow)));
  }

  Optional<ScenarioStep> replay(Value value) {
    parseState.packetSent = true;
    Mapping map = value.mapping("a replay", "from", "capture");
    Optional<Host> from = from(map);
    Value capture = map.require("capture");
    Optional<List<Consumer<SimulatedHost>>> sends = capture.parse(this::readCapture);
    if (from.isEmpty() || sends.isEmpty()) {
      return Optional.empty();
    }
    String text = "replays the %s packets of %s";
    return Optional.of(
        sendStep(
            StepKind.REPLAY,
            from.get(),
            text.formatted(sends.get().size(), PrintableText.oneLine(capture).orElseThrow()),
            sends.get()));
  }

  /** Read while the file is checked, so that a bad capture is found before anything runs. */
  private List<Consumer<SimulatedHost>> readCapture(String name) {
    List<Consumer<SimulatedHost>> sends = new ArrayList<>();
    try {
      Path path = file.resolveSibling(name);
      if (!Files.isRegularFile(path)) {
        throw new IllegalArgumentException("there is no file " + path);
      }
      captures.add(path);
      try (CaptureReader reader = CaptureReader.open(path)) {
        for (var next = reader.next(); next.isPresent(); next = reader.next()) {
          if (++replayed > MAX_REPLAYED) {
            throw new IllegalArgumentException(
                "a scenario replays at most " + MAX_REPLAYED + " packets; cut the capture");
          }
          sends.add(resend(next.get(), sends.size() + 1));
        }
      }
    } catch (IOException | InvalidPathException e) {
      throw new IllegalArgumentException("cannot read the capture: " + e.getMessage(), e);
    }
    if (sends.isEmpty()) {
      throw new IllegalArgumentException("the capture has no packets");
    }
    return sends;
  }

  private static Consumer<SimulatedHost> resend(CapturedFrame captured, int number) {
    Bytes bytes = captured.frame();
    if (captured.missingBytes() > 0 || bytes.length() > Message.LARGEST) {
      throw new IllegalArgumentException(
          "packet "
              + number
              + " of the capture is cut short, or over "
              + Message.LARGEST
              + " bytes");
    }
    try {
      Ethernet frame = Ethernet.parse(bytes);
      if (frame.carriesIp() || frame.etherType() == EtherType.MPLS) {
        return host -> host.sendPayload(frame.etherType(), frame.payload());
      }
    } catch (MalformedPacketException e) {
      // A malformed frame is sent as it is, to test how the switch handles it.
    }
    return host -> host.sendFrame(bytes);
  }
}
