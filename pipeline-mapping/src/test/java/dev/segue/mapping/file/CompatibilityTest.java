package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.hash.Hashing;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Network;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A file keeps its meaning for as long as its version is read. {@code frozen/} has files of each
 * version, which are never edited, and a digest of each field of the model that they gave. A new
 * field changes no digest; a changed default or a reinterpreted key does, and needs a new version.
 */
class CompatibilityTest {
  static IntStream versions() {
    return IntStream.rangeClosed(1, NetworkFile.VERSION);
  }

  @ParameterizedTest
  @MethodSource("versions")
  void frozenFilesMeanWhatTheyMeant(int version) throws IOException, ReflectiveOperationException {
    Path folder = Samples.RESOURCES.resolve("frozen/" + version);
    Map<String, StringBuilder> fields = new TreeMap<>();
    for (Path file : Samples.yamlIn(folder)) {
      Network network = Samples.network(Samples.text(file));
      List<Interface> ports =
          network.nodes().keySet().stream()
              .flatMap(node -> network.interfacesOf(node).stream())
              .toList();
      visit("Network.pathSegmentFlag", network.pathSegmentFlag(), fields);
      visit(
          "Network",
          List.of(
              network.nodes(),
              network.links(),
              network.hosts(),
              network.services(),
              network.policies(),
              ports),
          fields);
    }
    List<String> digests = new ArrayList<>();
    fields.forEach(
        (name, values) ->
            digests.add(name + " " + Hashing.crc32().hashString(values, StandardCharsets.UTF_8)));
    Path frozen = folder.resolve("meaning.txt");
    if (!Files.exists(frozen) && "update".equals(System.getProperty("segue.golden"))) {
      Files.write(frozen, digests);
    }
    assertThat(digests).containsAtLeastElementsIn(Files.readAllLines(frozen));
  }

  private static void visit(String field, Object value, Map<String, StringBuilder> fields)
      throws ReflectiveOperationException {
    StringBuilder seen = fields.computeIfAbsent(field, key -> new StringBuilder());
    if (value instanceof Record
        && value.getClass().getPackage().equals(Network.class.getPackage())) {
      String type =
          value.getClass().getName().substring(Network.class.getPackageName().length() + 1);
      seen.append(type);
      for (RecordComponent component : value.getClass().getRecordComponents()) {
        visit(type + "." + component.getName(), component.getAccessor().invoke(value), fields);
      }
    } else if (value instanceof Optional<?> optional) {
      visit(field, optional.stream().toList(), fields);
    } else if (value instanceof Map<?, ?> map) {
      visit(field, List.of(map.keySet(), map.values()), fields);
    } else if (value instanceof Collection<?> items) {
      seen.append(items.size()).append(':');
      for (Object item : items) {
        visit(field, item, fields);
      }
    } else {
      seen.append(value).append(' ');
    }
  }
}
