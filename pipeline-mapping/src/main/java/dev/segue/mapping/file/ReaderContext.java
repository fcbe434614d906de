package dev.segue.mapping.file;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.NameRules;
import dev.segue.mapping.rules.internal.parts.PartRules;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.mapping.yaml.YamlDocument;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** What the file has named so far, and how to read a reference to it. */
final class ReaderContext {
  private final YamlDocument document;
  final SymbolTable<Vrf> vrfs = new SymbolTable<>("VRF");
  final SymbolTable<Node> nodes = new SymbolTable<>("node");
  final SymbolTable<Host> hosts = new SymbolTable<>("host");
  final SymbolTable<Service> services = new SymbolTable<>("service");
  final SymbolTable<Policy> policies = new SymbolTable<>("policy");
  final SymbolTable<Segment> segments = new SymbolTable<>("SID or label");
  final PartRules rules = new PartRules(nodes::get);
  final FileSource source;

  final Map<Ip6Address, String> nodeAddresses = new HashMap<>();
  final Map<String, Mapping> nodeBodies = new LinkedHashMap<>();
  final Set<String> reducedPolicies = new HashSet<>();

  ReaderContext(YamlDocument document) {
    this.document = document;
    source =
        new FileSource(
            document,
            Map.of(
                Place.Kind.VRF,
                vrfs,
                Place.Kind.NODE,
                nodes,
                Place.Kind.HOST,
                hosts,
                Place.Kind.SERVICE,
                services,
                Place.Kind.POLICY,
                policies));
  }

  ProblemSite site(Value value) {
    return source.siteOf(value);
  }

  PartSite site(Mapping map) {
    return source.siteOf(map);
  }

  /** Reads a part, and returns it only if that raised no error. */
  <T> Optional<T> unlessErrors(Supplier<Optional<T>> read) {
    int before = document.errorCount();
    Optional<T> part = read.get();
    return document.errorCount() == before ? part : Optional.empty();
  }

  /** Declares a label or a host's SID. Reports, and returns false, if the name is taken. */
  boolean declareSegment(Value.Entry entry) {
    segments.declare(entry);
    return rules.names.claimSegment(entry.name(), site(entry.key()));
  }

  /** An address that can be routed to. */
  Optional<Ip6Address> routable(Value value) {
    return value
        .parse(Ip6Address::parse)
        .filter(address -> FieldRules.routable(address, site(value)));
  }

  Optional<MacAddress> mac(Value value) {
    return value.parse(MacAddress::parse).filter(mac -> FieldRules.unicast(mac, site(value)));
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
            text -> text.contains(":") ? routable(value) : nodes.lookup(value).map(Node::address));
  }

  /** {@code NODE:PORT}. */
  Optional<Port> port(Value value) {
    Optional<Port> port =
        value.parse(ReaderContext::parsePort).filter(p -> nodes.known(p.node(), value));
    if (port.isEmpty()) {
      rules.ports.markIncomplete();
    }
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
    if (!Bounds.PORT.contains(number)) {
      throw new IllegalArgumentException(
          "a port's number must be from " + Bounds.PORT.min() + " to " + Bounds.PORT.max());
    }
    return new Port(text.substring(0, colon).strip(), number);
  }

  /** The number of one of a node's ports that has a link or a host. */
  Optional<Integer> wiredPort(String node, Value value) {
    return CommonValues.integer(value, Bounds.PORT)
        .filter(number -> rules.ports.isWired(new Port(node, number), site(value)));
  }

  /** The host on one of a node's ports. */
  Optional<Host> hostOn(String node, Value value) {
    return CommonValues.integer(value, Bounds.PORT)
        .flatMap(number -> rules.ports.hostAt(new Port(node, number), site(value)))
        .flatMap(hosts::get);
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
    } else if (NameRules.isNumber(text)) {
      return CommonValues.integer(value, Bounds.LABEL).map(Segment.Mpls::new);
    }
    return segments.lookup(value);
  }

  /** A segment that must be SRv6. */
  Optional<Ip6Address> sid(Value value) {
    return segment(value)
        .flatMap(
            segment ->
                Cases.match(
                    segment,
                    srv6 -> Optional.of(srv6.address()),
                    mpls -> {
                      value.error("this is an MPLS label; write an SRv6 SID");
                      return Optional.empty();
                    }));
  }
}
