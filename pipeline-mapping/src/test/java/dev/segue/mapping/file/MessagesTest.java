package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each file in {@code golden/} has its messages beside it. After a deliberate change, run this with
 * {@code -Dsegue.golden=update} and read the diff.
 */
class MessagesTest {
  static List<Path> files() {
    return Samples.yamlIn(Samples.RESOURCES.resolve("golden"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void everyMistakeIsListedWithItsPlaceAndItsCure(Path file) throws IOException {
    String name = file.getFileName().toString();
    String found =
        Samples.problems(name, Samples.text(file)).stream()
            .map(problem -> problem + "\n")
            .collect(joining());
    Path golden = file.resolveSibling(name.replace(".yaml", ".txt"));
    if ("update".equals(System.getProperty("segue.golden"))) {
      Files.writeString(golden, found);
    }
    assertThat(found).isEqualTo(Samples.text(golden));
  }

  @Test
  void emptyFileSaysWhatItNeeds() {
    assertThat(Samples.messages("# nothing\n"))
        .containsExactly("a network file needs 'version'", "a network file needs 'nodes'");
  }

  @Test
  void newerFormatIsRefusedWithoutComplaintsAboutItsKeys() {
    assertThat(Samples.messages("version: 2\nclouds: {}\n"))
        .containsExactly("this Segue reads files up to version 1; upgrade it");
  }
}
