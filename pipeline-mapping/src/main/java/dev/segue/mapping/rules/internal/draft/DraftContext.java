package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.NetworkDraft;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.NameRules;
import dev.segue.mapping.rules.internal.parts.PartRules;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What the checks of one draft share: the rules, and its parts by name. */
final class DraftContext {
  final DraftSource source;
  final PartRules rules;
  private final Map<String, Vrf> vrfs;
  private final Map<String, Node> nodes;
  private final Map<String, Host> hosts;
  private final Map<String, Service> services;
  private final Map<String, Policy> policies;

  DraftContext(NetworkDraft draft, DraftSource source) {
    this.source = source;
    vrfs = byName(draft.vrfs(), Vrf::name);
    nodes = byName(draft.nodes(), Node::name);
    hosts = byName(draft.hosts(), Host::name);
    services = byName(draft.services(), Service::name);
    policies = byName(draft.policies(), Policy::name);
    rules = new PartRules(name -> Optional.ofNullable(nodes.get(name)));
  }

  /** A name that is used twice means its first part. {@link NameRules} reports the second. */
  private static <T> Map<String, T> byName(List<T> parts, Function<T, String> name) {
    Map<String, T> named = new HashMap<>();
    parts.forEach(part -> named.putIfAbsent(name.apply(part), part));
    return named;
  }

  ModelSite site(Place.Kind kind, String name) {
    return ModelSite.of(source, kind, name);
  }

  /** Reports an unknown name, as do the methods that follow. */
  Optional<Node> node(String name, ProblemSite at) {
    return lookUp(nodes, "node", name, at);
  }

  Optional<Host> host(String name, ProblemSite at) {
    return lookUp(hosts, "host", name, at);
  }

  Optional<Service> service(String name, ProblemSite at) {
    return lookUp(services, "service", name, at);
  }

  Optional<Policy> policy(String name, ProblemSite at) {
    return lookUp(policies, "policy", name, at);
  }

  boolean isVrf(Vrf vrf, ProblemSite at) {
    Optional<Vrf> known =
        vrf.name().equals(Vrf.GLOBAL.name())
            ? Optional.of(Vrf.GLOBAL)
            : lookUp(vrfs, "VRF", vrf.name(), at);
    if (known.isPresent() && !known.get().equals(vrf)) {
      at.error("VRF " + vrf.name() + " has id " + known.get().id() + ", not " + vrf.id());
    }
    return known.equals(Optional.of(vrf));
  }

  /** The port of a link, a host or a service. */
  boolean isPort(Port port, ProblemSite at) {
    boolean sound = node(port.node(), at).isPresent() && Bounds.PORT.check(port.number(), at);
    if (!sound) {
      rules.ports.markIncomplete();
    }
    return sound;
  }

  Optional<Host> hostOn(String node, int port, ProblemSite at) {
    return rules.ports.hostAt(new Port(node, port), at).map(hosts::get);
  }

  private static <T> Optional<T> lookUp(
      Map<String, T> named, String kind, String name, ProblemSite at) {
    T found = named.get(name);
    if (found == null) {
      at.error("there is no " + kind + " named " + Words.quote(name));
    }
    return Optional.ofNullable(found);
  }
}
