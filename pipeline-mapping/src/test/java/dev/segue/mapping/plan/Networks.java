package dev.segue.mapping.plan;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.Schema;
import dev.segue.packets.address.MacAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Networks and look-ups for the planner's tests. */
final class Networks {
  static final Schema SCHEMA = Schema.of(Tables.p4info());
  private static final Path EXAMPLES = Path.of(System.getProperty("segue.root"), "examples");

  private Networks() {}

  static String text(String example) {
    try {
      return Files.readString(EXAMPLES.resolve(example + ".yaml"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Planner example(String name) {
    return planner(text(name));
  }

  static Planner planner(String yaml) {
    try {
      return Planner.of(NetworkFile.parse("test.yaml", yaml).network());
    } catch (InvalidFileException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  static Link link(Planner planner, String node, int port) {
    return planner.network().linkAt(new Port(node, port)).orElseThrow();
  }

  static Map<String, List<Entity>> everything(Planner planner, LiveState state) {
    return Maps.toMap(planner.network().nodes().keySet(), node -> planner.entries(node, state));
  }

  static List<String> describe(List<Entity> entities) {
    return entities.stream().map(SCHEMA::describe).toList();
  }

  /** One thing that a controller might find out. */
  static LiveState disturb(Network network, LiveState state, Random random) {
    List<Attachment> attachments =
        network.services().values().stream().flatMap(Service::attachments).toList();
    int kind = random.nextInt(attachments.isEmpty() ? 7 : 11);
    MacAddress mac = new MacAddress(0x0a00_0000_0000L + random.nextInt(1000));
    if (kind < 3) {
      return state.withLink(pick(network.links(), random), random.nextInt(3) > 0);
    }
    if (kind < 4) {
      return state.withNode(pick(network.nodes().keySet(), random), random.nextInt(5) > 0);
    }
    if (kind < 6) {
      Policy policy = pick(network.policies().values(), random);
      CandidatePath path = pick(policy.candidatePaths(), random);
      ImmutableSet<String> lists =
          path.lists().stream()
              .filter(list -> random.nextInt(4) > 0)
              .map(SegmentList::name)
              .collect(toImmutableSet());
      return state.withChoice(
          policy.name(),
          lists.isEmpty() ? PathChoice.INVALID : new PathChoice.Active(path.name(), lists));
    }
    if (kind < 7) {
      return state.withNeighbour(pick(network.hosts().values(), random).port(), 0, mac);
    }
    Attachment attachment = pick(attachments, random);
    return kind < 8
        ? state.withNeighbour(
            random.nextBoolean() ? attachment.out() : attachment.in(), attachment.vlan(), mac)
        : state.withInstance(attachment, pick(List.of(InstanceState.values()), random));
  }

  private static <T> T pick(Collection<T> all, Random random) {
    return Iterables.get(all, random.nextInt(all.size()));
  }
}
