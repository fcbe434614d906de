package dev.segue.controller.status;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.CaseFormat;
import dev.segue.mapping.internal.text.Words;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** The API's JSON. Keywords are spelt as in the network file, and times are ISO 8601 in UTC. */
final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .registerModule(
              new SimpleModule()
                  .addSerializer(Enum.class, text(Words::spelling))
                  .addSerializer(
                      Instant.class, text(time -> time.truncatedTo(ChronoUnit.MILLIS).toString()))
                  .addSerializer(IpAddress.class, text(Object::toString))
                  .addSerializer(IpPrefix.class, text(Object::toString))
                  .addSerializer(MacAddress.class, text(Object::toString)));

  private final JsonNode fields;

  private Json(JsonNode fields) {
    this.fields = fields;
  }

  static byte[] write(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static ObjectNode tree(Record row) {
    return MAPPER.valueToTree(row);
  }

  /** A record's numeric fields, under names such as {@code rate-limited}. */
  static Map<String, Long> numbersIn(Record counts) {
    Map<String, Long> numbers = new LinkedHashMap<>();
    for (var field : MAPPER.<JsonNode>valueToTree(counts).properties()) {
      if (field.getValue().isNumber()) {
        numbers.put(
            CaseFormat.LOWER_CAMEL.to(CaseFormat.LOWER_HYPHEN, field.getKey()),
            field.getValue().longValue());
      }
    }
    return numbers;
  }

  /** A request's body, which must be an object with none but these keys. */
  static Json read(byte[] body, String... keys) {
    JsonNode tree;
    try {
      tree = body.length == 0 ? MAPPER.createObjectNode() : MAPPER.readTree(body);
    } catch (IOException e) {
      throw new HttpError(400, "the body is not JSON");
    }
    if (!tree.isObject()) {
      throw new HttpError(400, "the body must be a JSON object");
    }
    for (var field : tree.properties()) {
      if (!List.of(keys).contains(field.getKey())) {
        String key = field.getKey();
        throw new HttpError(
            400, "there is no key " + Words.quote(key) + Words.hint(key, List.of(keys)));
      }
    }
    return new Json(tree);
  }

  Optional<String> text(String key) {
    return field(key, JsonNode::isTextual, "a string").map(JsonNode::textValue);
  }

  Optional<Boolean> bool(String key) {
    return field(key, JsonNode::isBoolean, "true or false").map(JsonNode::booleanValue);
  }

  Optional<Integer> integer(String key) {
    return field(key, JsonNode::isInt, "a whole number").map(JsonNode::intValue);
  }

  String requiredText(String key) {
    return text(key).orElseThrow(() -> missing(key));
  }

  static HttpError missing(String key) {
    return new HttpError(400, "'" + key + "' is missing");
  }

  private Optional<JsonNode> field(String key, Predicate<JsonNode> fits, String kind) {
    JsonNode value = fields.get(key);
    if (value != null && !fits.test(value)) {
      throw new HttpError(400, "'" + key + "' must be " + kind);
    }
    return Optional.ofNullable(value);
  }

  private static <T> JsonSerializer<T> text(Function<T, String> spelling) {
    return new JsonSerializer<>() {
      @Override
      public void serialize(T value, JsonGenerator out, SerializerProvider provider)
          throws IOException {
        out.writeString(spelling.apply(value));
      }
    };
  }
}
