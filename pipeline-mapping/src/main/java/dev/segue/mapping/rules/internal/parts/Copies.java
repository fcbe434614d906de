package dev.segue.mapping.rules.internal.parts;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.StaticRoute;
import java.util.List;
import java.util.Optional;

/** Copies of the model's records with the derived fields replaced. */
public final class Copies {
  private Copies() {}

  public static Node withParts(
      Node node,
      Optional<Reflector> reflector,
      List<Sid> sids,
      List<Label> labels,
      List<StaticRoute> routes) {
    return new Node(
        node.name(),
        node.address(),
        node.locator(),
        node.p4runtime(),
        node.target(),
        node.rateLimits(),
        reflector,
        ImmutableList.copyOf(sids),
        ImmutableList.copyOf(labels),
        ImmutableList.copyOf(routes));
  }

  public static Policy withPaths(Policy policy, ImmutableList<CandidatePath> paths) {
    return copy(policy, policy.endpoint(), policy.dropUponInvalid(), policy.bfd(), paths);
  }

  public static Policy withProbing(Policy policy, Policy.Endpoint endpoint, Optional<Bfd> bfd) {
    return copy(policy, endpoint, policy.dropUponInvalid(), bfd, policy.candidatePaths());
  }

  public static Policy droppingUponInvalid(Policy policy) {
    return copy(policy, policy.endpoint(), true, policy.bfd(), policy.candidatePaths());
  }

  private static Policy copy(
      Policy policy,
      Policy.Endpoint endpoint,
      boolean dropUponInvalid,
      Optional<Bfd> bfd,
      ImmutableList<CandidatePath> paths) {
    return new Policy(
        policy.name(),
        policy.headend(),
        endpoint,
        policy.color(),
        policy.dataPlane(),
        policy.reduced(),
        policy.compressed(),
        dropUponInvalid,
        policy.autoConsistent(),
        policy.waitToRestore(),
        bfd,
        policy.steering(),
        paths);
  }
}
