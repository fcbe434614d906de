package dev.segue.p4rt.entries;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.StringJoiner;

/**
 * An entity with names for its ids and text for its values. {@link #toString} is its one readable
 * form: {@code route vrf=1 dst=2001:db8::/32 -> forward(port=2)}.
 *
 * @param table the alias of the table, meter, counter or action profile, or the kind of entity
 * @param match what tells it from the others in its table, the priority included, in P4Info's order
 * @param actions one for a direct action, several for an action set, none for other entities
 * @param settings whatever else it holds, such as an idle time-out or a meter's rates
 */
public record NamedEntry(
    String table,
    boolean isDefault,
    ImmutableMap<String, String> match,
    ImmutableList<Call> actions,
    ImmutableMap<String, String> settings) {

  /** An action and its arguments. The weight is 0 outside an action set. */
  public record Call(String action, ImmutableMap<String, String> arguments, int weight) {
    @Override
    public String toString() {
      return action + "(" + pairs(arguments, ", ") + ")" + (weight > 1 ? " * " + weight : "");
    }
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" ").add(table);
    if (isDefault) {
      text.add("default");
    }
    if (!match.isEmpty()) {
      text.add(pairs(match, " "));
    }
    if (!actions.isEmpty()) {
      text.add("->").add(actions.stream().map(Call::toString).collect(joining(" | ")));
    }
    if (!settings.isEmpty()) {
      text.add(pairs(settings, " "));
    }
    return text.toString();
  }

  private static String pairs(Map<String, String> values, String separator) {
    StringBuilder text = new StringBuilder();
    values.forEach(
        (key, value) ->
            text.append(text.isEmpty() ? "" : separator).append(key).append('=').append(value));
    return text.toString();
  }
}
