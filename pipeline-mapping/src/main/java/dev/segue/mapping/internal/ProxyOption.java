package dev.segue.mapping.internal;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Reachability;
import dev.segue.packets.address.Ip6Address;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An instance or a backup that a proxy can use. Each has two bits in {@code service_state}. */
public sealed interface ProxyOption {
  InstanceState state(LiveState live, Reachability reachability);

  <R> R match(Function<Instance, R> instance, Function<Backup, R> backup);

  /** An instance on this forwarder. */
  record Instance(Attachment attachment) implements ProxyOption {
    @Override
    public InstanceState state(LiveState live, Reachability reachability) {
      return live.instance(attachment);
    }

    @Override
    public <R> R match(Function<Instance, R> instance, Function<Backup, R> backup) {
      return instance.apply(this);
    }
  }

  /**
   * A backup SID. It does not name the SID, so that the many SIDs of a service share one option.
   *
   * @param sites what the SID can do on each of its nodes
   */
  record Backup(
      String from, ImmutableList<Ip6Address> via, Destination to, ImmutableMap<String, Site> sites)
      implements ProxyOption {
    @Override
    public InstanceState state(LiveState live, Reachability reachability) {
      // Where several owners are equally near, a flow may meet any of them.
      return reachability.arrivals(from, via, to).stream()
          .map(owner -> requireNonNull(sites.get(owner)).state(live))
          .max(Comparator.naturalOrder())
          .orElse(InstanceState.DOWN);
    }

    @Override
    public <R> R match(Function<Instance, R> instance, Function<Backup, R> backup) {
      return backup.apply(this);
    }

    Backup keeping(Predicate<Attachment> instances) {
      return new Backup(
          from,
          via,
          to,
          ImmutableMap.copyOf(
              Maps.transformValues(
                  sites,
                  site ->
                      new Site(
                          site.instances().stream().filter(instances).collect(toImmutableSet()),
                          site.bypasses()))));
    }
  }

  /** The instances that a backup would use for this traffic, and whether it can bypass them. */
  record Site(ImmutableSet<Attachment> instances, boolean bypasses) {
    InstanceState state(LiveState live) {
      // A backup that can only bypass is a last resort: any other that can serve is better.
      InstanceState floor = bypasses ? InstanceState.RESTORING : InstanceState.DOWN;
      return Stream.concat(Stream.of(floor), instances.stream().map(live::instance))
          .min(Comparator.naturalOrder())
          .orElseThrow();
    }
  }
}
