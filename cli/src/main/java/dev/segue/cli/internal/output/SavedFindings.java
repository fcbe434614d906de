package dev.segue.cli.internal.output;

import com.google.common.base.Ascii;
import dev.segue.verifier.internal.report.Cause;
import dev.segue.verifier.internal.report.ScenarioWriter;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Harm;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Writes a scenario file for each cause, numbered as the report numbers them. */
public final class SavedFindings {
  private static final int LONGEST_NAME = 80;

  private SavedFindings() {}

  /** A file that is there with other contents is kept, and the new one gets another name. */
  public static void write(VerifyReport report, Path folder, PrintStream log) throws IOException {
    List<Cause> causes = report.causes();
    for (int i = 0; i < causes.size(); i++) {
      Cause cause = causes.get(i);
      Optional<String> text = ScenarioWriter.of(report, cause);
      if (text.isEmpty()) {
        log.println("Cause " + (i + 1) + " is not saved, since no host sends its flow");
        continue;
      }
      String stem = stemOf(i + 1, cause);
      byte[] bytes = text.get().getBytes(StandardCharsets.UTF_8);
      Path file = folder.resolve(stem + ".yaml");
      for (int copy = 2; Files.exists(file) && !holds(file, bytes); copy++) {
        file = folder.resolve(stem + "." + copy + ".yaml");
      }
      Files.write(file, bytes);
      log.println("Saved " + file);
    }
  }

  private static boolean holds(Path file, byte[] bytes) throws IOException {
    return Files.isRegularFile(file)
        && Files.size(file) == bytes.length
        && Arrays.equals(Files.readAllBytes(file), bytes);
  }

  private static String stemOf(int number, Cause cause) {
    Harm harm = cause.worst().cause();
    String words = harm.outcome().spelling() + harm.policy().map(policy -> "-" + policy).orElse("");
    return String.format(
        Locale.ROOT,
        "%02d-%s",
        number,
        Ascii.truncate(words.replaceAll("[^A-Za-z0-9_-]+", "_"), LONGEST_NAME, ""));
  }
}
