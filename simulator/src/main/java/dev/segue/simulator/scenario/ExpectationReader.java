package dev.segue.simulator.scenario;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Position;
import dev.segue.mapping.yaml.Value;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Flow;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads {@code expect}. A claim about a flow or a state waits to come true, up to a limit. */
final class ExpectationReader {
  private static final Duration DEFAULT_WITHIN = Duration.ofSeconds(10);
  private static final List<String> KEYS =
      List.of(
          "delivered",
          "dropped",
          "at",
          "answered",
          "error",
          "mtu",
          "path",
          "via",
          "avoid",
          "flow",
          "longest-outage",
          "policy",
          "active",
          "lists",
          "link",
          "service",
          "state",
          "within");

  private enum UpOrDown {
    UP,
    DOWN
  }

  private final Scope scope;
  private final Map<String, Link> links = new TreeMap<>();

  ExpectationReader(Scope scope) {
    this.scope = scope;
    for (Link link : scope.network.links()) {
      List.of(link.name(), link.a().toString(), link.b().toString())
          .forEach(name -> links.put(name, link));
    }
  }

  Optional<Step> read(Value value) {
    Mapping map = value.mapping("an expectation", KEYS.toArray(String[]::new));
    if (!map.has("flow") && Stream.of("policy", "link", "service").anyMatch(map::has)) {
      scope.needsController(value, "no state is known");
    }
    Optional<Expectation> read;
    if (map.has("flow")) {
      only(map, "a flow", "flow", "delivered", "path", "via", "avoid", "longest-outage", "within");
      read = flow(map);
    } else if (map.has("policy")) {
      only(map, "a policy", "policy", "state", "active", "lists", "within");
      read = policy(map);
    } else if (map.has("link")) {
      only(map, "a link", "link", "state", "within");
      read = link(map);
    } else if (map.has("service")) {
      only(map, "a service", "service", "at", "state", "within");
      read = service(map);
    } else {
      map.forbid("it goes with 'flow'", "longest-outage");
      map.forbid("it goes with 'policy'", "active", "lists");
      map.forbid("it goes with 'flow', 'policy', 'link' or 'service'", "state", "within");
      read = PacketExpectation.read(value, map, scope);
    }
    return read.map(
        claim ->
            new Step(
                StepKind.EXPECT, "Expect that " + claim.text(), judging(value.position(), claim)));
  }

  private static Step.Action judging(Position position, Expectation claim) {
    return stage -> stage.judge(position, claim.text(), claim.check().judge(stage));
  }

  private static void only(Mapping map, String subject, String... keys) {
    map.forbid(
        "it says nothing about " + subject,
        KEYS.stream().filter(key -> !Arrays.asList(keys).contains(key)).toArray(String[]::new));
  }

  private static Duration within(Mapping map) {
    return map.get("within").duration(Duration.ZERO, Scope.LONGEST_WAIT).orElse(DEFAULT_WITHIN);
  }

  private Optional<Expectation> flow(Mapping map) {
    Optional<String> name = map.get("flow").lookup("running flow", scope.flows);
    Route route = Route.read(map, scope);
    Optional<String> host =
        map.get("delivered").lookup("host", scope.network.hosts()).map(each -> each.name());
    Optional<Duration> most = map.get("longest-outage").duration(Duration.ZERO, Scope.LONGEST_WAIT);
    Duration within = within(map);
    List<String> phrases = new ArrayList<>(route.phrases());
    if (host.isPresent() || phrases.isEmpty()) {
      phrases.add(host.map(to -> "arrives at " + to).orElse("arrives"));
    }
    most.ifPresent(
        limit ->
            phrases.add(
                limit.isZero()
                    ? "has lost nothing"
                    : "had no outage over " + DurationText.format(limit)));
    Predicate<Flow.Arrival> wanted =
        arrival -> route.allows(arrival.path()) && host.map(arrival.host()::equals).orElse(true);
    return name.map(
        flow ->
            new Expectation(
                "the flow '" + flow + "' " + Expectation.all(phrases),
                stage -> failure(stage.measure(flow, wanted, within), wanted, most)));
  }

  private static Optional<String> failure(
      Line.Measured measured, Predicate<Flow.Arrival> wanted, Optional<Duration> most) {
    Set<String> others = measured.report().misdelivered().keySet();
    if (!others.isEmpty()) {
      return Optional.of(
          "its packets reach " + String.join(" and ", others) + ", which they are not meant for");
    }
    if (measured.latest().isEmpty()) {
      return Optional.of("none of its packets arrives");
    }
    Flow.Arrival latest = measured.latest().get();
    if (!wanted.test(latest)) {
      return Optional.of("it takes " + String.join(" > ", latest.path()) + " to " + latest.host());
    }
    Flow.Report report = measured.report();
    return most.filter(limit -> report.longestOutage().compareTo(limit) > 0)
        .map(limit -> "its longest outage was " + report.longestOutage().toMillis() + " ms");
  }

  private Optional<Expectation> policy(Mapping map) {
    Optional<Policy> named = map.get("policy").lookup("policy", scope.network.policies());
    Optional<UpOrDown> state =
        (map.has("active") || map.has("lists") ? map.get("state") : map.require("state"))
            .keyword(UpOrDown.class);
    Duration within = within(map);
    if (named.isEmpty()) {
      return Optional.empty();
    }
    Policy policy = named.get();
    if (state.equals(Optional.of(UpOrDown.DOWN))) {
      map.forbid("a policy that is down has no active path", "active", "lists");
      return Optional.of(
          eventually(
              "the policy " + policy.name() + " is down",
              within,
              live -> mismatch(live, policy, PathChoice.INVALID::equals)));
    }
    Optional<CandidatePath> path =
        (map.has("lists") ? map.require("active") : map.get("active"))
            .lookup(
                "candidate path", Maps.uniqueIndex(policy.candidatePaths(), CandidatePath::name));
    Optional<ImmutableSet<String>> lists =
        path.filter(any -> map.has("lists")).map(of -> lists(map.get("lists"), of));
    Predicate<PathChoice> wanted =
        choice ->
            choice instanceof PathChoice.Active active
                && path.map(each -> each.name().equals(active.candidatePath())).orElse(true)
                && lists.map(active.lists()::equals).orElse(true);
    String text =
        "the policy "
            + policy.name()
            + path.map(each -> " is on " + each.name()).orElse(" is up")
            + lists.map(names -> " with " + String.join(" and ", names)).orElse("");
    return Optional.of(eventually(text, within, live -> mismatch(live, policy, wanted)));
  }

  private static ImmutableSet<String> lists(Value value, CandidatePath path) {
    Map<String, SegmentList> known = Maps.uniqueIndex(path.lists(), SegmentList::name);
    return value.nonEmptyList().stream()
        .flatMap(item -> item.lookup("segment list", known).stream())
        .map(SegmentList::name)
        .collect(ImmutableSet.toImmutableSet());
  }

  private static Optional<String> mismatch(
      LiveState live, Policy policy, Predicate<PathChoice> wanted) {
    PathChoice choice = live.choice(policy.name()).orElseGet(() -> PathChoice.best(policy));
    if (wanted.test(choice)) {
      return Optional.empty();
    }
    return Optional.of(
        choice instanceof PathChoice.Active active
            ? "it is on " + active.candidatePath() + " with " + String.join(" and ", active.lists())
            : "it is down");
  }

  private Optional<Expectation> link(Mapping map) {
    Optional<Link> link = map.get("link").lookup("link between nodes", links);
    Optional<UpOrDown> state = map.require("state").keyword(UpOrDown.class);
    Duration within = within(map);
    if (link.isEmpty() || state.isEmpty()) {
      return Optional.empty();
    }
    boolean up = state.get() == UpOrDown.UP;
    return Optional.of(
        eventually(
            "the link " + link.get().name() + " is seen to be " + Words.spelling(state.get()),
            within,
            live ->
                live.isUp(link.get()) == up
                    ? Optional.empty()
                    : Optional.of(up ? "it is down" : "it is up")));
  }

  private Optional<Expectation> service(Mapping map) {
    Optional<Scope.Instances> named = map.get("service").lookup("service", scope.services);
    Optional<String> node = map.get("at").lookup("node", scope.network.nodes()).map(n -> n.name());
    Optional<InstanceState> state = map.require("state").keyword(InstanceState.class);
    Duration within = within(map);
    if (named.isEmpty() || state.isEmpty()) {
      return Optional.empty();
    }
    List<Attachment> attachments =
        named.get().attachments().stream()
            .filter(each -> node.map(each.node()::equals).orElse(true))
            .toList();
    if (attachments.isEmpty()) {
      map.get("at").error(named.get() + " has no port on this node");
    }
    String text =
        "the service %s is %s%s"
            .formatted(
                named.get(), Words.spelling(state.get()), node.map(n -> " at " + n).orElse(""));
    return Optional.of(eventually(text, within, live -> others(live, attachments, state.get())));
  }

  private static Optional<String> others(
      LiveState live, List<Attachment> attachments, InstanceState wanted) {
    String others =
        attachments.stream()
            .filter(each -> live.instance(each) != wanted)
            .map(
                each ->
                    End.of(each)
                        + " is "
                        + Words.spelling(live.instance(each))
                        + " at "
                        + each.node())
            .collect(Collectors.joining(", "));
    return others.isEmpty() ? Optional.empty() : Optional.of(others);
  }

  private static Expectation eventually(
      String text, Duration within, Function<LiveState, Optional<String>> failure) {
    return new Expectation(
        text,
        stage ->
            stage.await(() -> failure.apply(stage.state()).isEmpty(), within)
                ? Optional.empty()
                : failure.apply(stage.state()));
  }
}
