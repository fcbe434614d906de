package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ./segue script, in a tree of its own with stand-ins for Maven and Java. */
class LauncherTest {
  @TempDir Path temporary;
  private Path root;

  @BeforeEach
  void makeTree() throws IOException {
    root = temporary.resolve("a checkout");
    Files.createDirectories(root.resolve("cli/src/main/dist"));
    for (String script : List.of("segue", "cli/src/main/dist/segue")) {
      Files.copy(
          Run.ROOT.resolve(script), root.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
    }
    write("cli/src/main/A.java", "");
    write("cli/src/test/ATest.java", "");
    write("tools/bin/java", "#!/bin/sh\nfor last; do :; done; echo \"ran $last\"");
    write(
        "tools/mvn",
        """
        #!/bin/sh
        echo built >>builds; echo noise
        [ ! -e broken ] && mkdir -p cli/target/launcher/next && touch cli/target/segue.jar
        """);
    age(root, 1000);
  }

  private void write(String name, String text) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
  }

  private static void age(Path top, long millis) throws IOException {
    try (Stream<Path> files = Files.walk(top)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, FileTime.fromMillis(millis));
      }
    }
  }

  private Process start() throws IOException {
    return launcher("two words").start();
  }

  private ProcessBuilder launcher(String argument) {
    ProcessBuilder command = new ProcessBuilder(root.resolve("segue").toString(), argument);
    command.environment().remove("SEGUE_JAVA_OPTS");
    command.environment().put("MVN", root.resolve("tools/mvn").toString());
    command.environment().put("JAVA_HOME", root.resolve("tools").toString());
    return command.directory(temporary.toFile());
  }

  private static Run finish(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  private boolean builds() throws Exception {
    boolean built = !finish(start()).err().isEmpty();
    age(root, 1000);
    return built;
  }

  @Test
  void callsAtOnceShareOneBuildWhoseOutputStaysOffStandardOutput() throws Exception {
    for (Process process : List.of(start(), start(), start())) {
      assertThat(finish(process).out()).isEqualTo("ran two words\n");
    }
    assertThat(Files.readAllLines(root.resolve("builds"))).hasSize(1);
  }

  @Test
  void itBuildsAgainOnlyWhenASourceHasChangedOrGone() throws Exception {
    assertThat(builds()).isTrue();
    write("cli/src/test/ATest.java", "edited");
    assertThat(builds()).isFalse();
    write("cli/src/main/A.java", "edited");
    assertThat(builds()).isTrue();
    Files.delete(root.resolve("cli/src/main/A.java"));
    assertThat(builds()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"SEGUE_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"})
  void aCollectorThatTheUserChoosesReplacesTheLaunchersOwn(String variable) throws Exception {
    write("tools/bin/java", "#!/bin/sh\necho \"$@\"");
    for (String command : List.of("check", "demo")) {
      ProcessBuilder segue = launcher(command);
      assertThat(finish(segue.start()).out()).containsMatch("Use(Serial|Parallel)GC");
      segue.environment().put(variable, "-Xmx1g -XX:+UseG1GC");
      String flags = finish(segue.start()).out();
      assertThat(flags).doesNotContainMatch("Use(Serial|Parallel)GC");
      assertThat(flags).contains("-XX:TieredStopAtLevel=1");
    }
  }

  @Test
  void aFailedBuildNeverRunsTheOldJar() throws Exception {
    assertThat(builds()).isTrue();
    write("broken", "");
    write("cli/src/main/A.java", "edited");
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThat(finish(start()))
          .isEqualTo(new Run(3, "", "Building Segue...\nnoise\nsegue: the build failed\n"));
    }
  }
}
