package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import com.google.protobuf.ByteString;
import dev.segue.p4rt.session.PipelineConfig;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import p4.config.v1.P4InfoOuterClass.P4Info;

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

  static List<Path> yamlIn(Path folder) throws IOException {
    return filesIn(folder).stream().filter(file -> file.toString().endsWith(".yaml")).toList();
  }

  /** A committed file that compatibility/record wrote. */
  Path recorded(String file) {
    return RECORDS.resolve(name).resolve(file);
  }

  /** A file that compatibility/build-release writes. It is not committed. */
  Path built(String file) {
    return ROOT.resolve("target/releases").resolve(name).resolve(file);
  }

  byte[] gunzip(String file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(recorded(file)))) {
      return in.readAllBytes();
    }
  }

  P4Info p4info(String target) throws IOException {
    return P4Info.parseFrom(Files.readAllBytes(recorded(target + ".p4info.binpb")));
  }

  /** Its bmv2 program. The cookie is no build's, so a push is due even if the P4 is unchanged. */
  PipelineConfig pipeline() throws IOException {
    return new PipelineConfig(p4info("bmv2"), ByteString.copyFrom(gunzip("bmv2.json.gz")), 1);
  }

  SavedSwitch savedSwitch(String node) throws IOException {
    return SavedSwitch.load(recorded("upgrade/switch-" + node + ".txt"));
  }

  void assertAllRemain(String promise, Collection<String> recorded, Collection<String> today) {
    assertThat(recorded).isNotEmpty();
    assertNoBreaks(
        promise,
        recorded.stream().filter(line -> !today.contains(line)).map("lost: "::concat).toList());
  }

  /** Fails with one line for each break. */
  void assertNoBreaks(String promise, Collection<String> breaks) {
    if (!breaks.isEmpty()) {
      fail(
          "This breaks release %s's %s (see docs/compatibility.md):\n  %s"
              .formatted(name, promise, String.join("\n  ", breaks)));
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
