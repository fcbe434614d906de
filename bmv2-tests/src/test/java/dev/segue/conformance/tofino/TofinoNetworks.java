package dev.segue.conformance.tofino;

import com.google.common.collect.ImmutableMap;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Target;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;

/** Moves the nodes of an example network to the Tofino pipeline. */
final class TofinoNetworks {
  static final Path ROOT = Path.of(System.getProperty("segue.root"));
  static final Path EXAMPLES = ROOT.resolve("examples");

  /** The Tofino program's parser and stages, compiled for bmv2. */
  private static final Path STAND_IN = ROOT.resolve("p4src/compiled/tofino/on-bmv2.json");

  private TofinoNetworks() {}

  static Target target(int cpuPort, ImmutableMap<Integer, Integer> ports) {
    return new Target(Target.Pipeline.TOFINO, Optional.of(STAND_IN), cpuPort, ports);
  }

  /** Where the file's parser puts the reflector of a Tofino node. */
  private static Reflector inController(Reflector reflector) {
    return new Reflector(
        reflector.discriminator(),
        Reflector.Placement.CONTROLLER,
        reflector.requiredMinRx(),
        reflector.sources(),
        reflector.adminDown());
  }

  static Network move(Network network, Function<Node, Target> targets) {
    return network.withNodes(
        node ->
            new Node(
                node.name(),
                node.address(),
                node.locator(),
                node.p4runtime(),
                targets.apply(node),
                node.rateLimits(),
                node.reflector().map(TofinoNetworks::inController),
                node.sids(),
                node.labels(),
                node.routes()));
  }
}
