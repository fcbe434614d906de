package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Node;
import java.util.Optional;
import java.util.function.Function;

/**
 * The rules for the single parts of one network, with the names, ports and addresses that are taken
 * so far. The file's reader applies them to each value as it reads it, so that it can go on past a
 * part that it cannot build. The {@code draft} package applies them to whole parts.
 */
public final class PartRules {
  public final NameRules names = new NameRules();
  public final PortRules ports = new PortRules();
  public final VrfRules vrfs = new VrfRules();
  public final HostRules hosts = new HostRules();
  public final LabelRules labels = new LabelRules();
  public final TargetRules targets;
  public final NodeRules nodes;
  public final ServiceRules services;
  public final SidRules sids;
  public final ProxyRules proxies;
  public final PolicyRules policies;

  /** {@code nodeNamed} gives a node once it has been accepted. */
  public PartRules(Function<String, Optional<Node>> nodeNamed) {
    targets = new TargetRules(nodeNamed);
    nodes = new NodeRules(targets);
    services = new ServiceRules(ports, targets);
    sids = new SidRules(names, ports, targets);
    proxies = new ProxyRules(targets);
    policies = new PolicyRules(targets);
  }
}
