package dev.segue.conformance.cases;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.Lists;
import dev.segue.conformance.recording.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class BehaviorsPageTest {
  @Test
  void everyTestThatThePageNamesExists() throws IOException {
    String page =
        Files.readString(Path.of(System.getProperty("segue.root"), "docs", "behaviors.md"));
    Set<String> named =
        Pattern.compile("\\w+Cases\\.\\w+")
            .matcher(page)
            .results()
            .map(MatchResult::group)
            .collect(Collectors.toSet());
    assertThat(named).isNotEmpty();
    assertThat(Lists.transform(PacketCases.all(), Script::name)).containsAtLeastElementsIn(named);
  }
}
