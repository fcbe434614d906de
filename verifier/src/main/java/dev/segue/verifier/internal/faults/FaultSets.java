package dev.segue.verifier.internal.faults;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lists the scenarios of a run: the healthy network, then single faults, then pairs. */
public final class FaultSets {
  public static final int MAX_SCENARIOS = 50_000;

  private final Network network;
  private final Map<String, Fault> all;

  /**
   * @param linkNames how to name the links between nodes
   */
  public FaultSets(Network network, Function<Link, String> linkNames) {
    this.network = network;
    Map<String, String> written = new HashMap<>();
    network.links().forEach(link -> written.put(link.name(), linkNames.apply(link)));
    all =
        Maps.transformValues(
            Fault.all(network),
            fault ->
                new Fault(
                    fault.kind(), written.getOrDefault(fault.name(), fault.name()), fault.ends()));
  }

  /**
   * The healthy network, and each part of these kinds.
   *
   * @param failures how many parts may fail together: 1 or 2
   * @throws TooLargeException past {@link #MAX_SCENARIOS}
   */
  public List<FaultSet> each(Set<FaultClass> classes, int failures) {
    List<Fault> parts =
        Stream.of(FaultClass.values())
            .filter(classes::contains)
            .flatMap(this::namesOf)
            .map(name -> Fault.named(all, name))
            .toList();
    long singles = parts.size();
    long count = 1 + singles + (failures == 1 ? 0 : singles * (singles - 1) / 2);
    if (count > MAX_SCENARIOS) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "that is %,d scenarios, and the limit is %,d; narrow the run with --only links,"
                  + " nodes, services or srlgs, %sor name one scenario with --fail",
              count,
              MAX_SCENARIOS,
              failures == 1 ? "" : "leave out --failures 2, "));
    }
    List<FaultSet> sets = new ArrayList<>(List.of(FaultSet.HEALTHY));
    parts.forEach(part -> sets.add(FaultSet.of(part)));
    for (int i = 0; failures > 1 && i < parts.size(); i++) {
      for (Fault second : parts.subList(i + 1, parts.size())) {
        sets.add(FaultSet.of(parts.get(i), second));
      }
    }
    return sets;
  }

  /**
   * The healthy network, and one scenario in which all of these fail.
   *
   * @throws IllegalArgumentException for an unknown name, with a message fit for a user
   */
  public List<FaultSet> together(List<String> names) {
    return List.of(
        FaultSet.HEALTHY,
        new FaultSet(
            names.stream()
                .map(name -> Fault.named(all, name))
                .distinct()
                .collect(toImmutableList())));
  }

  /** Everything that can fail, whether or not a run tries it. */
  public List<Fault> parts() {
    return all.values().stream().distinct().toList();
  }

  private Stream<String> namesOf(FaultClass kind) {
    return switch (kind) {
      case LINKS -> Stream.concat(network.links().stream().map(Link::name), serviceLinks());
      case NODES -> network.nodes().keySet().stream();
      case SERVICES ->
          Stream.concat(
              attachments().map(each -> End.of(each).name()).distinct(),
              network.hosts().values().stream()
                  .filter(host -> !host.sids().isEmpty())
                  .map(Host::name));
      case SRLGS ->
          all.values().stream()
              .filter(each -> each.kind() == Fault.Kind.SRLG)
              .map(Fault::name)
              .distinct();
    };
  }

  /** The ports of an instance that has several forwarders, and the ports that instances share. */
  private Stream<String> serviceLinks() {
    Multiset<End> forwarders = HashMultiset.create();
    Multiset<Port> users = HashMultiset.create();
    attachments()
        .forEach(
            each -> {
              forwarders.add(End.of(each));
              users.addAll(ImmutableSet.of(each.out(), each.in()));
            });
    return attachments()
        .flatMap(
            each ->
                Stream.of(each.out(), each.in())
                    .filter(
                        port ->
                            users.count(port) > 1
                                || (port.equals(each.out()) && forwarders.count(End.of(each)) > 1)))
        .distinct()
        .map(Port::toString);
  }

  private Stream<Attachment> attachments() {
    return network.services().values().stream().flatMap(Service::attachments);
  }
}
