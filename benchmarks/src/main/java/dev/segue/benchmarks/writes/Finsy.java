package dev.segue.benchmarks.writes;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.segue.benchmarks.harness.MissingToolException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** The Python client finsy, in the version that the tests of outside clients pin. */
record Finsy(String python) {
  private static final Path ROOT = Path.of(System.getProperty("segue.root"));

  static Finsy find() throws MissingToolException, InterruptedException {
    try {
      return new Finsy(output(ROOT.resolve("bmv2-tests/outside-clients/venv"), "finsy"));
    } catch (IOException e) {
      throw new MissingToolException("finsy cannot be installed: " + e.getMessage());
    }
  }

  /** Returns the seconds that it took, by finsy's own clock. */
  double install(String target, int routes, Batching batching)
      throws IOException, InterruptedException {
    Path script = ROOT.resolve("benchmarks/peers/finsy_writes.py");
    return Double.parseDouble(
        output(python, script, target, routes, batching.size(), batching.inFlight()));
  }

  private static String output(Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IOException(command[0] + " ended with status " + process.exitValue());
    }
    return text;
  }
}
