package dev.segue.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A release's examples stand for the files that its users have written. */
class ReleasedExamplesTest {
  @ParameterizedTest
  @MethodSource("dev.segue.compatibility.Release#all")
  void networksKeepTheirMeaning(Release release) throws Exception {
    Map<String, String> today = new HashMap<>();
    for (Path network : Release.yamlIn(release.recorded("examples"))) {
      NetworkMeaning.of(network)
          .forEach((path, value) -> today.put(network.getFileName() + " " + path, value));
    }
    List<String> breaks = new ArrayList<>();
    for (String line : new String(release.gunzip("meaning.txt.gz"), UTF_8).lines().toList()) {
      String[] pathAndValue = line.split(" = ", 2);
      String value = today.getOrDefault(pathAndValue[0], "gone");
      if (!value.equals(pathAndValue[1])) {
        breaks.add(pathAndValue[0] + " was " + pathAndValue[1] + ", and is " + value);
      }
    }
    release.assertNoBreaks("example networks", breaks);
  }

  /** ExampleScenariosTest already plays those that are still in examples/, byte for byte. */
  @TestFactory
  List<DynamicTest> scenariosStillPass() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Release release : Release.all()) {
      for (Path scenario : Release.yamlIn(release.recorded("examples/scenarios"))) {
        Path network = release.recorded("examples/" + scenario.getFileName());
        if (!isStillAnExample(release, network) || !isStillAnExample(release, scenario)) {
          tests.add(
              dynamicTest(
                  release + " " + scenario.getFileName(),
                  () -> {
                    SegueProcess.run(0, "check", network);
                    SegueProcess.run(0, "simulate", network, scenario);
                  }));
        }
      }
    }
    return tests;
  }

  private static boolean isStillAnExample(Release release, Path file) throws IOException {
    Path today = Release.ROOT.resolve(release.recorded("").relativize(file));
    return Files.exists(today) && Files.mismatch(file, today) == -1;
  }
}
