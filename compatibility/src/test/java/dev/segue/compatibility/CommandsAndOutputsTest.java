package dev.segue.compatibility;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Today's build is observed in the way that each release was recorded. It may only have more. */
class CommandsAndOutputsTest {
  @Test
  void commandsAndFlagsRemain() throws Exception {
    assertNothingIsGone("commands and flags", "commands.txt", CommandFlags.observe());
  }

  @Test
  void jsonKeysRoutesAndMetricsRemain(@TempDir Path scratch) throws Exception {
    assertNothingIsGone(
        "JSON keys, routes and metrics", "outputs.txt", OutputTour.observe(scratch));
  }

  @Test
  void jsonKeysThatNeedBmv2Remain() throws Exception {
    Requirements.assumeBmv2();
    assertNothingIsGone("JSON keys", "outputs-on-bmv2.txt", OutputTour.observeOnBmv2());
  }

  private static void assertNothingIsGone(String promise, String file, Set<String> today)
      throws IOException {
    for (Release release : Release.all()) {
      release.assertAllRemain(promise, Files.readAllLines(release.recorded(file)), today);
    }
  }
}
