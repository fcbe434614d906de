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

/**
 * Reads {@code expect} steps. One about a flow or a state waits until it holds, or until its {@code
 * within} time has passed.
 */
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

  private final ParseState parseState;
  private final Map<String, Link> links = new TreeMap<>();

  ExpectationReader(ParseState parseState) {
    this.parseState = parseState;
    for (Link link : parseState.network.links()) {
      List.of(link.name(), link.a().toString(), link.b().toString())
          .forEach(name -> links.put(name, link));
    }
  }

  Optional<ScenarioStep> read(Value value) {
    Mapping map = value.mapping("an expectation", KEYS.toArray(String[]::new));
    if (!map.has("flow") && Stream.of("policy", "link", "service").anyMatch(map::has)) {
      parseState.requireController(value, "no state is known");
    }
    Optional<Expectation> read;
    if (map.has("flow")) {
      allowOnly(
          map, "a flow", "flow", "delivered", "path", "via", "avoid", "longest-outage", "within");
      read = flow(map);
    } else if (map.has("policy")) {
      allowOnly(map, "a policy", "policy", "state", "active", "lists", "within");
      read = policy(map);
    } else if (map.has("link")) {
      allowOnly(map, "a link", "link", "state", "within");
      read = link(map);
    } else if (map.has("service")) {
      allowOnly(map, "a service", "service", "at", "state", "within");
      read = service(map);
    } else {
      map.forbid("it goes with 'flow'", "longest-outage");
      map.forbid("it goes with 'policy'", "active", "lists");
      map.forbid("it goes with 'flow', 'policy', 'link' or 'service'", "state", "within");
      read = PacketExpectation.read(value, map, parseState);
    }
    return read.map(
        expectation ->
            new ScenarioStep(
                StepKind.EXPECT,
                "Expect that " + expectation.text(),
                evaluating(value.position(), expectation)));
  }

  private static ScenarioStep.Action evaluating(Position position, Expectation expectation) {
    return context ->
        context.recordResult(position, expectation.text(), expectation.check().evaluate(context));
  }

  private static void allowOnly(Mapping map, String subject, String... keys) {
    map.forbid(
        "it says nothing about " + subject,
        KEYS.stream().filter(key -> !Arrays.asList(keys).contains(key)).toArray(String[]::new));
  }

  private static Duration within(Mapping map) {
    return map.get("within").duration(Duration.ZERO, ParseState.MAX_WAIT).orElse(DEFAULT_WITHIN);
  }

  private Optional<Expectation> flow(Mapping map) {
    Optional<String> name = map.get("flow").lookup("running flow", parseState.flows);
    PathExpectation expectedPath = PathExpectation.read(map, parseState);
    Optional<String> host =
        map.get("delivered").lookup("host", parseState.network.hosts()).map(each -> each.name());
    Optional<Duration> maxOutage =
        map.get("longest-outage").duration(Duration.ZERO, ParseState.MAX_WAIT);
    Duration within = within(map);
    List<String> phrases = new ArrayList<>(expectedPath.phrases());
    if (host.isPresent() || phrases.isEmpty()) {
      phrases.add(host.map(to -> "arrives at " + to).orElse("arrives"));
    }
    maxOutage.ifPresent(
        limit ->
            phrases.add(
                limit.isZero()
                    ? "has lost nothing"
                    : "had no outage over " + DurationText.format(limit)));
    Predicate<Flow.Arrival> wanted =
        arrival ->
            expectedPath.allows(arrival.path()) && host.map(arrival.host()::equals).orElse(true);
    return name.map(
        flow ->
            new Expectation(
                "the flow '" + flow + "' " + Expectation.join(phrases),
                context -> failure(context.measure(flow, wanted, within), wanted, maxOutage)));
  }

  private static Optional<String> failure(
      Line.Measured measured, Predicate<Flow.Arrival> wanted, Optional<Duration> maxOutage) {
    Set<String> wrongHosts = measured.report().misdelivered().keySet();
    if (!wrongHosts.isEmpty()) {
      return Optional.of(
          "its packets reach "
              + String.join(" and ", wrongHosts)
              + ", which they are not meant for");
    }
    if (measured.latest().isEmpty()) {
      return Optional.of("none of its packets arrives");
    }
    Flow.Arrival latest = measured.latest().get();
    if (!wanted.test(latest)) {
      return Optional.of("it takes " + String.join(" > ", latest.path()) + " to " + latest.host());
    }
    Flow.Report report = measured.report();
    return maxOutage
        .filter(limit -> report.longestOutage().compareTo(limit) > 0)
        .map(limit -> "its longest outage was " + report.longestOutage().toMillis() + " ms");
  }

  private Optional<Expectation> policy(Mapping map) {
    Optional<Policy> named = map.get("policy").lookup("policy", parseState.network.policies());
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
    Optional<ParseState.Instances> named =
        map.get("service").lookup("service", parseState.services);
    Optional<String> node =
        map.get("at").lookup("node", parseState.network.nodes()).map(n -> n.name());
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
    return Optional.of(
        eventually(text, within, live -> mismatches(live, attachments, state.get())));
  }

  private static Optional<String> mismatches(
      LiveState live, List<Attachment> attachments, InstanceState wanted) {
    String mismatches =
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
    return mismatches.isEmpty() ? Optional.empty() : Optional.of(mismatches);
  }

  private static Expectation eventually(
      String text, Duration within, Function<LiveState, Optional<String>> failure) {
    return new Expectation(
        text,
        context ->
            context.await(() -> failure.apply(context.state()).isEmpty(), within)
                ? Optional.empty()
                : failure.apply(context.state()));
  }
}
