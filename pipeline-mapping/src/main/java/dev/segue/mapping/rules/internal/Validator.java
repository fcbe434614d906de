package dev.segue.mapping.rules.internal;

import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.rules.NetworkDraft;
import dev.segue.mapping.rules.NetworkRules;
import dev.segue.mapping.rules.internal.draft.DraftCheck;
import dev.segue.mapping.rules.internal.report.DraftSource;
import java.util.List;
import java.util.Optional;

/**
 * Runs every rule on a draft: first those for single parts, and then those that follow packets
 * through the whole network. A network file and {@link NetworkRules} both come here.
 */
public final class Validator {
  private Validator() {}

  /** The valid network, or nothing if {@code source} has received an error. */
  public static Optional<Network> validate(NetworkDraft draft, DraftSource source) {
    // A source that has errors has applied the rules for single parts, and left the bad parts out.
    Optional<NetworkDraft> parts =
        source.errorCount() > 0 ? Optional.of(draft) : DraftCheck.complete(draft, source);
    return parts.map(each -> checkWhole(each, source)).filter(network -> source.errorCount() == 0);
  }

  private static Network checkWhole(NetworkDraft draft, DraftSource source) {
    // These keep the draft's order, so that a conflict is reported at the later of two parts.
    List<Sid> sids = draft.nodes().stream().flatMap(node -> node.sids().stream()).toList();
    List<Policy> given = draft.policies().stream().map(CanonicalOrder::of).toList();

    Network network =
        new Network(
            draft.nodes().stream().map(CanonicalOrder::of).toList(),
            draft.links().stream().map(CanonicalOrder::of).toList(),
            draft.hosts(),
            draft.services().stream().map(CanonicalOrder::of).toList(),
            draft.vrfs(),
            given,
            draft.macs(),
            draft.pathSegmentFlag());
    List<Policy> policies =
        RequiredServices.setDefaults(network, given, draft.keptDropUponInvalid());
    if (!policies.equals(given)) {
      network = network.withPolicies(policies);
    }
    AddressChecks addresses = new AddressChecks(network, source);
    addresses.check(sids);
    new ProxyChecks(network, source).check(sids);

    ForwardingPaths paths = new ForwardingPaths(network);
    ReversePaths reversePaths = new ReversePaths(network, source, paths);
    // With a link or a SID missing, paths would seem to go where they do not.
    if (source.hasWholeTopology() && policies.stream().anyMatch(Policy::autoConsistent)) {
      policies = reversePaths.derive(policies);
      network = network.withPolicies(policies);
    }
    new ListChecks(network, source, addresses, reversePaths).check(policies);
    new ProbeChecks(network, source).check(policies);
    BindingLoops.check(network, source, policies);

    // The rest only warn, and rely on a valid network.
    if (source.errorCount() == 0) {
      ConnectedComponents components = new ConnectedComponents(network);
      components.check(source);
      new PathWarnings(network, source, paths, reversePaths).check(policies);
      new ChainWarnings(network, source).check(policies, sids);
      new SteeringChecks(network, source, paths, components, addresses).check(policies);
    }
    return network;
  }
}
