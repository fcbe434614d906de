package dev.segue.controller.service;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.probing.Probing;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Service;
import dev.segue.packets.wire.IpPacket;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Watches the service instances that one forwarder is attached to. */
public final class ServiceLiveness implements Feature {
  private record Key(String service, String instance) {}

  private final SwitchContext context;
  private final Probing probing;
  private final Map<Integer, ServiceProbe> probes = new HashMap<>();
  private Map<Key, InstanceTracker> trackers = new LinkedHashMap<>();
  private boolean adopted;

  public ServiceLiveness(SwitchContext context, Probing probing) {
    this.context = context;
    this.probing = probing;
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.SERVICE_PROBE);
  }

  @Override
  public void configure() {
    Map<Key, InstanceTracker> before = trackers;
    trackers = new LinkedHashMap<>();
    for (Service service : context.network().services().values()) {
      for (Attachment attachment : service.attachmentsAt(context.node().name())) {
        Key key = new Key(service.name(), attachment.instance());
        InstanceTracker kept = before.remove(key);
        InstanceTracker tracker = kept != null ? kept : new InstanceTracker(context, attachment);
        trackers.put(key, tracker);
        tracker.configure(attachment, probeFor(tracker, service, attachment));
        if (kept == null && adopted) {
          tracker.start();
        }
      }
    }
    for (InstanceTracker removed : before.values()) {
      removed.probe().ifPresent(this::close);
      removed.close();
    }
  }

  @Override
  public void connected(List<Entity> found) {
    if (!adopted) {
      adopted = true;
      trackers.values().forEach(InstanceTracker::start);
    }
  }

  @Override
  public void marksChanged() {
    trackers.values().forEach(InstanceTracker::update);
  }

  @Override
  public void packetIn(Punt punt) {
    IpPacket packet = IpPacket.parse(punt.frame().skip(punt.header().offset()));
    OptionalInt discriminator = ProbeForm.discriminatorOf(packet);
    ServiceProbe probe = discriminator.isPresent() ? probes.get(discriminator.getAsInt()) : null;
    if (probe != null) {
      probe.receive(packet, punt.header().port());
    }
  }

  @Override
  public boolean isConverged() {
    return trackers.values().stream().allMatch(InstanceTracker::isConverged);
  }

  @Override
  public void report(Reports reports) {
    reports.add(
        InstanceStatus.class, () -> trackers.values().stream().map(InstanceTracker::status));
  }

  private @Nullable ServiceProbe probeFor(
      InstanceTracker tracker, Service service, Attachment attachment) {
    if (service.probe() == Service.Probe.NONE) {
      tracker.probe().ifPresent(this::close);
      return null;
    }
    ProbeForm form = ProbeForm.of(context.network(), attachment);
    ServiceProbe probe = tracker.probe().orElse(null);
    if (probe != null) {
      probe.configure(form, service.liveness());
      return probe;
    }
    int discriminator = probing.newDiscriminator(probes.keySet());
    probe = new ServiceProbe(context, form, service.liveness(), discriminator, tracker::update);
    probes.put(discriminator, probe);
    probing.add(probe);
    return probe;
  }

  private void close(ServiceProbe probe) {
    probes.remove(probe.discriminator());
    probing.remove(probe);
  }
}
