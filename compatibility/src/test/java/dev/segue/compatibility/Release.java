package dev.segue.compatibility;

import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * A release that later versions must stay compatible with.
 *
 * @param name its commit or tag
 */
record Release(String name) {
  static final Path ROOT = Path.of(System.getProperty("segue.root"));

  private static final Path RECORDS = ROOT.resolve("compatibility/releases");

  static List<Release> all() throws IOException {
    return filesIn(RECORDS).stream()
        .filter(Files::isDirectory)
        .map(folder -> new Release(folder.getFileName().toString()))
        .toList();
  }

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** A committed file that compatibility/record wrote. */
  Path recorded(String file) {
    return RECORDS.resolve(name).resolve(file);
  }

  /** A file that compatibility/build-release writes. It is not committed. */
  Path built(String file) {
    return ROOT.resolve("target/releases").resolve(name).resolve(file);
  }

  /** Fails with one line for each break. */
  void assertNoBreaks(String promise, Collection<String> breaks) {
    if (!breaks.isEmpty()) {
      fail(
          "The %s of release %s are promised (docs/compatibility.md). These have changed:\n  %s"
              .formatted(promise, name, String.join("\n  ", breaks)));
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
