package dev.segue.verifier.internal.fabric;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A policy or a service that a packet has met, with those that it met before. */
public record Milestone(@Nullable Milestone before, Kind kind, String name) {
  /** What happened there. */
  public enum Kind {
    /** It matched one of the policy's steering rules. */
    STEERED,
    /** The policy's active path was looked up for it, by a rule or by a binding SID. */
    ENTERED,
    /** It entered an instance of the service, or an SR-aware host. */
    SERVED,
    /** It met a relay SID, whose argument depends on the sources that came before it. */
    RELAYED,
    /** A proxy cached its headers, which the name gives in hex. */
    CACHED
  }

  public static boolean includes(@Nullable Milestone last, Kind kind) {
    return last != null && (last.kind == kind || includes(last.before, kind));
  }

  /** The names of one kind, in the order met. */
  public static List<String> names(@Nullable Milestone last, Kind... kinds) {
    if (last == null) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    for (Milestone each = last; each != null; each = each.before) {
      if (Arrays.asList(kinds).contains(each.kind)) {
        names.add(each.name);
      }
    }
    return Lists.reverse(names);
  }
}
