package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.testbed.internal.FrameContents;
import dev.segue.simulator.testbed.internal.ObservationCases;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A steady stream of numbered datagrams, which measures loss and outages. Thread-safe. */
public final class Flow implements AutoCloseable {
  /** A flow stops sending after this many packets. */
  static final int MAX_PACKETS = 1 << 23;

  private static final int MAX_IN_FLIGHT = 4096;
  private static final AtomicInteger IDS = new AtomicInteger();

  /**
   * The statistics of a range of packets.
   *
   * @param longestOutage from the departure of a lost packet to that of the next one to arrive. A
   *     pause of the sender is therefore not an outage
   * @param misdelivered for each host, how many packets it accepted that were meant for another.
   *     They count as lost
   */
  public record Report(
      int sent,
      int lost,
      int duplicated,
      Duration longestOutage,
      ImmutableMap<String, Integer> misdelivered) {
    public Report(int sent, int lost, int duplicated, Duration longestOutage) {
      this(sent, lost, duplicated, longestOutage, ImmutableMap.of());
    }
  }

  /**
   * A packet that arrived.
   *
   * @param path the nodes, services and hosts between its sender and {@code host}
   */
  public record Arrival(int number, String host, ImmutableList<String> path) {}

  /** The start of each datagram's payload, which identifies the flow and the packet. */
  record SequenceHeader(int flow, int number) {
    private static final Bytes MAGIC = Bytes.fromHex("7365677565666c6f"); // "segueflo"
    private static final int LENGTH = 16;

    static @Nullable SequenceHeader in(@Nullable IpPacket packet) {
      if (packet == null
          || packet.protocol() != IpProtocol.UDP
          || packet.payload().length() < Udp.HEADER_LENGTH + LENGTH) {
        return null;
      }
      Bytes data = packet.payload().skip(Udp.HEADER_LENGTH);
      return data.limit(MAGIC.length()).equals(MAGIC)
          ? new SequenceHeader(data.i32(8), data.i32(12))
          : null;
    }

    Bytes bytes() {
      return MAGIC.concat(Bytes.of(ByteBuffer.allocate(8).putInt(flow).putInt(number).array()));
    }
  }

  private final int id = IDS.incrementAndGet();
  private final FlowLog log = new FlowLog();
  private final NavigableMap<Integer, List<String>> inFlight = new TreeMap<>();
  private final Testbed.Subscription subscription;
  private final Future<?> sender;
  private final Predicate<String> isIntendedHost;
  private @Nullable Arrival latest;

  Flow(Wires wires, Duration gap, Predicate<String> isIntendedHost, Consumer<Bytes> send) {
    this.isIntendedHost = isIntendedHost;
    subscription = wires.listen(this::observe);
    sender = wires.repeat(gap, () -> depart().ifPresent(send));
  }

  private synchronized Optional<Bytes> depart() {
    if (log.sent() == MAX_PACKETS) {
      return Optional.empty();
    }
    int number = log.depart(System.nanoTime());
    inFlight.put(number, new ArrayList<>());
    inFlight.remove(number - MAX_IN_FLIGHT);
    return Optional.of(new SequenceHeader(id, number).bytes());
  }

  private void observe(Observation observation) {
    ObservationCases.dispatch(
        observation,
        this::recordHop,
        lost -> {},
        dropped -> {},
        this::recordArrival,
        learnedMtu -> {},
        traced -> {},
        changed -> {});
  }

  private synchronized void recordHop(Observation.Crossed hop) {
    if (hop.purpose() != Purpose.FLOW) {
      return;
    }
    List<String> path = inFlight.get(numberOf(hop.frame()));
    if (path != null) {
      path.add(hop.to().name());
    }
  }

  private synchronized void recordArrival(Observation.Received received) {
    if (received.purpose() != Purpose.FLOW) {
      return;
    }
    String host = received.host();
    int number = numberOf(received.frame());
    List<String> path = inFlight.remove(number);
    if (!isIntendedHost.test(host)) {
      log.misdeliver(number, host);
      return;
    }
    log.arrive(number);
    if (path != null && !path.isEmpty() && (latest == null || number > latest.number())) {
      latest = new Arrival(number, host, ImmutableList.copyOf(path.subList(0, path.size() - 1)));
    }
  }

  /** The packet's number, or -1 for another flow's packet or an ICMP error. */
  private int numberOf(Bytes frame) {
    SequenceHeader header = SequenceHeader.in(FrameContents.of(frame).packet());
    return header != null && header.flow() == id ? header.number() : -1;
  }

  /** How many packets have left, which is also the number of the next one. */
  public synchronized int sent() {
    return log.sent();
  }

  /** The highest-numbered packet that has arrived. */
  public synchronized Optional<Arrival> latest() {
    return Optional.ofNullable(latest);
  }

  /** The packets from number {@code from} up to, but not including, {@code to}. */
  public synchronized Report report(int from, int to) {
    return log.report(from, to);
  }

  /** Stops sending. Packets that are on their way still count when they arrive. */
  public void stop() {
    sender.cancel(false);
  }

  @Override
  public void close() {
    stop();
    subscription.close();
  }
}
