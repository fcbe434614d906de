package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.segue.mapping.yaml.InvalidFileException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the JSON Schema and the manual to the parser. The parser's errors say what it takes, so a
 * wrong value is put at each kind of place in the examples, and the answer compared.
 */
class SchemaTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String WRONG = "qqqqqqqq";
  private static final Pattern KEYS =
      Pattern.compile(".* has no key '" + WRONG + "'; it takes (.*)");
  private static final Pattern RANGE =
      Pattern.compile(".* must be a whole number from (\\d+) to (\\d+), not .*");
  private static final Pattern WORDS =
      Pattern.compile(".* must be (\\S+(?:, \\S+)* or \\S+), not .*");
  private static final Splitter ONE_OF = Splitter.onPattern(", | or ");

  // Their range depends on other values, or is not a range.
  private static final Set<Object> RELATIVE =
      Set.of("version", "max-mappings", "segments-left", "minimum-up", "path-segment-flag");

  private final JsonNode root =
      JSON.readTree(Samples.text(Samples.ROOT.resolve("docs/network-file.schema.json")));
  private final Schema schema =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(root);

  SchemaTest() throws IOException {}

  private boolean accepts(String text) {
    return schema.validate(JSON.<JsonNode>valueToTree(Samples.tree(text))).isEmpty();
  }

  @Test
  void acceptsEveryExample() {
    for (Path example : Samples.examples()) {
      assertWithMessage("%s", example).that(accepts(Samples.text(example))).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"locator,locater", "End.DT46,End.DT64", "100ms,100", "'    color: 100',''", "A:1,A"})
  void refusesWhatTheParserRefuses(String right, String wrong) {
    String text = Samples.edit(Samples.example("two-paths"), right, wrong);
    assertThrows(InvalidFileException.class, () -> NetworkFile.parse("f", text));
    assertThat(accepts(text)).isFalse();
  }

  @Test
  void hasTheParsersKeysWordsAndRanges() {
    Set<JsonNode> compared = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Path example : Samples.examples()) {
      Map<?, ?> tree = Samples.tree(Samples.text(example));
      List<Samples.Slot> slots = new ArrayList<>(Samples.slots(tree));
      slots.add(new Samples.Slot(List.of(), tree, value -> {}));
      for (Samples.Slot slot : slots) {
        JsonNode rule = ruleAt(slot);
        if (compared.add(rule)) {
          compare(tree, slot, rule);
        }
      }
    }
    List<JsonNode> objects = new ArrayList<>();
    collectObjects(root, objects);
    assertWithMessage("kinds of mapping that no example has")
        .that(objects.stream().filter(each -> !compared.contains(each)))
        .isEmpty();
  }

  @SuppressWarnings("unchecked")
  private void compare(Map<?, ?> tree, Samples.Slot slot, JsonNode rule) {
    String where = slot.path().toString();
    if (rule.has("properties")) {
      Map<Object, Object> map = (Map<Object, Object>) slot.value();
      map.put(WRONG, 1);
      assertWithMessage(where)
          .that(ONE_OF.splitToList(answer(tree, KEYS).group(1)))
          .containsExactlyElementsIn(ImmutableList.copyOf(rule.get("properties").fieldNames()));
      map.remove(WRONG);
    } else if (!(slot.value() instanceof Map<?, ?>)
        && !RELATIVE.contains(Iterables.getLast(slot.path()))) {
      if (rule.path("type").asText().equals("integer")) {
        slot.set().accept(-1);
        Matcher range = answer(tree, RANGE);
        assertWithMessage(where)
            .that(range.group(1) + " " + range.group(2))
            .isEqualTo(rule.get("minimum") + " " + rule.get("maximum"));
      } else if (rule.path("enum").size() > 1 && rule.get("enum").get(0).isTextual()) {
        slot.set().accept(WRONG);
        List<String> listed =
            Lists.transform(ImmutableList.copyOf(rule.get("enum")), JsonNode::asText);
        List<String> taken = ONE_OF.splitToList(answer(tree, WORDS).group(1));
        assertWithMessage(where).that(listed).containsAtLeastElementsIn(taken);
        // Which flavors a SID takes depends on its behavior.
        if (!slot.path().contains("flavors")) {
          assertWithMessage(where)
              .that(listed.stream().filter(word -> !word.equals("null")))
              .containsExactlyElementsIn(taken);
        }
      }
      slot.set().accept(slot.value());
    }
  }

  private static Matcher answer(Object tree, Pattern pattern) {
    List<String> messages = Samples.messages(Samples.dump(tree));
    return messages.stream()
        .map(pattern::matcher)
        .filter(Matcher::matches)
        .findFirst()
        .orElseThrow(() -> new AssertionError(pattern + " is not in " + messages));
  }

  private JsonNode ruleAt(Samples.Slot slot) {
    JsonNode rule = root;
    for (Object key : slot.path()) {
      rule = resolve(rule, true);
      rule =
          rule.has("items")
              ? rule.get("items")
              : rule.has("properties")
                  ? rule.get("properties").get(key.toString())
                  : rule.get("additionalProperties");
    }
    return resolve(rule, slot.value() instanceof Map<?, ?>);
  }

  /** Every {@code anyOf} is a short form and then a mapping. */
  private JsonNode resolve(JsonNode rule, boolean mapping) {
    if (rule.has("$ref")) {
      return resolve(root.at(rule.get("$ref").asText().substring(1)), mapping);
    } else if (rule.has("allOf")) {
      return resolve(rule.get("allOf").get(0), mapping);
    }
    return rule.has("anyOf") ? resolve(rule.get("anyOf").get(mapping ? 1 : 0), mapping) : rule;
  }

  private static void collectObjects(JsonNode node, List<JsonNode> objects) {
    if (node.has("properties")) {
      objects.add(node);
    }
    node.forEach(child -> collectObjects(child, objects));
  }

  @Test
  void manualNamesEveryKey() {
    String manual = Samples.text(Samples.ROOT.resolve("docs/network-file.md"));
    List<JsonNode> objects = new ArrayList<>();
    collectObjects(root, objects);
    Set<String> keys = new TreeSet<>();
    objects.forEach(object -> object.get("properties").fieldNames().forEachRemaining(keys::add));
    assertThat(keys.stream().filter(key -> !manual.contains("`" + key + "`"))).isEmpty();
  }

  @Test
  void manualsFirstNetworkIsValid() {
    String manual = Samples.text(Samples.ROOT.resolve("docs/network-file.md"));
    int start = manual.indexOf("```yaml\n") + "```yaml\n".length();
    assertThat(Samples.messages(manual.substring(start, manual.indexOf("```", start)))).isEmpty();
  }
}
