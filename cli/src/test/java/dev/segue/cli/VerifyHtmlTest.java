package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyHtmlTest {
  private static final Path NETWORK = Run.ROOT.resolve("examples/two-paths.yaml");

  @TempDir Path folder;

  @Test
  void thePageIsWrittenAndChangesNeitherOutputNorExitCode() throws IOException {
    Path page = folder.resolve("report.html");
    Run run = Run.segue("verify", NETWORK, "--without-controller", "--html", page);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).isEqualTo(Run.segue("verify", NETWORK, "--without-controller").out());
    assertThat(Files.readString(page)).contains("<title>20 findings in ");
    assertThat(folder.toFile().list()).asList().containsExactly("report.html");
  }

  @Test
  void twoRunsWriteTheSamePage() throws IOException {
    Path first = folder.resolve("first.html");
    Path second = folder.resolve("second.html");

    assertThat(Run.segue("verify", NETWORK, "--html", first).exit()).isEqualTo(0);
    assertThat(Run.segue("verify", NETWORK, "--html", second).exit()).isEqualTo(0);
    assertThat(Files.mismatch(first, second)).isEqualTo(-1);
  }

  @Test
  void aPathThatCannotBeWrittenIsRefusedBeforeTheRun() {
    for (Path page : new Path[] {folder, folder.resolve("missing/report.html")}) {
      Run run = Run.segue("verify", NETWORK, "--html", page);

      assertThat(run.exit()).isEqualTo(2);
      assertThat(run.err()).contains("give --html a file in a folder that exists");
      assertThat(run.out()).isEmpty();
    }
  }
}
