package dev.segue.mapping.live;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.packets.address.MacAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the controller has found out, which with the network decides every entry. It is immutable,
 * and refers to things by name, so it outlives a reload.
 */
public final class LiveState {
  /** Everything is up, no policy has a choice yet, and no address has been learned. */
  public static final LiveState HEALTHY =
      new LiveState(Outages.NONE, ShardedMap.empty(), ShardedMap.empty(), ShardedMap.empty());

  private record Instance(String service, String name, String node) {
    static Instance of(Attachment attachment) {
      return new Instance(attachment.service(), attachment.instance(), attachment.node());
    }
  }

  private record Standing(InstanceState state, Marks marks) {
    static final Standing SOUND = new Standing(InstanceState.UP, Marks.NONE);
  }

  private record Neighbour(Port port, int vlan) {}

  private final Outages outages;
  private final ShardedMap<Instance, Standing> instances;
  private final ShardedMap<String, PathChoice> choices;
  private final ShardedMap<Neighbour, MacAddress> neighbours;

  private LiveState(
      Outages outages,
      ShardedMap<Instance, Standing> instances,
      ShardedMap<String, PathChoice> choices,
      ShardedMap<Neighbour, MacAddress> neighbours) {
    this.outages = outages;
    this.instances = instances;
    this.choices = choices;
    this.neighbours = neighbours;
  }

  public Outages outages() {
    return outages;
  }

  /** False also when one of its nodes is down. */
  public boolean isUp(Link link) {
    return outages.carries(link);
  }

  public boolean isUp(String node) {
    return !outages.nodes().contains(node);
  }

  /** The state of an instance, as the attachment's forwarder sees it. */
  public InstanceState instance(Attachment attachment) {
    return standing(attachment).state();
  }

  /** The marks that the forwarder keeps for a later controller. They steer no packet themselves. */
  public Marks marks(Attachment attachment) {
    return standing(attachment).marks();
  }

  /** A policy with no choice is planned with {@link PathChoice#best}. */
  public Optional<PathChoice> choice(String policy) {
    return choices.get(policy);
  }

  /** The address learned for the host or service on a port; {@code vlan} is 0 for none. */
  public Optional<MacAddress> neighbour(Port port, int vlan) {
    return neighbours.get(new Neighbour(port, vlan));
  }

  public LiveState withLink(Link link, boolean up) {
    Outages next = new Outages(with(outages.links(), link.name(), !up), outages.nodes());
    return new LiveState(next, instances, choices, neighbours);
  }

  public LiveState withNode(String node, boolean up) {
    Outages next = new Outages(outages.links(), with(outages.nodes(), node, !up));
    return new LiveState(next, instances, choices, neighbours);
  }

  public LiveState withInstance(Attachment attachment, InstanceState state) {
    return withInstance(attachment, state, marks(attachment));
  }

  public LiveState withInstance(Attachment attachment, InstanceState state, Marks marks) {
    Standing next = new Standing(state, marks);
    return next.equals(standing(attachment))
        ? this
        : new LiveState(
            outages, instances.with(Instance.of(attachment), next), choices, neighbours);
  }

  public LiveState withChoice(String policy, PathChoice choice) {
    return new LiveState(outages, instances, choices.with(policy, choice), neighbours);
  }

  public LiveState withNeighbour(Port port, int vlan, MacAddress mac) {
    return new LiveState(
        outages, instances, choices, neighbours.with(new Neighbour(port, vlan), mac));
  }

  /** The healthy state, with the addresses that this one has learned. */
  public LiveState withoutFaults() {
    return new LiveState(HEALTHY.outages, HEALTHY.instances, HEALTHY.choices, neighbours);
  }

  /** This state without what it says of things that the network does not have. */
  public LiveState retain(Network network) {
    Set<String> links = network.links().stream().map(Link::name).collect(toImmutableSet());
    Set<Instance> attached =
        network.services().values().stream()
            .flatMap(Service::attachments)
            .map(Instance::of)
            .collect(toImmutableSet());
    return new LiveState(
        new Outages(
            Sets.intersection(outages.links(), links).immutableCopy(),
            Sets.intersection(outages.nodes(), network.nodes().keySet()).immutableCopy()),
        instances.retain(attached::contains),
        choices.retain(network.policies()::containsKey),
        neighbours.retain(neighbour -> network.interfaceAt(neighbour.port()).isPresent()));
  }

  /** The policies whose choice differs between the two states. */
  public ImmutableSet<String> policiesChangedSince(LiveState before) {
    return choices.differences(before.choices);
  }

  /** The services with an instance whose state or marks differ between the two. */
  public ImmutableSet<String> servicesChangedSince(LiveState before) {
    return instances.differences(before.instances).stream()
        .map(Instance::service)
        .collect(toImmutableSet());
  }

  /** The ports with a neighbour whose address differs between the two states. */
  public ImmutableSet<Port> portsChangedSince(LiveState before) {
    return neighbours.differences(before.neighbours).stream()
        .map(Neighbour::port)
        .collect(toImmutableSet());
  }

  private Standing standing(Attachment attachment) {
    return instances.get(Instance.of(attachment)).orElse(Standing.SOUND);
  }

  private static <T> ImmutableSet<T> with(ImmutableSet<T> set, T element, boolean present) {
    if (set.contains(element) == present) {
      return set;
    }
    return Sets.symmetricDifference(set, Set.of(element)).immutableCopy();
  }

  private List<Object> parts() {
    return List.of(outages, instances, choices, neighbours);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LiveState state && parts().equals(state.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  @Override
  public String toString() {
    return "LiveState" + parts();
  }
}
