package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.rules.NetworkAssertions;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any file is refused with a place in it, or gives a usable network. With {@code JAZZER_FUZZ=1}
 * Jazzer searches for one that is neither, and saves it among this test's inputs.
 */
class NetworkFileFuzzTest {
  private static final List<Object> ODD_VALUES =
      List.of(List.of(), Map.of(), "", "::", "::/0", "0.0.0.0/0", 0, 1, 16, true, "auto", "off");

  static Stream<byte[]> seeds() {
    return Stream.concat(Samples.examples().stream(), MessagesTest.files().stream())
        .map(
            file ->
                Samples.text(file).replaceAll("(?m)^ *#.*\n", "").getBytes(StandardCharsets.UTF_8));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "60s")
  void anyBytesAreRefusedOrUsable(byte[] data) {
    isUsable(data == null ? new byte[0] : data);
  }

  /** Byte mutations seldom get past the syntax; these do, by moving values between keys. */
  @Test
  void anyRearrangedExampleIsRefusedOrUsable() {
    List<Map<?, ?>> trees =
        Samples.examples().stream()
            .<Map<?, ?>>map(file -> Samples.tree(Samples.text(file)))
            .toList();
    ListMultimap<Object, Object> byKey = ArrayListMultimap.create();
    trees.forEach(tree -> Samples.slots(tree).forEach(slot -> byKey.put(key(slot), slot.value())));
    int rounds = Integer.getInteger("segue.rounds", 250);
    int accepted = 0;
    for (int round = 0; round < rounds; round++) {
      Random random = new Random(round * 0x9e3779b97f4a7c15L);
      Object tree = Samples.copy(pick(trees, random), keys -> keys);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        mutate(Samples.slots(tree), byKey, random);
      }
      String text = Samples.dump(tree);
      try {
        accepted += isUsable(text.getBytes(StandardCharsets.UTF_8)) ? 1 : 0;
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("round " + round + ":\n" + text, e);
      }
    }
    assertThat(accepted).isGreaterThan(rounds / 20);
  }

  @SuppressWarnings("unchecked")
  private static void mutate(
      List<Samples.Slot> slots, ListMultimap<Object, Object> byKey, Random random) {
    Samples.Slot slot = pick(slots, random);
    List<Samples.Slot> alike = slots.stream().filter(each -> key(each).equals(key(slot))).toList();
    Object twin = Samples.copy(pick(alike, random).value(), keys -> keys);
    int choice = random.nextInt(10);
    if (choice < 2 && slot.value() instanceof Map<?, ?> map && !map.isEmpty()) {
      map.remove(pick(List.copyOf(map.keySet()), random));
    } else if (choice < 5
        && slot.value() instanceof Map<?, ?> map
        && twin instanceof Map<?, ?> other) {
      other.forEach(((Map<Object, Object>) map)::putIfAbsent);
    } else if (choice < 5
        && slot.value() instanceof List<?> list
        && twin instanceof List<?> other) {
      ((List<Object>) list).addAll(random.nextInt(list.size() + 1), other);
    } else if (choice < 7) {
      slot.set().accept(twin);
    } else {
      List<Object> pool =
          choice < 9 && byKey.containsKey(key(slot)) ? byKey.get(key(slot)) : ODD_VALUES;
      slot.set().accept(Samples.copy(pick(pool, random), keys -> keys));
    }
  }

  /** What kind of thing a slot holds: its key, or the section of a named thing or a list item. */
  private static Object key(Samples.Slot slot) {
    List<Object> path = slot.path();
    Object parent = path.size() < 2 ? "" : path.get(path.size() - 2);
    boolean named =
        Set.<Object>of("nodes", "sids", "labels", "hosts", "services", "policies").contains(parent);
    return named || Iterables.getLast(path) instanceof Integer
        ? List.of(parent)
        : Iterables.getLast(path);
  }

  private static <T> T pick(List<T> all, Random random) {
    return all.get(random.nextInt(all.size()));
  }

  private static boolean isUsable(byte[] data) {
    Network network;
    try {
      network = NetworkFile.parse("f", data).network();
    } catch (InvalidFileException e) {
      assertThat(e.problems()).isNotEmpty();
      e.problems()
          .forEach(
              problem -> assertThat(problem.toString()).matches("f:[1-9]\\d*:[1-9]\\d*: [^\\n]+"));
      return false;
    }
    NetworkAssertions.assertUsable(network);
    return true;
  }
}
