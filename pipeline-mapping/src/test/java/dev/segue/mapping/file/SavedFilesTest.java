package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Lists;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a file was typed or saved, it means the same network, and so gives the same plan. */
class SavedFilesTest {
  private static final String TEXT =
      "# Z\u00fcrich \u2013 Gen\u00e8ve\u2026\n" + Samples.example("two-paths");
  private static final Network EXPECTED = Samples.network(TEXT);

  static List<Path> examples() {
    return Samples.examples();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void anyUnicodeEncodingWithOrWithoutAMark(String charset) throws InvalidFileException {
    for (String text : List.of(TEXT, "\ufeff" + TEXT.replace("\n", "\r\n"))) {
      assertThat(NetworkFile.parse("f", text.getBytes(Charset.forName(charset))).network())
          .isEqualTo(EXPECTED);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"windows-1252", "windows-1251", "Shift_JIS", "IBM850"})
  void anyCodePageInAComment(String charset) throws InvalidFileException {
    String text = "# \u041c\u043e\u0441\u043a\u0432\u0430 \u6771\u4eac\n" + TEXT;
    assertThat(NetworkFile.parse("f", text.getBytes(Charset.forName(charset))).network())
        .isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r", "  \n", "\t\n", "\n\n", "\n \t\n", "\t# note\n"})
  void anyLineEnding(String ending) {
    assertThat(Samples.network(TEXT.replace("\n", ending))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "End.DT46|END.dt46",
        "s-bfd|S-BFD",
        "transport|Transport",
        "candidate-paths|Candidate-Paths",
        "fc00:0:a::|FC00:0:A::",
        "2001:db8:ff::a|2001:0DB8:00FF:0000:0000:0000:0000:000A",
        "100ms|100 ms",
        "500ms|0.5S",
        "color: 100|color: \"0x64\"",
        "color: 100|'color:\t100'",
        "\"A:1\"|A:1",
        "\"A:1\"|\" A: 1 \"",
        "headend: A|headend: 2001:db8:ff::a",
        "endpoint: D|endpoint: 2001:db8:ff::d",
        "[A1, B2, C2]|[fc00:0:a::1, fc00:0:b::2, C2,]",
        "service-sid: D-DT|service-sid: fc00:0:d::46",
        "version: 1|'%YAML 1.1\n---\nversion: 1'"
      })
  void anySpellingOfAValue(String usual, String other) {
    assertThat(Samples.network(Samples.edit(TEXT, usual, other))).isEqualTo(EXPECTED);
  }

  @Test
  void noBreakSpacesFromAWebPageAreSpaces() {
    assertThat(Samples.network(TEXT.replace(' ', '\u00a0'))).isEqualTo(EXPECTED);
  }

  @Test
  void labelMayBeWrittenAsItsValue() {
    String text = Samples.example("two-paths-mpls");
    assertThat(Samples.network(Samples.edit(text, "[A1, B2, C2]", "[24101, 24202, C2]")))
        .isEqualTo(Samples.network(text));
  }

  @Test
  void errorsKeepTheirLineAndColumnInAnyEncoding() {
    byte[] bytes = "\ufeffversion: x\r\nnodes: 3\r\n".getBytes(StandardCharsets.UTF_16LE);
    InvalidFileException refused =
        assertThrows(InvalidFileException.class, () -> NetworkFile.parse("f", bytes));
    assertThat(refused.problems().stream().map(each -> each.line() + ":" + each.column()))
        .containsExactly("1:10", "2:8");
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anchorsAndKeyOrderCarryNoMeaning(Path example) {
    String text = Samples.text(example);
    Object reversed = Samples.copy(Samples.tree(text), Lists::reverse);
    assertThat(Samples.network(Samples.dump(reversed))).isEqualTo(Samples.network(text));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void examplesHaveNoWarnings(Path example) {
    assertThat(Samples.messages(Samples.text(example))).isEmpty();
  }
}
