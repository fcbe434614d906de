package dev.segue.mapping.rules;

import dev.segue.mapping.model.Network;
import dev.segue.mapping.rules.internal.Validator;
import dev.segue.mapping.rules.internal.report.FindingCollector;

/**
 * Makes a valid {@link Network} from its parts. A network file goes through the same rules, which
 * docs/network-file.md describes.
 *
 * <p>These are derived, so a draft need not have them right:
 *
 * <ul>
 *   <li>the order of candidate paths, SIDs, labels, routes and a link's ends;
 *   <li>which hosts are bridged, the route to each SID of a host, and the VRF of a cross-connect;
 *   <li>that a binding SID is reduced when its policy is;
 *   <li>an endpoint's tail if it is unspecified, its node if it is empty, and S-BFD's remote
 *       discriminator if it is 0;
 *   <li>{@code dropUponInvalid}, unless {@link NetworkDraft#keepDropUponInvalid} names the policy;
 *   <li>the missing reverse lists and path segments of an {@code autoConsistent} policy.
 * </ul>
 */
public final class NetworkRules {
  private NetworkRules() {}

  /**
   * Checks a draft, and leaves it unchanged.
   *
   * @throws InvalidNetworkException with every error. Paths are followed only through a topology
   *     that has no error, since they would otherwise seem to go where they do not
   */
  public static ValidNetwork check(NetworkDraft draft) throws InvalidNetworkException {
    FindingCollector findings = new FindingCollector();
    Network network =
        Validator.validate(draft, findings)
            .orElseThrow(() -> new InvalidNetworkException(findings.errors()));
    return new ValidNetwork(network, findings.warnings());
  }
}
