package dev.segue.mapping.file;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Position;
import dev.segue.mapping.yaml.Value;
import dev.segue.mapping.yaml.YamlDocument;
import dev.segue.packets.address.Ip6Address;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** What the file has named so far, and the readers of references to it. */
final class Scope {
  private static final Pattern LABEL = Pattern.compile("[-+]?[0-9][0-9_]*|0[xX][0-9a-fA-F]+");

  final YamlDocument document;
  final Names<Vrf> vrfs = new Names<>("VRF", "");
  final Names<Node> nodes = new Names<>("node", ":");
  final Names<Host> hosts = new Names<>("host", ":");
  final Names<Service> services = new Names<>("service", ":/");
  final Names<Policy> policies = new Names<>("policy", "");
  final Names<Segment> segments = new Names<>("SID or label", ":");

  /** Nodes, hosts and services, which scenarios and traces name without saying which. */
  private final Claims<String> machines = new Claims<>();

  private final Claims<Port> ports = new Claims<>();
  final Map<Port, Link> linkPorts = new HashMap<>();
  final Map<Port, String> hostPorts = new HashMap<>();
  final Set<Port> bridgedPorts = new HashSet<>();
  final Map<Ip6Address, String> nodeAddresses = new HashMap<>();
  final Map<String, Label> labels = new HashMap<>();

  final Map<String, Mapping> nodeBodies = new LinkedHashMap<>();
  final Set<String> reducedPolicies = new HashSet<>();

  private final Set<Position> overLimit = new HashSet<>();
  private boolean allSidsKnown = true;

  /** False once a link, host or service has a port that could not be read. */
  private boolean allPortsKnown = true;

  Scope(YamlDocument document) {
    this.document = document;
  }

  /** Reads a thing, and gives it only if that raised no error. */
  <T> Optional<T> soundly(Supplier<Optional<T>> read) {
    int before = document.errorCount();
    Optional<T> thing = read.get();
    return document.errorCount() == before ? thing : Optional.empty();
  }

  void declareMachine(Names<?> names, Value.Entry entry, String kind) {
    names.declare(entry);
    machines.claim(entry.name(), entry.key(), "the name " + Words.quote(entry.name()), kind);
  }

  /** Reports, and gives false, when a SID or label already has the name. */
  boolean declareUniqueSegment(Value.Entry entry) {
    if (segments.isDeclared(entry.name())) {
      int line = segments.place(entry.name()).line();
      entry
          .key()
          .error(
              "the name "
                  + Words.quote(entry.name())
                  + " is also used on line "
                  + line
                  + ", and SIDs and labels are named network-wide; choose another");
      return false;
    }
    if (LABEL.matcher(entry.name()).matches()) {
      entry.key().error("a number in a list is a label, so it cannot be a name; add a letter");
    }
    segments.declare(entry);
    return true;
  }

  /** A node, by name or by address. */
  Optional<Node> node(Value value) {
    Optional<String> text = value.text();
    if (text.isEmpty() || !text.get().contains(":")) {
      return text.isEmpty() ? Optional.empty() : nodes.lookup(value);
    }
    Optional<Ip6Address> address = value.parse(Ip6Address::parse);
    Optional<String> name = address.map(nodeAddresses::get);
    if (address.isPresent() && name.isEmpty() && nodes.isComplete()) {
      value.error("no node has the address " + address.get() + "; write a node's name");
    }
    return name.flatMap(nodes::get);
  }

  /** An address, or the name of the node that has it. */
  Optional<Ip6Address> address(Value value) {
    return value
        .text()
        .flatMap(
            text ->
                text.contains(":")
                    ? Fields.address(value)
                    : nodes.lookup(value).map(Node::address));
  }

  /** {@code NODE:PORT}. */
  Optional<Port> port(Value value) {
    Optional<Port> port = value.parse(Scope::parsePort).filter(p -> nodes.known(p.node(), value));
    allPortsKnown &= port.isPresent();
    return port;
  }

  private static Port parsePort(String text) {
    int colon = text.lastIndexOf(':');
    String digits = text.substring(colon + 1).strip();
    if (colon < 1 || digits.isEmpty() || !CharMatcher.inRange('0', '9').matchesAllOf(digits)) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is not a port; write NODE:NUMBER, as in \"A:1\"");
    }
    int number = digits.length() > 6 ? 0 : Integer.parseInt(digits);
    if (number < 1 || number > Fields.MAX_PORT) {
      throw new IllegalArgumentException("a port's number must be from 1 to " + Fields.MAX_PORT);
    }
    return new Port(text.substring(0, colon).strip(), number);
  }

  /** Takes a port for a link, a host or a service. */
  boolean claim(Port port, Value at, String owner) {
    boolean free = ports.claim(port, at, "port " + port, owner);
    allPortsKnown &= free;
    return free;
  }

  void missedSids() {
    allSidsKnown = false;
  }

  /** False once a SID has been left out for an error, so that its absence proves nothing. */
  boolean allSidsKnown() {
    return allSidsKnown;
  }

  Mapping nodeBody(String node) {
    return requireNonNull(nodeBodies.get(node));
  }

  void missedPorts() {
    allPortsKnown = false;
  }

  /** The number of one of a node's ports that has a link or a host. */
  Optional<Integer> wiredPort(String node, Value value) {
    Optional<Port> port = value.integer(1, Fields.MAX_PORT).map(number -> new Port(node, number));
    if (port.isPresent()
        && !linkPorts.containsKey(port.get())
        && !hostPorts.containsKey(port.get())) {
      if (allPortsKnown) {
        value.error("port " + port.get() + " has no link or host; add one, or choose another port");
      }
      return Optional.empty();
    }
    return port.map(Port::number);
  }

  /** The host on one of a node's ports. */
  Optional<Host> hostOn(String node, Value value) {
    Optional<Port> port = wiredPort(node, value).map(number -> new Port(node, number));
    if (port.isPresent() && !hostPorts.containsKey(port.get())) {
      value.error("port " + port.get() + " leads to another node; choose a host's port");
    }
    return port.map(hostPorts::get).flatMap(hosts::get);
  }

  /** The global table when the value is absent. */
  Optional<Vrf> vrf(Value value) {
    return !value.isPresent() || value.is(Vrf.GLOBAL.name())
        ? Optional.of(Vrf.GLOBAL)
        : vrfs.lookup(value);
  }

  /** The name of a SID, a label or a node; an address; or a label's value. */
  Optional<Segment> segment(Value value) {
    String text = value.text().orElse(null);
    if (text == null) {
      return Optional.empty();
    } else if (segments.isDeclared(text)) {
      return segments.get(text);
    } else if (text.contains(":") || nodes.isDeclared(text)) {
      return address(value).map(Segment.Srv6::new);
    } else if (LABEL.matcher(text).matches()) {
      return value.integer(Fields.MIN_LABEL, Fields.MAX_LABEL).map(Segment.Mpls::new);
    }
    return segments.lookup(value);
  }

  /** A segment that must be SRv6. */
  Optional<Ip6Address> sid(Value value) {
    Optional<Segment> segment = segment(value);
    if (segment.isPresent() && segment.get() instanceof Segment.Mpls) {
      value.error("this is an MPLS label; write an SRv6 SID");
    }
    return segment.map(each -> each instanceof Segment.Srv6 srv6 ? srv6.address() : null);
  }

  TargetProfile profile(String node) {
    return nodes.get(node).map(Node::target).orElse(Target.BMV2).profile();
  }

  /** Reports a feature that the node's pipeline lacks. */
  void needs(String node, TargetProfile.Feature feature, Value at) {
    if (!profile(node).has(feature)) {
      at.error(pipelineOf(node) + " does not support " + feature.description());
    }
  }

  /** Reports a count over one of the limits of the node's pipeline, and gives false then. */
  boolean within(String node, int count, int limit, String what, Value at) {
    // One list can break several limits, and the first says enough.
    if (count > limit && overLimit.add(at.position())) {
      at.error(
          "this makes "
              + count
              + " "
              + what
              + ", and "
              + pipelineOf(node)
              + " takes at most "
              + limit);
    }
    return count <= limit;
  }

  /** Reports the first owner of one of the SIDs that cannot read an SRH with so many entries. */
  void readable(Network network, List<Ip6Address> sids, int entries, String what, Value at) {
    for (Ip6Address address : sids) {
      for (Sid sid : network.sidsAt(address)) {
        if (!within(sid.node(), entries, profile(sid.node()).maxSrhEntries(), what, at)) {
          return;
        }
      }
    }
  }

  /** Reports a policy that a binding SID or label of the node cannot stand for. */
  void checkBinding(String node, String name, Policy.DataPlane plane, Value at) {
    Policy policy = policies.get(name).orElse(null);
    if (policy != null && !policy.headend().equals(node)) {
      at.error(
          "policy "
              + name
              + " starts at node "
              + policy.headend()
              + "; name one whose headend is "
              + node);
    } else if (policy != null && policy.dataPlane() != plane) {
      at.error(
          "a binding SID stands for an SRv6 policy and a binding label for one of labels; name another");
    }
  }

  private String pipelineOf(String node) {
    return "the " + Words.spelling(profile(node).pipeline()) + " pipeline of node " + node;
  }
}
