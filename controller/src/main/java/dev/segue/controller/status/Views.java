package dev.segue.controller.status;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.core.Status;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.neighbours.NeighbourStatus;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.relay.MappingStatus;
import dev.segue.controller.relay.RelayStatus;
import dev.segue.controller.service.InstanceStatus;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Link;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each {@link View} as one or two lists of rows, with the time and what is not known. */
final class Views {
  record LinkRow(
      String name,
      List<String> ends,
      int metric,
      int mtu,
      String state,
      String reason,
      Instant since,
      List<String> faults) {
    static LinkRow of(LinkStatus status) {
      Link link = status.link();
      return new LinkRow(
          link.name(),
          List.of(link.a().toString(), link.b().toString()),
          link.metric(),
          link.mtu(),
          !status.known() ? UnknownNode.STATE : status.up() ? "up" : "down",
          status.reason(),
          status.since(),
          status.faults());
    }
  }

  record EventRow(
      Instant time,
      Event.Kind kind,
      String node,
      String subject,
      String state,
      String reason,
      @Nullable Double outageMillis) {
    static EventRow of(Event event) {
      Duration outage = event.outage();
      return new EventRow(
          event.time(),
          event.kind(),
          event.node(),
          event.subject(),
          event.state(),
          event.reason(),
          outage == null ? null : Math.round(outage.toNanos() / 1e5) / 10.0);
    }
  }

  private final Controller controller;

  Views(Controller controller) {
    this.controller = controller;
  }

  /** With {@code node}, only the rows about that node. */
  Map<String, Object> of(View view, Optional<String> node) throws InterruptedException {
    Set<String> nodes = controller.status().network().nodes().keySet();
    if (node.isPresent() && !nodes.contains(node.get())) {
      throw new HttpError(
          404, "there is no node named " + Words.quote(node.get()) + Words.hint(node.get(), nodes));
    }
    Predicate<String> wanted = name -> node.map(name::equals).orElse(true);
    Map<String, List<?>> lists =
        switch (view) {
          case SWITCHES ->
              ImmutableMap.of("switches", rows(SwitchStatus.class, SwitchStatus::node, wanted));
          case POLICIES ->
              ImmutableMap.of(
                  "policies",
                  states(
                      controller.status(PolicyStatus.class),
                      PolicyStatus.class,
                      PolicyStatus::headend,
                      row -> wanted.test(row.headend())));
          case BFD ->
              ImmutableMap.of(
                  "sessions",
                  states(
                      controller.status(SessionStatus.class),
                      SessionStatus.class,
                      SessionStatus::headend,
                      row -> wanted.test(row.headend())));
          case SERVICES ->
              ImmutableMap.of(
                  "services",
                  states(
                      controller.status(InstanceStatus.class),
                      InstanceStatus.class,
                      InstanceStatus::node,
                      row -> wanted.test(row.node())));
          case NEIGHBOURS ->
              ImmutableMap.of(
                  "neighbours", rows(NeighbourStatus.class, NeighbourStatus::node, wanted));
          case LINKS ->
              ImmutableMap.of(
                  "links",
                  controller.status(LinkStatus.class).all(LinkStatus.class).stream()
                      .filter(
                          s -> wanted.test(s.link().a().node()) || wanted.test(s.link().b().node()))
                      .map(LinkRow::of)
                      .toList());
          case RELAY ->
              ImmutableMap.of(
                  "relays", rows(RelayStatus.class, RelayStatus::node, wanted),
                  "mappings", rows(MappingStatus.class, MappingStatus::node, wanted));
          case COUNTERS -> {
            CounterReader.Reading<CounterReader.Count> read =
                CounterReader.counters(controller, wanted);
            yield ImmutableMap.of(
                "counters", read.rows().stream().filter(each -> each.count() != 0).toList(),
                "unread", read.unread());
          }
          case ENTRIES -> {
            CounterReader.Reading<CounterReader.Hits> read =
                CounterReader.entries(controller, wanted);
            yield ImmutableMap.of("entries", read.rows(), "unread", read.unread());
          }
          case EVENTS ->
              ImmutableMap.of(
                  "events",
                  controller.events().stream()
                      .filter(each -> wanted.test(each.node()))
                      .map(EventRow::of)
                      .toList());
        };
    return answer(lists, wanted);
  }

  /** The part of {@link View#SERVICES} about one service, or one of its instances. */
  Map<String, Object> instances(String service, @Nullable String instance) {
    Status status = controller.status(InstanceStatus.class);
    Predicate<InstanceStatus> wanted =
        each ->
            each.service().equals(service)
                && (instance == null || instance.equals(each.instance()));
    return answer(
        Map.of("services", states(status, InstanceStatus.class, InstanceStatus::node, wanted)),
        node ->
            status.unconfirmed(InstanceStatus.class).stream()
                .filter(wanted)
                .anyMatch(each -> each.node().equals(node)));
  }

  /** The rows in the order of their nodes, with those of which nothing is known marked so. */
  static <T extends Record> List<Object> states(
      Status status, Class<T> kind, Function<T, String> node, Predicate<T> wanted) {
    return Stream.concat(status.all(kind).stream(), status.unconfirmed(kind).stream())
        .filter(wanted)
        .sorted(Comparator.comparing(node))
        .map(row -> shown(status, node.apply(row), row))
        .toList();
  }

  static Object shown(Status status, String node, Record row) {
    return status.unknown().containsKey(node) ? UnknownNode.row(status, node, row) : row;
  }

  private <T extends Record> List<T> rows(
      Class<T> kind, Function<T, String> name, Predicate<String> wanted) {
    return controller.status(kind).all(kind).stream()
        .filter(row -> wanted.test(name.apply(row)))
        .toList();
  }

  private Map<String, Object> answer(Map<String, List<?>> lists, Predicate<String> wanted) {
    Status status = controller.status();
    return ImmutableMap.<String, Object>builder()
        .put("time", status.time())
        .putAll(lists)
        .put("standby", status.standsBy())
        .put("unknown", UnknownNode.in(status, wanted))
        .buildOrThrow();
  }
}
