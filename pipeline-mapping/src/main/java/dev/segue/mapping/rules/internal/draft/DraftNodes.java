package dev.segue.mapping.rules.internal.draft;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.NodeRules;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.packets.address.MacAddress;
import java.util.List;
import java.util.Map;

/** Checks a draft's nodes, apart from their SIDs, labels and routes. */
final class DraftNodes {
  private final DraftContext context;
  private final NodeRules rules;

  DraftNodes(DraftContext context) {
    this.context = context;
    rules = context.rules.nodes;
  }

  void check(List<Node> nodes, Map<Port, MacAddress> macs) {
    NodeRules.checkCount(nodes.size(), context.site(Place.Kind.FIELD, "nodes"));
    nodes.forEach(this::check);
    macs.forEach(
        (port, mac) -> {
          ModelSite at = context.site(Place.Kind.PORT, port.toString());
          context.node(port.node(), at);
          Bounds.PORT.check(port.number(), at);
          FieldRules.unicast(mac, at.field("mac"));
        });
  }

  private void check(Node node) {
    String name = node.name();
    ModelSite at = context.site(Place.Kind.NODE, name);
    context.rules.names.claimNode(name, at);
    rules.claimAddress(name, node.address(), at.field("address"));
    node.locator().ifPresent(locator -> FieldRules.locator(locator, at.field("locator")));
    node.p4runtime().ifPresent(endpoint -> checkEndpoint(name, endpoint, at.field("p4runtime")));
    checkTarget(name, node.target(), at.field("target"));
    ModelSite limits = at.field("rate-limits");
    DraftValues.checkRate(node.rateLimits().icmp(), limits.field("icmp"));
    node.rateLimits()
        .punts()
        .forEach((kind, rate) -> DraftValues.checkRate(rate, limits.field(Words.spelling(kind))));
    node.reflector().ifPresent(reflector -> checkReflector(name, reflector, at));
  }

  private void checkEndpoint(String node, P4RuntimeEndpoint endpoint, ModelSite at) {
    if (endpoint.host().isEmpty() || CharMatcher.whitespace().matchesAnyOf(endpoint.host())) {
      at.field("host").error(Words.quote(endpoint.host()) + " is not a host's name or address");
    }
    Bounds.TRANSPORT_PORT.check(endpoint.port(), at.field("port"));
    Bounds.DEVICE_ID.check(endpoint.deviceId(), at.field("device-id"));
    if (endpoint
        .tls()
        .filter(tls -> tls.certificate().isPresent() != tls.key().isPresent())
        .isPresent()) {
      at.field("tls").error("mutual TLS needs both 'certificate' and 'key'");
    }
    rules.claimDevice(node, endpoint, at);
  }

  private void checkTarget(String node, Target target, ModelSite at) {
    NodeRules.checkTarget(target.pipeline(), target.cpuPort(), !target.ports().isEmpty(), at);
    target
        .ports()
        .forEach(
            (port, devicePort) -> {
              ModelSite atPort = at.child(Place.Kind.PORT, port.toString());
              if (Bounds.PORT.check(port, atPort) && Bounds.DEVICE_PORT.check(devicePort, atPort)) {
                rules.claimDevicePort(node, port.toString(), devicePort, atPort);
              }
            });
  }

  private void checkReflector(String node, Reflector reflector, ModelSite atNode) {
    ModelSite discriminator = atNode.field("sbfd-discriminator");
    if (Bounds.BFD_DISCRIMINATOR.check(reflector.discriminator(), discriminator)) {
      rules.claimDiscriminator(node, reflector.discriminator(), discriminator);
    }
    ModelSite at = atNode.field("reflector");
    rules.checkPlacement(node, reflector.placement(), at.field("in"));
    TimeBounds.REQUIRED_MIN_RX.check(reflector.requiredMinRx(), at.field("required-min-rx"));
    DraftValues.hasItems(reflector.sources(), at.field("sources"));
    reflector.sources().forEach(prefix -> FieldRules.ip6(prefix, at.field("sources")));
  }
}
