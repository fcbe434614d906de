package dev.segue.controller.status;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.neighbours.NeighbourStatus;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.relay.MappingStatus;
import dev.segue.controller.relay.RelayStatus;
import dev.segue.controller.service.InstanceStatus;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.yaml.Suggestions;
import dev.segue.mapping.yaml.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Each {@link View} as the time and one or two lists of rows. */
final class Views {
  record LinkRow(
      String name,
      List<String> ends,
      int metric,
      int mtu,
      String state,
      String reason,
      Instant since) {
    static LinkRow of(LinkStatus status) {
      Link link = status.link();
      return new LinkRow(
          link.name(),
          List.of(link.a().toString(), link.b().toString()),
          link.metric(),
          link.mtu(),
          status.up() ? "up" : "down",
          status.reason(),
          status.since());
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
      throw new Refusal(
          404,
          "there is no node named "
              + Value.quote(node.get())
              + Suggestions.hint(node.get(), nodes));
    }
    Predicate<String> wanted = name -> node.map(name::equals).orElse(true);
    return switch (view) {
      case SWITCHES -> timed("switches", rows(SwitchStatus.class, SwitchStatus::node, wanted));
      case POLICIES -> timed("policies", rows(PolicyStatus.class, PolicyStatus::headend, wanted));
      case BFD -> timed("sessions", rows(SessionStatus.class, SessionStatus::headend, wanted));
      case SERVICES -> timed("services", rows(InstanceStatus.class, InstanceStatus::node, wanted));
      case NEIGHBOURS ->
          timed("neighbours", rows(NeighbourStatus.class, NeighbourStatus::node, wanted));
      case LINKS ->
          timed(
              "links",
              controller.status(LinkStatus.class).all(LinkStatus.class).stream()
                  .filter(s -> wanted.test(s.link().a().node()) || wanted.test(s.link().b().node()))
                  .map(LinkRow::of)
                  .toList());
      case RELAY ->
          timed(
              "relays", rows(RelayStatus.class, RelayStatus::node, wanted),
              "mappings", rows(MappingStatus.class, MappingStatus::node, wanted));
      case COUNTERS -> {
        Counts.Reading<Counts.Count> read = Counts.counters(controller, wanted);
        yield timed(
            "counters", read.rows().stream().filter(each -> each.count() != 0).toList(),
            "unread", read.unread());
      }
      case ENTRIES -> {
        Counts.Reading<Counts.Hits> read = Counts.entries(controller, wanted);
        yield timed("entries", read.rows(), "unread", read.unread());
      }
      case EVENTS ->
          timed(
              "events",
              controller.events().stream()
                  .filter(each -> wanted.test(each.node()))
                  .map(EventRow::of)
                  .toList());
    };
  }

  /** The part of {@link View#SERVICES} about one service, or one of its instances. */
  Map<String, Object> instances(String service, @Nullable String instance) {
    return timed(
        "services",
        rows(InstanceStatus.class, InstanceStatus::service, service::equals).stream()
            .filter(each -> instance == null || instance.equals(each.instance()))
            .toList());
  }

  private <T extends Record> List<T> rows(
      Class<T> kind, Function<T, String> name, Predicate<String> wanted) {
    return controller.status(kind).all(kind).stream()
        .filter(row -> wanted.test(name.apply(row)))
        .toList();
  }

  private static Map<String, Object> timed(String name, List<?> rows) {
    return ImmutableMap.of("time", Instant.now(), name, rows);
  }

  private static Map<String, Object> timed(String name, List<?> rows, String other, List<?> more) {
    return ImmutableMap.of("time", Instant.now(), name, rows, other, more);
  }
}
