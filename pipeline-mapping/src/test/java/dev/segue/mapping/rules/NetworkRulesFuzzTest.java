package dev.segue.mapping.rules;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Range;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.yaml.InvalidFileException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Any draft is refused with a place in it, or gives a usable network. */
class NetworkRulesFuzzTest {
  private static final ImmutableList<Integer> ODD_NUMBERS =
      ImmutableList.of(-1, 0, 1, 2, 17, 129, 510, 70_000, Integer.MAX_VALUE);

  /** A value in one of a network's parts. */
  private record Slot(int part, String path, Object value) {
    /** The component that holds it, whatever its position in any list. */
    String kind() {
      return path.replaceAll("[0-9]+(?=\\.|$)", "#").replaceAll("^(.*\\.)?([^.#]+(\\.#)?)$", "$2");
    }
  }

  static List<Path> examples() throws IOException {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(Path.of(System.getProperty("segue.root"), "examples"), "*.yaml")) {
      return ImmutableList.sortedCopyOf(files);
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void networkFromAFilePassesAgainUnchanged(Path example)
      throws InvalidFileException, InvalidNetworkException {
    Network network = NetworkFile.read(example).network();

    assertThat(NetworkRules.check(NetworkDraft.of(network)))
        .isEqualTo(new ValidNetwork(network, ImmutableList.of()));
  }

  @Test
  void anyExampleWithAValueReplacedIsRefusedOrUsable() throws IOException, InvalidFileException {
    List<List<Object>> networks = new ArrayList<>();
    ListMultimap<String, Object> byKind = ArrayListMultimap.create();
    for (Path example : examples()) {
      List<Object> parts = partsOf(NetworkFile.read(example).network());
      networks.add(parts);
      slotsOf(parts).forEach(slot -> byKind.put(slot.kind(), slot.value()));
    }
    int rounds = Integer.getInteger("segue.rounds", 300);
    int accepted = 0;
    for (int round = 0; round < rounds; round++) {
      Random random = new Random(round * 0x9e3779b97f4a7c15L);
      List<Object> parts = new ArrayList<>(pick(networks, random));
      List<Slot> slots = slotsOf(parts);
      Slot slot = pick(slots, random);
      // A value from the same network often resolves, and so reaches the later rules.
      List<Object> pool =
          random.nextBoolean()
              ? byKind.get(slot.kind())
              : slots.stream()
                  .filter(each -> each.kind().equals(slot.kind()))
                  .map(Slot::value)
                  .toList();
      Object value = replacement(slot.value(), pool, random);
      parts.set(slot.part(), Records.with(parts.get(slot.part()), slot.path(), value));
      try {
        NetworkAssertions.assertUsable(NetworkRules.check(Records.draftOf(parts)).network());
        accepted++;
      } catch (InvalidNetworkException e) {
        assertThat(e.errors()).isNotEmpty();
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("round " + round + ": " + slot + " became " + value, e);
      }
    }
    assertThat(accepted).isIn(Range.open(rounds / 10, rounds * 9 / 10));
  }

  private static Object replacement(Object old, List<Object> pool, Random random) {
    if (old instanceof Integer) {
      return pick(ODD_NUMBERS, random);
    } else if (old instanceof Long) {
      return pick(ODD_NUMBERS, random) * 3L;
    } else if (old instanceof Boolean bool) {
      return !bool;
    } else if (old instanceof Enum<?> constant) {
      return pick(List.of(constant.getDeclaringClass().getEnumConstants()), random);
    } else if (old instanceof List<?> list && random.nextBoolean()) {
      return random.nextBoolean()
          ? ImmutableList.of()
          : ImmutableList.copyOf(Iterables.concat(list, list));
    }
    return pick(pool.stream().filter(each -> family(each).equals(family(old))).toList(), random);
  }

  /** Values of one family can take each other's place. Components of one name may differ in it. */
  private static Object family(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(NetworkRulesFuzzTest::family).map(List::of).orElse(List.of());
    } else if (value instanceof List<?> list) {
      return list.stream().limit(1).map(NetworkRulesFuzzTest::family).collect(toSet());
    }
    return Stream.<Class<?>>of(
            Behavior.class,
            Label.Action.class,
            Segment.class,
            Steering.class,
            Protection.class,
            Map.class,
            Set.class)
        .filter(type -> type.isInstance(value))
        .findFirst()
        .orElse(value.getClass());
  }

  private static List<Object> partsOf(Network network) {
    return ImmutableList.copyOf(
        Iterables.concat(
            List.<Collection<?>>of(
                network.vrfs().values(),
                network.nodes().values(),
                network.links(),
                network.hosts().values(),
                network.services().values(),
                network.policies().values())));
  }

  private static List<Slot> slotsOf(List<Object> parts) {
    List<Slot> slots = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      int part = i;
      Records.values(parts.get(i)).forEach((path, value) -> slots.add(new Slot(part, path, value)));
    }
    return slots;
  }

  private static <T> T pick(List<T> all, Random random) {
    return all.get(random.nextInt(all.size()));
  }
}
