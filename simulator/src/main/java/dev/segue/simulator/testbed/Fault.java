package dev.segue.simulator.testbed;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A part of a network that can fail. Faults made from different names of the same part are equal.
 *
 * @param name for a link between nodes, as in {@code B:2-C:1}
 * @param ends the link ends at which frames are lost during the fault
 * @param direction which of the frames at those ends are lost
 */
public record Fault(Kind kind, String name, ImmutableSet<End> ends, Direction direction) {
  /** A fault in both directions. */
  public Fault(Kind kind, String name, ImmutableSet<End> ends) {
    this(kind, name, ends, Direction.BOTH);
  }

  /** Which frames are lost: all, those that leave the failed part, or those that enter it. */
  public enum Direction {
    BOTH,
    FROM,
    TO
  }

  /** What fails. */
  public enum Kind {
    LINK,
    NODE,
    HOST,
    SERVICE,
    /** A shared-risk link group: all of its links at once. */
    SRLG
  }

  /**
   * The link at a port, or a link, risk group, node, host, service or {@code service/instance} by
   * its name.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static Fault named(Network network, String name) {
    return named(all(network), name);
  }

  /** As {@link #named(Network, String)}, among the result of {@link #all}. */
  public static Fault named(Map<String, Fault> all, String name) {
    Fault fault = all.get(name);
    if (fault == null) {
      String hint = Words.hint(name, all.keySet());
      throw new IllegalArgumentException(
          "there is no port in use, risk group, node, host or service named "
              + Words.quote(name)
              + hint);
    }
    return fault;
  }

  /** Everything that can fail, under each of its names. */
  public static Map<String, Fault> all(Network network) {
    Map<String, Fault> all = new TreeMap<>();
    for (Service service : network.services().values()) {
      service.instances().stream()
          .map(each -> ofInstances(service.name() + "/" + each.name(), each.attachments().stream()))
          .filter(fault -> !fault.name.equals(service.name() + "/" + service.name()))
          .forEach(fault -> all.put(fault.name, fault));
      all.put(service.name(), ofInstances(service.name(), service.attachments()));
    }
    for (Host host : network.hosts().values()) {
      all.put(host.name(), new Fault(Kind.HOST, host.name(), ImmutableSet.of(End.of(host.name()))));
    }
    for (String node : network.nodes().keySet()) {
      Stream<Port> ports = network.interfacesOf(node).stream().map(Interface::port);
      all.put(node, new Fault(Kind.NODE, node, ports.map(End::of).collect(toImmutableSet())));
      for (Interface each : network.interfacesOf(node)) {
        Fault link = linkAt(each);
        all.put(each.port().toString(), link);
        all.put(link.name, link);
        // A file may write a link's ends in either order.
        network.linkAt(each.port()).ifPresent(both -> all.put(both.b() + "-" + both.a(), link));
      }
    }
    SetMultimap<String, End> groups = LinkedHashMultimap.create();
    for (Link link : network.links()) {
      link.srlgs()
          .forEach(name -> groups.putAll(name, List.of(End.of(link.a()), End.of(link.b()))));
    }
    groups
        .asMap()
        .forEach(
            (name, ends) -> all.put(name, new Fault(Kind.SRLG, name, ImmutableSet.copyOf(ends))));
    return all;
  }

  /**
   * The loss of only the frames that leave, or that enter, a port, node, host or service.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static Fault oneWay(Map<String, Fault> all, Direction direction, String name) {
    checkArgument(direction != Direction.BOTH, "a one-way fault needs one direction");
    Fault whole = named(all, name);
    checkArgument(
        whole.kind != Kind.SRLG, "a risk group has no direction; name a port of one of its links");
    if (whole.kind != Kind.LINK || whole.ends.size() == 1) {
      return new Fault(whole.kind, whole.name, whole.ends, direction);
    }
    End near =
        whole.ends.stream()
            .filter(end -> end.toString().equals(name))
            .findAny()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "a link has no direction; name the port at one of its ends"));
    End far = Sets.difference(whole.ends, Set.of(near)).iterator().next();
    End from = direction == Direction.FROM ? near : far;
    End to = direction == Direction.FROM ? far : near;
    return new Fault(Kind.LINK, from + ">" + to, ImmutableSet.of(from), Direction.FROM);
  }

  private static Fault ofInstances(String name, Stream<Attachment> attachments) {
    return new Fault(Kind.SERVICE, name, attachments.map(End::of).collect(toImmutableSet()));
  }

  private static Fault linkAt(Interface at) {
    if (at.peer() instanceof Peer.OfLink far) {
      return new Fault(
          Kind.LINK, far.link().name(), ImmutableSet.of(End.of(at.port()), End.of(far.port())));
    }
    return new Fault(Kind.LINK, at.port().toString(), ImmutableSet.of(End.of(at.port())));
  }

  /** As in {@code link B:2-C:1}, or {@code way from B:2 to C:1}. */
  @Override
  public String toString() {
    return switch (direction) {
      case BOTH -> (kind == Kind.SRLG ? "risk group" : Words.spelling(kind)) + " " + name;
      case FROM -> "way from " + (kind == Kind.LINK ? name.replace(">", " to ") : name);
      case TO -> "way to " + name;
    };
  }
}
