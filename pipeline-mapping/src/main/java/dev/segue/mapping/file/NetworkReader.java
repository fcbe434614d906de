package dev.segue.mapping.file;

import com.google.common.collect.Lists;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads the sections in the order in which they depend on each other. A part with an error is left
 * out and the rest goes on, so that one run finds every error and none of their consequences.
 */
final class NetworkReader {
  private NetworkReader() {}

  static Network read(Scope scope) throws InvalidFileException {
    Mapping file =
        scope
            .document
            .root()
            .mapping(
                "a network file",
                "version",
                "nodes",
                "links",
                "hosts",
                "services",
                "policies",
                "vrfs",
                "liveness",
                "path-segment-flag",
                "templates");
    checkVersion(file.require("version"));
    int flag = pathSegmentFlag(file.get("path-segment-flag"));
    Optional<Liveness> liveness =
        Fields.liveness(file.get("liveness"), Optional.of(Liveness.DEFAULT));
    readVrfs(scope, file.get("vrfs"));
    Map<String, Mapping> policyEntries = PolicyReader.declare(scope, file.get("policies"));

    NodeReader nodes = new NodeReader(scope, file.require("nodes"));
    List<Link> links = LinkReader.read(scope, file.get("links"), liveness);
    HostReader hosts = new HostReader(scope, file.get("hosts"));
    new ServiceReader(scope, liveness).read(file.get("services"));
    SidReader sids = new SidReader(scope);
    LabelReader labels = new LabelReader(scope);
    Function<Collection<Policy>, Network> assemble =
        policies ->
            new Network(
                nodes.finish(sids, labels, hosts),
                links,
                scope.hosts.values(),
                scope.services.values(),
                scope.vrfs.values(),
                policies,
                nodes.macs(),
                flag);

    // Policies need the SIDs, and say in turn which hosts are bridged.
    boolean soundTopology = scope.document.errorCount() == 0;
    List<PolicySource> policies =
        new PolicyReader(scope, assemble.apply(List.of())).read(policyEntries);
    hosts.finish();
    Network network = assemble.apply(scope.policies.values());

    List<PolicySource> written = policies;
    policies = RequiredServices.setDefaults(network, written);
    if (!policies.equals(written)) {
      network = network.withPolicies(Lists.transform(policies, PolicySource::policy));
    }
    AddressChecks addresses = new AddressChecks(scope, network);
    addresses.check(sids.sources());
    sids.checkBindings();
    labels.checkBindings();
    new ProxyChecks(scope, network).check(sids.sources());
    Routes routes = new Routes(network);
    // With a link or a SID missing, paths would seem to go where they do not.
    if (soundTopology && policies.stream().anyMatch(each -> each.policy().autoConsistent())) {
      policies = new ReversePaths(network, routes).derive(policies);
      network = network.withPolicies(Lists.transform(policies, PolicySource::policy));
    }
    new ListChecks(scope, network, addresses).check(policies);
    new ProbeChecks(scope, network).check(policies);
    BindingLoops.check(network, policies);
    if (scope.document.errorCount() == 0) {
      Pieces pieces = new Pieces(network);
      pieces.check(scope);
      new PathWarnings(network, routes).check(policies);
      new ChainWarnings(network).check(policies, sids.sources());
      new SteeringChecks(network, routes, pieces, addresses).check(policies);
    }
    scope.document.throwIfErrors();
    return network;
  }

  private static void checkVersion(Value value) throws InvalidFileException {
    if (value.integer(1, Integer.MAX_VALUE).orElse(1) > NetworkFile.VERSION) {
      // Any other error might be something that the newer format allows.
      String message =
          "this Segue reads files up to version " + NetworkFile.VERSION + "; upgrade it";
      throw new InvalidFileException(List.of(value.position().error(message)));
    }
  }

  private static int pathSegmentFlag(Value value) {
    int flag = value.integer(1, 0x80).orElse(0x01);
    if (Integer.bitCount(flag) != 1) {
      value.error("the flag must be one bit, from 0x01 to 0x80");
    }
    return flag;
  }

  private static void readVrfs(Scope scope, Value section) {
    Claims<Integer> ids = new Claims<>();
    for (Value.Entry entry : section.entries()) {
      scope.vrfs.declare(entry);
      if (entry.key().is(Vrf.GLOBAL.name())) {
        entry.key().error("'global' is the table outside any VRF; choose another name");
      }
      Value id = entry.value().mapping("a VRF", "id").require("id");
      id.integer(1, 4095)
          .filter(number -> ids.claim(number, id, "VRF id " + number, "VRF " + entry.name()))
          .ifPresent(number -> scope.vrfs.define(entry.name(), new Vrf(entry.name(), number)));
    }
  }
}
