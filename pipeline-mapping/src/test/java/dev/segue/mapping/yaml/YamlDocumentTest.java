package dev.segue.mapping.yaml;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YamlDocumentTest {
  private static Value root(String text) throws InvalidFileException {
    return YamlDocument.parse("f", text).root();
  }

  private static String refusal(String text, Consumer<Value> read) {
    return assertThrows(
            InvalidFileException.class,
            () -> {
              YamlDocument document = YamlDocument.parse("f", text);
              read.accept(document.root());
              document.throwIfErrors();
            })
        .getMessage();
  }

  private static String refusal(String text) {
    return refusal(text, root -> {});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a: fc00::|1:4|fc00::",
        "a: ::  # any|1:4|::",
        "a: {b: fc00:0:1::, c: d}|1:8|fc00:0:1::",
        "a: [x, 2001:DB8::]|1:8|2001:DB8::",
        "a: [fc00::, x]|1:5|fc00::"
      })
  void unquotedAddressThatEndsInColonsIsToldToQuoteIt(String text, String place, String address) {
    assertThat(refusal(text, root -> root.mapping("it", "a").get("a").list().forEach(Value::text)))
        .isEqualTo(
            "f:"
                + place
                + ": YAML reads an address that ends in '::' as a key; quote it: \""
                + address
                + "\"");
  }

  @Test
  void commonSyntaxMistakesAreNamed() {
    assertThat(refusal("a:\n\tb: 1"))
        .isEqualTo("f:2:1: YAML does not allow a tab here; use spaces");
    assertThat(refusal("```yaml\na: 1\n```"))
        .isEqualTo("f:1:1: this is a Markdown fence; remove the line");
    assertThat(refusal("a: [::1]:9559")).endsWith("quote it: \"[::1]:9559\"");
    assertThat(refusal("a: [b\nc: d")).startsWith("f:2:2: this is not valid YAML");
    assertThat(refusal("a: 1\n---\nb: 2")).startsWith("f:3:1: a second YAML document");
    assertThat(refusal("a: &base 1\nb: *bsae")).endsWith("did you mean 'base'?");
    assertThat(refusal("a: &a [*a]")).startsWith("f:1:8: no anchor &a ends before this alias");
    assertThat(refusal("a: \"\\Uffffffff\"")).contains("not valid YAML");
  }

  @Test
  void duplicateKeyIsAnErrorAtAnyDepth() {
    assertThat(refusal("a:\n  - {b: 1,\n     b: 2}"))
        .isEqualTo("f:3:6: 'b' is already given on line 2; remove one");
  }

  @Test
  void ownKeyWinsOverMergedOnesAndEarlierMergesOverLater() throws InvalidFileException {
    Mapping map =
        root("[&x {a: 1, b: 1}, &y {a: 2, b: 2, c: 2}, {<<: [*x, *y], a: 3}]")
            .list()
            .get(2)
            .mapping("it", "a", "b", "c");
    assertThat(Stream.of("a", "b", "c").map(key -> map.get(key).integer(0, 9).orElseThrow()))
        .containsExactly(3, 1, 2)
        .inOrder();
  }

  @Test
  void errorInAnAnchorIsListedOnceHoweverOftenItIsUsed() {
    assertThat(refusal("[&a x, *a, *a]", root -> root.list().forEach(Value::bool)))
        .doesNotContain("\n");
  }

  @Test
  void nestingPastTheLimitIsRefused() throws InvalidFileException {
    int limit = YamlDocument.MAX_DEPTH;
    assertThat(root("[".repeat(limit) + "]".repeat(limit)).isList()).isTrue();
    assertThat(refusal("[".repeat(1_000_000)))
        .isEqualTo("f:1:33: this is nested more than 32 deep, which is the limit");
  }

  @Test
  void aliasBombIsRefusedWithoutBeingExpanded() {
    StringBuilder text = new StringBuilder("a0: &a0 [x]\n");
    for (int i = 1; i < 70; i++) {
      text.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }
    assertThat(refusal(text.toString()))
        .endsWith("aliases add more than 2,000,000 values, which is the limit");
  }

  @Test
  void oversizedFileOrValueIsRefused() {
    assertThat(refusal(" ".repeat(YamlDocument.MAX_BYTES + 1))).contains("over 32 MiB");
    assertThat(refusal("a: " + "x".repeat(YamlDocument.MAX_SCALAR + 1)))
        .contains("over 200,000 characters");
  }

  @Test
  void codePageOutsideACommentIsRefusedNotGuessed() {
    byte[] bytes = "# Z\u00fcrich\nname: Z\u00fcrich".getBytes(StandardCharsets.ISO_8859_1);
    assertThat(
            assertThrows(
                InvalidFileException.class, () -> YamlDocument.parse("f", bytes).throwIfErrors()))
        .hasMessageThat()
        .isEqualTo("f:2:7: this has a character that cannot be read; save the file as UTF-8");
  }

  @Test
  void characterOutsideTheBasicPlaneSurvivesARefillOfTheReader() throws InvalidFileException {
    for (String start : List.of("a", "ab")) {
      String text = start + Character.toString(0x20bb7).repeat(1_500);
      assertThat(root(text).text()).hasValue(text);
    }
  }

  @Test
  void quotedTextCannotForgeALineOfOutput() {
    assertThat(refusal("\"a\\nf:9:9: \\e[2J\"", Value::bool))
        .isEqualTo("f:1:1: the file must be true or false, not 'a\\u000af:9:9: \\u001b[2J'");
  }

  @ParameterizedTest
  @CsvSource({"10,10", "010,10", "+7,7", "0xFF,255", "1_000,1000", "'\"12\"',12"})
  void numbersAreReadAsYamlWritesThem(String text, int value) throws InvalidFileException {
    assertThat(root(text).integer(0, 9999)).hasValue(value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,000", "1.5", "1e3", "\u0661\u0662", "18446744073709551617", "-1"})
  void doubtfulNumbersAreRefused(String text) {
    assertThat(refusal(text, root -> root.integer(0, 9999)))
        .contains("a whole number from 0 to 9999");
  }

  @ParameterizedTest
  @CsvSource({
    "100ms,100ms",
    "100 MS,100ms",
    "0.1s,100ms",
    "1.5 s,1500ms",
    "120s,2min",
    "250\u00b5s,250us",
    "0,0s",
    "1\u00a0h,1h"
  })
  void durationsTakeAnyUnitAndSpacing(String text, String shortest) {
    assertThat(Durations.format(Durations.parse(text))).isEqualTo(shortest);
  }

  @ParameterizedTest
  @ValueSource(strings = {"100", "1,5s", "-1s", "1 day", "ms"})
  void durationWithoutAClearMeaningIsRefused(String text) {
    assertThrows(IllegalArgumentException.class, () -> Durations.parse(text));
  }

  @Test
  void onlyACloseWordIsSuggested() {
    List<String> words = List.of("segments", "weight", "mtu");
    assertThat(Suggestions.closest("wieght", words)).hasValue("weight");
    assertThat(Suggestions.closest("SEGMENT", words)).hasValue("segments");
    assertThat(Suggestions.closest("mac", words)).isEmpty();
  }
}
