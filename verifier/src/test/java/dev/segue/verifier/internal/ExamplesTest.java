package dev.segue.verifier.internal;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
  private static final Pattern CLAIM =
      Pattern.compile("(?m)^# segue verify finds (.*\\n)(#.*\\n)*");

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("segue.root"), "examples"))) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleIsCleanOrSaysWhichFindingsItHas(Path file) throws IOException {
    String text = Files.readString(file);
    Matcher claim = CLAIM.matcher(text);
    List<String> claimed =
        Pattern.compile("`([a-z-]+)`")
            .matcher(claim.find() ? claim.group() : "")
            .results()
            .map(each -> each.group(1))
            .toList();

    assertThat(
            Verified.everyFault(text).report().causes().stream()
                .map(each -> each.worst().cause().outcome().spelling())
                .distinct())
        .containsExactlyElementsIn(claimed);
  }
}
