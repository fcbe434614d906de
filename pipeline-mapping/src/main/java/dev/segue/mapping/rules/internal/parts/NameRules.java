package dev.segue.mapping.rules.internal.parts;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What a name may contain, and which names must differ. */
public final class NameRules {
  private static final int LONGEST = 64;
  private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9][0-9_]*|0[xX][0-9a-fA-F]+");

  // A colon would read as an address or a port, and a slash as SERVICE/INSTANCE.
  private static final String COLON = ":";
  private static final String COLON_OR_SLASH = ":/";

  /** Nodes, hosts, services and risk groups share their names, since scenarios give no kind. */
  private final UniqueValues<String> machines = new UniqueValues<>();

  private final UniqueValues<String> vrfs = new UniqueValues<>();
  private final UniqueValues<String> policies = new UniqueValues<>();
  private final Set<String> riskGroups = new HashSet<>();
  private final Map<String, ProblemSite> segments = new HashMap<>();

  NameRules() {}

  public void claimNode(String name, ProblemSite at) {
    claim(machines, name, at, COLON, "a node");
  }

  public void claimHost(String name, ProblemSite at) {
    claim(machines, name, at, COLON, "a host");
  }

  public void claimService(String name, ProblemSite at) {
    claim(machines, name, at, COLON_OR_SLASH, "a service");
  }

  /** The first link that names a shared-risk group declares it. */
  public void useRiskGroup(String name, ProblemSite at) {
    if (riskGroups.add(name)) {
      claim(machines, name, at, COLON_OR_SLASH, "a risk group");
    }
  }

  public void claimPolicy(String name, ProblemSite at) {
    claim(policies, name, at, "", "a policy");
  }

  public void claimVrf(String name, ProblemSite at) {
    claim(vrfs, name, at, "", "a VRF");
    if (Ascii.equalsIgnoreCase(name.strip(), Vrf.GLOBAL.name())) {
      at.error("'global' is the table outside any VRF; choose another name");
    }
  }

  private static void claim(
      UniqueValues<String> taken, String name, ProblemSite at, String forbidden, String owner) {
    check(name, at, forbidden);
    taken.claim(name, at, "the name " + Words.quote(name), owner);
  }

  /** The name of a SID or a label. Returns false if another has it. */
  public boolean claimSegment(String name, ProblemSite at) {
    ProblemSite first = segments.putIfAbsent(name, at);
    if (first != null) {
      at.error(
          "the name %s is also used %s, and SIDs and labels are named network-wide; choose another"
              .formatted(Words.quote(name), first.reference()));
      return false;
    }
    if (isNumber(name)) {
      at.error("a number in a list is a label, so it cannot be a name; add a letter");
    }
    check(name, at, COLON);
    return true;
  }

  /** Whether the text stands for a label's value where a segment is expected. */
  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** The name of a candidate path in its policy, or of a list in its candidate path. */
  public static void claimAmong(Set<String> taken, String name, ProblemSite at) {
    check(name, at, "");
    if (!taken.add(name)) {
      at.error("the name " + Words.quote(name) + " is already used here; choose another");
    }
  }

  public static void checkInstance(String name, ProblemSite at) {
    check(name, at, COLON_OR_SLASH);
  }

  public static void checkAttribute(String name, ProblemSite at) {
    check(name, at, "");
  }

  private static void check(String name, ProblemSite at, String forbidden) {
    int index = CharMatcher.anyOf(forbidden).indexIn(name);
    if (name.isEmpty() || name.length() > LONGEST) {
      at.error("a name must have 1 to " + LONGEST + " characters");
    } else if (name.chars().anyMatch(NameRules::isInvisible)) {
      at.error(Words.quote(name) + " has an invisible character; remove it");
    } else if (index >= 0) {
      at.error("this name cannot have '" + name.charAt(index) + "' in it; choose another");
    }
  }

  private static boolean isInvisible(int c) {
    return Character.isISOControl(c)
        || Character.getType(c) == Character.FORMAT
        || (c != ' ' && Character.isSpaceChar(c));
  }
}
