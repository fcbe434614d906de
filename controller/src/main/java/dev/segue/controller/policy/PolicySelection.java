package dev.segue.controller.policy;

import dev.segue.controller.bfd.BfdEndpoint;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Policy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Chooses what carries the traffic of each policy of one headend. */
public final class PolicySelection implements Feature {
  private final SwitchContext context;
  private final BfdEndpoint bfd;
  private final BoundPolicies bindings;
  private Map<String, PolicyTracker> trackers = new LinkedHashMap<>();

  /** Until the switch has been read, any choice might move traffic that it carries. */
  private boolean adopted;

  private boolean connected;

  public PolicySelection(SwitchContext context, BfdEndpoint bfd) {
    this(context, bfd, new BoundPolicies(() -> {}));
  }

  /** For one of several headends, which share {@code bindings}. */
  public PolicySelection(SwitchContext context, BfdEndpoint bfd, BoundPolicies bindings) {
    this.bindings = bindings;
    this.context = context;
    this.bfd = bfd;
  }

  @Override
  public void configure() {
    Map<String, PolicyTracker> before = trackers;
    trackers = new LinkedHashMap<>();
    for (Policy policy : context.network().policiesOf(context.node().name())) {
      PolicyTracker tracker = before.remove(policy.name());
      if (tracker != null) {
        tracker.configure(policy);
      } else {
        tracker = new PolicyTracker(context, bfd, bindings, policy);
        if (adopted) {
          tracker.start(context.state().choice(policy.name()).orElse(PathChoice.INVALID));
          tracker.setConnected(connected);
        }
      }
      trackers.put(policy.name(), tracker);
    }
    before.values().forEach(PolicyTracker::close);
  }

  @Override
  public void connected(List<Entity> found) {
    if (!adopted) {
      adopted = true;
      trackers.forEach(
          (name, tracker) ->
              tracker.start(context.state().choice(name).orElse(PathChoice.INVALID)));
    }
    setConnected(true);
  }

  @Override
  public void disconnected() {
    setConnected(false);
  }

  private void setConnected(boolean now) {
    connected = now;
    trackers.values().forEach(tracker -> tracker.setConnected(now));
  }

  @Override
  public void routesChanged() {
    trackers.values().forEach(PolicyTracker::review);
  }

  @Override
  public void dependenciesChanged() {
    trackers.values().forEach(PolicyTracker::review);
  }

  @Override
  public boolean isConverged() {
    return trackers.values().stream().allMatch(PolicyTracker::isConverged);
  }

  @Override
  public void report(Reports reports) {
    reports.add(PolicyStatus.class, () -> trackers.values().stream().map(PolicyTracker::status));
    reports.add(
        SessionStatus.class, () -> trackers.values().stream().flatMap(PolicyTracker::sessions));
  }
}
