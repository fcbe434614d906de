package dev.segue.controller.status;

import dev.segue.controller.core.Controller;
import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.core.Status;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.relay.RelayStatus;
import dev.segue.controller.service.InstanceStatus;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.InstanceState;
import dev.segue.packets.wire.BfdControl;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The controller's state in Prometheus's text format, worked out at each scrape. */
final class Metrics {
  private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();
  private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();

  private Metrics() {}

  static HttpReply of(Controller controller) throws IOException, InterruptedException {
    Status status = Overview.statusOf(controller);
    Metrics metrics = new Metrics();
    status.all(SwitchStatus.class).forEach(metrics::add);
    status.all(LinkStatus.class).forEach(metrics::add);
    status.all(PolicyStatus.class).forEach(metrics::add);
    status.all(SessionStatus.class).forEach(metrics::add);
    status.all(InstanceStatus.class).forEach(metrics::add);
    status.all(RelayStatus.class).forEach(metrics::add);
    CounterReader.counters(controller, node -> true).rows().forEach(metrics::add);
    metrics.addOutages(controller.events());
    return metrics.reply();
  }

  private void add(SwitchStatus status) {
    for (SwitchStatus.State state : SwitchStatus.State.values()) {
      Labels labels = Labels.of("node", status.node(), "state", Words.spelling(state));
      flag("switch_state", "1 for the switch's state", labels, status.state() == state);
    }
  }

  private void add(LinkStatus status) {
    if (status.known()) {
      flag(
          "link_up",
          "1 if routes may use it",
          Labels.of("link", status.link().name()),
          status.up());
    }
  }

  private void add(PolicyStatus status) {
    Labels labels = Labels.of("headend", status.headend(), "policy", status.name());
    flag("policy_valid", "1 if it has a path", labels, status.state() == PolicyStatus.State.ACTIVE);
    count(
        "policy_failovers",
        "Failures that moved or stopped its traffic",
        labels,
        status.failovers());
    for (PolicyStatus.Path path : status.paths()) {
      flag(
          "path_active",
          "1 for the candidate path in use",
          labels.add("path", path.name()),
          path.state() == PolicyStatus.State.ACTIVE);
    }
  }

  private void add(SessionStatus status) {
    Labels labels =
        Labels.of("headend", status.headend(), "policy", status.policy())
            .add("path", status.path())
            .add("list", status.list());
    flag("bfd_up", "1 if the session is Up", labels, status.state() == BfdControl.State.UP);
    count("bfd_sent", "Probes sent", labels, status.sent());
    count("bfd_received", "Answers received", labels, status.received());
    count("bfd_failures", "Changes from Up to Down", labels, status.failures());
  }

  private void add(InstanceStatus status) {
    Labels labels =
        Labels.of(
            "node", status.node(), "service", status.service(), "instance_name", status.instance());
    for (InstanceState state : InstanceState.values()) {
      flag(
          "service_state",
          "1 for the instance's state, as this forwarder sees it",
          labels.add("state", Words.spelling(state)),
          status.state() == state);
    }
    flag("service_drained", "1 if an operator has drained it", labels, status.drained());
    count("service_failures", "Times that it was found down", labels, status.failures());
  }

  private void add(RelayStatus status) {
    Labels labels = Labels.of("node", status.node(), "sid", status.sid());
    gauge("relay_mappings", "Live mappings", labels, status.mappings());
    gauge("relay_max_mappings", "The most that it may have", labels, status.maxMappings());
    String freed = "Mappings freed";
    count("relay_freed", freed, labels.add("reason", "expired"), status.expired());
    count("relay_freed", freed, labels.add("reason", "replaced"), status.replaced());
    count("relay_refused", "Packets of new sources that got no mapping", labels, status.refused());
    Map.of(
            "relayed", status.relayed(),
            "rate-limited", status.rateLimited(),
            "discarded", status.discarded())
        .forEach(
            (outcome, count) ->
                count(
                    "relay_messages",
                    "Messages by outcome",
                    labels.add("outcome", outcome),
                    count));
  }

  private void add(CounterReader.Count count) {
    Labels node = Labels.of("node", count.node());
    String kind = Words.spelling(count.kind()).replace('-', '_');
    String name = count.name().replace('-', '_');
    switch (count.kind()) {
      case DROPS, PUNTS, FALLBACKS ->
          count(
              "switch_" + kind,
              "The switch's " + kind,
              node.add("reason", count.name()),
              count.count());
      case BFD_DISCARDED ->
          count(kind, "BFD packets refused", node.add("reason", count.name()), count.count());
      case ICMP, BFD_REFLECTED, SESSION ->
          count(kind + "_" + name, "As in segue show counters", node, count.count());
    }
  }

  private void addOutages(Iterable<Event> events) {
    Map<Labels, Duration> latest = new HashMap<>();
    for (Event event : events) {
      Duration outage = event.outage();
      if (outage != null) {
        latest.put(
            Labels.of(
                "node",
                event.node(),
                "kind",
                Words.spelling(event.kind()),
                "name",
                event.subject()),
            outage);
      }
    }
    latest.forEach(
        (labels, outage) ->
            gauge(
                "last_outage_seconds",
                "From the last answer to the latest failover",
                labels,
                outage.toNanos() / 1e9));
  }

  private void flag(String name, String help, Labels labels, boolean value) {
    gauge(name, help, labels, value ? 1 : 0);
  }

  private void gauge(String name, String help, Labels labels, double value) {
    gauges
        .computeIfAbsent(name, key -> GaugeSnapshot.builder().name("segue_" + name).help(help))
        .dataPoint(
            GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
  }

  private void count(String name, String help, Labels labels, long value) {
    counters
        .computeIfAbsent(name, key -> CounterSnapshot.builder().name("segue_" + name).help(help))
        .dataPoint(
            CounterSnapshot.CounterDataPointSnapshot.builder()
                .labels(labels)
                .value((double) value)
                .build());
  }

  private HttpReply reply() throws IOException {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    gauges.values().forEach(each -> all.metricSnapshot(each.build()));
    counters.values().forEach(each -> all.metricSnapshot(each.build()));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, all.build());
    return new HttpReply(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
  }
}
