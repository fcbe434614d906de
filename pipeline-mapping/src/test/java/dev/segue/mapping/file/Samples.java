package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** The example networks, as text and as plain maps and lists that a test can change. */
final class Samples {
  static final Path ROOT = Path.of(System.getProperty("segue.root"));
  static final Path RESOURCES =
      ROOT.resolve("pipeline-mapping/src/test/resources/dev/segue/mapping/file");

  /** A value in a tree, and the way to replace it. */
  record Slot(List<Object> path, Object value, Consumer<Object> set) {}

  private Samples() {}

  static List<Path> examples() {
    return yamlIn(ROOT.resolve("examples"));
  }

  static List<Path> yamlIn(Path folder) {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.yaml")) {
      return ImmutableList.sortedCopyOf(files);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String example(String name) {
    return text(ROOT.resolve("examples/" + name + ".yaml"));
  }

  /** With one piece of its text, which must be there, replaced. */
  static String edit(String text, String from, String to) {
    assertThat(text).contains(from);
    return text.replace(from, to);
  }

  static Network network(String text) {
    try {
      return NetworkFile.parse("network.yaml", text).network();
    } catch (InvalidFileException e) {
      throw new AssertionError(e);
    }
  }

  /** The errors of a file, or else its warnings. */
  static List<Problem> problems(String name, String text) {
    try {
      return NetworkFile.parse(name, text).warnings();
    } catch (InvalidFileException e) {
      return e.problems();
    }
  }

  static List<String> messages(String text) {
    return Lists.transform(problems("network.yaml", text), Problem::message);
  }

  /** Loaded by the YAML library itself, with aliases expanded and without the templates. */
  static Map<?, ?> tree(String text) {
    LoadSettings settings = LoadSettings.builder().setSchema(new CoreSchema()).build();
    Map<?, ?> tree = (Map<?, ?>) copy(new Load(settings).loadFromString(text), list -> list);
    tree.remove("templates");
    return tree;
  }

  /** A deep copy, with each mapping's entries in the order that {@code order} gives. */
  static Object copy(Object tree, UnaryOperator<List<Object>> order) {
    if (tree instanceof Map<?, ?> map) {
      Map<Object, Object> copy = new LinkedHashMap<>();
      order
          .apply(new ArrayList<>(map.keySet()))
          .forEach(key -> copy.put(key, copy(map.get(key), order)));
      return copy;
    }
    return tree instanceof List<?> list
        ? new ArrayList<>(Lists.transform(list, item -> copy(item, order)))
        : tree;
  }

  static String dump(Object tree) {
    return new Dump(DumpSettings.builder().setDereferenceAliases(true).build()).dumpToString(tree);
  }

  static List<Slot> slots(Object tree) {
    List<Slot> slots = new ArrayList<>();
    collect(tree, List.of(), slots);
    return slots;
  }

  @SuppressWarnings("unchecked")
  private static void collect(Object tree, List<Object> path, List<Slot> slots) {
    BiConsumer<Object, Consumer<Object>> visit =
        (key, set) -> {
          Object value =
              tree instanceof Map<?, ?> map ? map.get(key) : ((List<?>) tree).get((Integer) key);
          List<Object> below = ImmutableList.builder().addAll(path).add(key).build();
          slots.add(new Slot(below, value, set));
          collect(value, below, slots);
        };
    if (tree instanceof Map<?, ?> map) {
      map.keySet()
          .forEach(key -> visit.accept(key, value -> ((Map<Object, Object>) map).put(key, value)));
    } else if (tree instanceof List<?> list) {
      IntStream.range(0, list.size())
          .forEach(i -> visit.accept(i, value -> ((List<Object>) list).set(i, value)));
    }
  }
}
