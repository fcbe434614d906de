package dev.segue.conformance.packets;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.segue.conformance.rig.RelayMappings;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.plan.Planner;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A set of failures in the network, which gives its switches different entries. */
record FailureCase(String name, LiveState state) {
  /** A limit for each kind of failure, so that each case of a large network gets many packets. */
  private static final int MAX_OF_A_KIND = 8;

  /** The first case has no failure. */
  static List<FailureCase> of(Network network, SeededRandom random) {
    List<FailureCase> all =
        new ArrayList<>(List.of(new FailureCase("everything up", LiveState.HEALTHY)));
    List<Attachment> attachments =
        network.services().values().stream().flatMap(Service::attachments).toList();
    for (Attachment attachment : random.someOf(attachments, MAX_OF_A_KIND)) {
      all.add(down(attachment.instance() + " down at " + attachment.node(), List.of(attachment)));
    }
    for (Service service : random.someOf(network.services().values(), MAX_OF_A_KIND)) {
      all.add(down(service.name() + " down", service.attachments().toList()));
    }
    all.add(down("every service down", attachments));
    int paths =
        network.policies().values().stream()
            .mapToInt(policy -> policy.candidatePaths().size())
            .max()
            .orElse(0);
    for (int failed = 1; failed <= paths; failed++) {
      all.add(withoutBestPaths(network, failed));
    }
    for (Link link : random.someOf(network.links(), MAX_OF_A_KIND)) {
      all.add(
          new FailureCase(
              "link " + link.name() + " down", LiveState.HEALTHY.withLink(link, false)));
    }
    for (String node : random.someOf(network.nodes().keySet(), MAX_OF_A_KIND)) {
      all.add(new FailureCase("node " + node + " down", LiveState.HEALTHY.withNode(node, false)));
    }
    return all;
  }

  private static FailureCase down(String name, List<Attachment> attachments) {
    LiveState state = LiveState.HEALTHY;
    for (Attachment attachment : attachments) {
      state = state.withInstance(attachment, InstanceState.DOWN);
    }
    return new FailureCase(name, state);
  }

  private static FailureCase withoutBestPaths(Network network, int failed) {
    LiveState state = LiveState.HEALTHY;
    for (Policy policy : network.policies().values()) {
      PathChoice choice = PathChoice.INVALID;
      if (failed < policy.candidatePaths().size()) {
        CandidatePath path = policy.candidatePaths().get(failed);
        choice =
            new PathChoice.Active(
                path.name(), ImmutableSet.copyOf(Lists.transform(path.lists(), SegmentList::name)));
      }
      state = state.withChoice(policy.name(), choice);
    }
    return new FailureCase(
        failed == 1
            ? "each policy's best path down"
            : "each policy's " + failed + " best paths down",
        state);
  }

  List<TableEntry> entries(Planner planner, String node) {
    Ip6Address upstream = planner.network().node(node).address().withBits(120, 8, 0xfe);
    return RelayMappings.add(planner.entries(node, state), upstream);
  }
}
