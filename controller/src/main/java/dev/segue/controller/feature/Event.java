package dev.segue.controller.feature;

import com.google.common.base.CharMatcher;
import dev.segue.mapping.internal.text.DurationText;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One change of state.
 *
 * @param node where it was seen; empty for the controller as a whole
 * @param subject the name of what changed
 * @param state a word or a name, such as {@code down}
 * @param reason empty when there is nothing to add
 * @param outage for a failover, the time since the failed path or service last answered
 */
public record Event(
    Instant time,
    Kind kind,
    String node,
    String subject,
    String state,
    String reason,
    @Nullable Duration outage) {
  private static final CharMatcher UNPRINTABLE =
      CharMatcher.javaIsoControl().or(CharMatcher.anyOf("\u2028\u2029"));

  /** What kind of thing the subject is. */
  public enum Kind {
    CONTROLLER,
    SWITCH,
    ENTRY,
    LINK,
    BFD,
    POLICY,
    SERVICE,
    RELAY,
    NEIGHBOUR
  }

  /** One line, whatever the names hold, and without the time. */
  public String describe() {
    StringBuilder line = new StringBuilder(kind.name().toLowerCase(Locale.ROOT));
    line.append(' ').append(subject);
    if (!node.isEmpty() && !node.equals(subject)) {
      line.append(" at ").append(node);
    }
    line.append(": ").append(state);
    if (outage != null) {
      line.append(" after ").append(DurationText.format(Duration.ofMillis(outage.toMillis())));
    }
    if (!reason.isEmpty()) {
      line.append(" (").append(reason).append(')');
    }
    return UNPRINTABLE.replaceFrom(line, ' ');
  }
}
