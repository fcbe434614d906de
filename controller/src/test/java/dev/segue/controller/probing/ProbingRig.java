package dev.segue.controller.probing;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.protobuf.ByteString;
import dev.segue.controller.bfd.BfdEndpoint;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.link.LinkProbes;
import dev.segue.controller.policy.PolicySelection;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.controller.service.ServiceLiveness;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.routing.Reachability;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/**
 * A whole network on a fake clock and one thread: the real plan in the reference pipeline, with the
 * probing features at each node. Unless links are probed, routes change only when a test says so.
 */
public final class ProbingRig {
  private static final long DELAY = Duration.ofNanos(100_000).toNanos();

  /** A frame that left a port, whether or not its link worked. */
  public record Hop(long time, Port from, Bytes frame) {}

  public final List<Hop> hops = new ArrayList<>();
  public final List<Event> events = new ArrayList<>();

  /** Each table entry that was inserted or modified after the start. */
  public final List<Entity> written = new ArrayList<>();

  private final FakeScheduler scheduler = new FakeScheduler();
  private final Map<String, Site> sites = new LinkedHashMap<>();
  private final Map<Port, Consumer<Bytes>> machines = new HashMap<>();
  private final Set<String> failed = new HashSet<>();
  private final Map<List<String>, Marks> marks = new HashMap<>();
  private final BoundPolicies bindings =
      new BoundPolicies(
          () -> scheduler.at(now(), () -> everyFeature(Feature::dependenciesChanged)));
  private final boolean probesLinks;
  private Planner planner;
  private LiveState live = LiveState.HEALTHY;
  private boolean changed;
  private long seeds;

  public ProbingRig(Network network) {
    this(network, false);
  }

  /** A rig whose routes follow its link probes. */
  public static ProbingRig probingLinks(Network network) {
    return new ProbingRig(network, true);
  }

  private ProbingRig(Network network, boolean probesLinks) {
    this.probesLinks = probesLinks;
    planner = Planner.of(network);
    network.nodes().keySet().forEach(name -> sites.put(name, new Site(name)));
    restartController();
    written.clear();
  }

  public Network network() {
    return planner.network();
  }

  public LiveState state() {
    return live;
  }

  public long now() {
    return scheduler.now();
  }

  public ProbingRig run(long millis) {
    scheduler.run(
        Duration.ofMillis(millis),
        () -> {
          if (changed) {
            install();
          }
        });
    return this;
  }

  /** Stops the controller and the switches alike, as a collection in their one JVM does. */
  public void pause(long millis) {
    scheduler.skip(Duration.ofMillis(millis));
  }

  /** Holds a node's stream in both directions, with no sign that anything is wrong. */
  public void stall(String node, long millis) {
    site(node).stalledUntil = now() + Duration.ofMillis(millis).toNanos();
  }

  /** Makes every message on a node's stream take this long. */
  void slowDown(String node, long millis) {
    site(node).streamDelay = Duration.ofMillis(millis).toNanos();
  }

  public void disconnect(String node) {
    site(node).online = false;
    site(node).features.forEach(Feature::disconnected);
  }

  public void reconnect(String node) {
    site(node).online = true;
    site(node).features.forEach(feature -> feature.connected(List.of()));
    site(node).features.forEach(Feature::programmed);
  }

  /** Silently, at a port such as {@code B:2}. */
  public void fail(String port) {
    failed.add(port);
  }

  public void restore(String port) {
    failed.remove(port);
  }

  /** Tells routing about a link, as link probes would. */
  public void route(Port port, boolean up) {
    Link link = network().linkAt(port).orElseThrow();
    if (live.isUp(link) != up) {
      live = live.withLink(link, up);
      everyFeature(Feature::routesChanged);
      install();
    }
  }

  public void mark(String service, String instance, Marks value) {
    marks.put(List.of(service, instance), value);
    everyFeature(Feature::marksChanged);
    install();
  }

  public void learn(UnaryOperator<LiveState> change) {
    live = change.apply(live);
    install();
  }

  public void reload(Network next) {
    planner = Planner.of(next);
    live = live.retain(next);
    everyFeature(Feature::configure);
    install();
  }

  /** A new controller, which knows only what the switches hold. */
  public void restartController() {
    Map<String, Set<Entity>> found = new HashMap<>();
    sites.forEach((name, site) -> found.put(name, site.entries));
    live = LiveState.HEALTHY;
    sites.values().forEach(Site::newFeatures);
    everyFeature(Feature::configure);
    live = planner.restore(live, found);
    everyFeature(feature -> feature.connected(List.of()));
    install();
    everyFeature(Feature::programmed);
  }

  /** Gives the frames that leave a port to a host or a service. */
  public void attach(Port port, Consumer<Bytes> machine) {
    machines.put(port, machine);
  }

  public void inject(Port port, Bytes frame) {
    if (!failed.contains(port.toString())) {
      scheduler.at(
          now() + DELAY, () -> site(port.node()).device.receive(port.number(), frame.toArray()));
    }
  }

  public <T extends Record> List<T> rows(String node, Class<T> kind) {
    return site(node).features.stream()
        .flatMap(feature -> FakeContext.rows(feature, kind).stream())
        .toList();
  }

  public <T extends Record> T row(String node, Class<T> kind) {
    return Iterables.getOnlyElement(rows(node, kind));
  }

  public List<Event> events(Event.Kind kind, String node) {
    return events.stream().filter(each -> each.kind() == kind && each.node().equals(node)).toList();
  }

  public List<Hop> from(String port) {
    return hops.stream().filter(hop -> hop.from().toString().equals(port)).toList();
  }

  public boolean isConverged() {
    return sites.values().stream().flatMap(s -> s.features.stream()).allMatch(Feature::isConverged);
  }

  public OfflineSwitch device(String node) {
    return site(node).device;
  }

  /** Forgets the frames, events and writes so far. */
  public ProbingRig forget() {
    hops.clear();
    events.clear();
    written.clear();
    return this;
  }

  private Site site(String node) {
    return requireNonNull(sites.get(node));
  }

  private void everyFeature(Consumer<Feature> call) {
    sites.values().forEach(site -> site.features.forEach(call));
  }

  private void install() {
    changed = false;
    for (Site site : sites.values()) {
      Set<Entity> wanted = new HashSet<>(planner.entries(site.name, live));
      wanted.removeIf(entity -> !entity.hasTableEntry());
      site.entries.stream()
          .filter(entity -> !wanted.contains(entity))
          .forEach(entity -> site.device.remove(entity.getTableEntry()));
      for (Entity entity : wanted) {
        if (!site.entries.contains(entity)) {
          site.device.put(entity.getTableEntry());
          written.add(entity);
        }
      }
      site.entries = wanted;
    }
  }

  private final class Site {
    final String name;
    final OfflineSwitch device = new OfflineSwitch(this::transmit, this::punt, null);
    Set<Entity> entries = Set.of();
    List<Feature> features = List.of();
    int generation;
    boolean online = true;
    long stalledUntil;
    long streamDelay = DELAY;

    Site(String name) {
      this.name = name;
    }

    void newFeatures() {
      Context context = new Context(this, ++generation);
      Probing probing = new Probing(context, ++seeds);
      BfdEndpoint bfd = new BfdEndpoint(context, probing);
      features = new ArrayList<>(List.of(probing, bfd));
      features.add(new PolicySelection(context, bfd, bindings));
      features.add(new ServiceLiveness(context, probing));
      if (probesLinks) {
        features.add(new LinkProbes(context, probing, ProbingRig.this::route));
      }
    }

    void overStream(Runnable arrival) {
      scheduler.at(Math.max(now(), stalledUntil) + streamDelay, arrival);
    }

    private void transmit(int number, byte[] bytes, int offset, int length) {
      Port port = new Port(name, number);
      Bytes frame = Bytes.of(Arrays.copyOfRange(bytes, offset, offset + length));
      hops.add(new Hop(now(), port, frame));
      if (!failed.contains(port.toString())) {
        network().linkAt(port).ifPresent(link -> inject(link.other(port), frame));
        machines.getOrDefault(port, ignored -> {}).accept(frame);
      }
    }

    private void punt(PacketIn packet) {
      PacketInHeader header = PacketInHeader.of(packet);
      PuntReason reason = requireNonNull(PuntReason.of(header.reason()));
      Punt punt = new Punt(reason, header, Bytes.of(packet.getPayload().toByteArray()));
      overStream(
          () ->
              features.stream()
                  .filter(feature -> online && feature.punts().contains(reason))
                  .forEach(feature -> feature.packetIn(punt)));
    }
  }

  private final class Context extends FakeContext {
    private final Site site;
    private final int generation;

    Context(Site site, int generation) {
      super(planner.network(), site.name);
      this.site = site;
      this.generation = generation;
    }

    @Override
    public Network network() {
      return planner.network();
    }

    @Override
    public Node node() {
      return network().node(site.name);
    }

    @Override
    public long now() {
      return scheduler.now();
    }

    @Override
    public Timer timer(Runnable task) {
      return scheduler.timer(
          () -> {
            if (generation == site.generation) {
              task.run();
            }
          });
    }

    @Override
    public boolean send(Injection mode, int port, int vrf, Bytes frame) {
      PacketOutHeader header = new PacketOutHeader(mode.value(), port, vrf);
      if (site.online) {
        site.overStream(
            () -> site.device.packetOut(header.packet(ByteString.copyFrom(frame.toArray()))));
      }
      return site.online;
    }

    @Override
    public LiveState state() {
      return live;
    }

    @Override
    public void update(UnaryOperator<LiveState> change) {
      LiveState before = live;
      live = change.apply(live);
      changed = true;
      if (!live.servicesChangedSince(before).isEmpty()) {
        scheduler.at(now(), () -> everyFeature(Feature::dependenciesChanged));
      }
    }

    @Override
    public Reachability reachability() {
      return planner.reachability(live);
    }

    @Override
    public Marks marks(Attachment of) {
      return ProbingRig.this.marks.getOrDefault(List.of(of.service(), of.instance()), Marks.NONE);
    }

    @Override
    public void emit(Event event) {
      ProbingRig.this.events.add(event);
    }
  }
}
