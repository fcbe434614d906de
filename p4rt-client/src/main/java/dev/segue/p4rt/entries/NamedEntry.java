package dev.segue.p4rt.entries;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import java.util.Map;

/**
 * An entity with names for its ids and text for its values. {@link #toString} is its one readable
 * form: {@code route vrf=1 dst=2001:db8::/32 -> forward(port=2)}.
 *
 * @param table the alias of the table, meter, counter or action profile, or the kind of entity
 * @param match its key, with the priority, in P4Info's order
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
      return appendTo(new StringBuilder()).toString();
    }

    private StringBuilder appendTo(StringBuilder text) {
      appendPairs(text.append(action).append('('), "", arguments, ", ").append(')');
      return weight > 1 ? text.append(" * ").append(weight) : text;
    }
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(160).append(table).append(isDefault ? " default" : "");
    appendPairs(text, " ", match, " ");
    for (int i = 0; i < actions.size(); i++) {
      actions.get(i).appendTo(text.append(i == 0 ? " -> " : " | "));
    }
    return appendPairs(text, " ", settings, " ").toString();
  }

  private static StringBuilder appendPairs(
      StringBuilder text, String first, Map<String, String> values, String separator) {
    String before = first;
    for (Map.Entry<String, String> pair : values.entrySet()) {
      text.append(before).append(pair.getKey()).append('=').append(pair.getValue());
      before = separator;
    }
    return text;
  }
}
