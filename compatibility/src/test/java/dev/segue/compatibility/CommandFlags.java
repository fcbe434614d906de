package dev.segue.compatibility;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The commands, flags and demos that {@code --help} lists, such as {@code plan --node VALUE}. */
final class CommandFlags {
  private static final Pattern COMMAND = Pattern.compile("(?m)^  ([a-z]+) ");
  private static final Pattern FLAG = Pattern.compile("(?m)^  (-[-\\w]+(?:, -[-\\w]+)*) (\\S*)");
  private static final Pattern DEMO = Pattern.compile("(?m)^([-a-z]+)(?: \\(the default\\))?: ");

  private CommandFlags() {}

  static SortedSet<String> observe() throws Exception {
    SortedSet<String> lines = new TreeSet<>();
    SegueProcess.run(0, "--version");
    for (MatchResult row : matches(COMMAND, SegueProcess.run(0, "--help"))) {
      String command = row.group(1);
      String help = SegueProcess.run(0, command, "--help");
      lines.add(command);
      for (MatchResult flag : matches(FLAG, help)) {
        for (String name : Splitter.on(", ").split(flag.group(1))) {
          for (String value : Splitter.on('|').split(flag.group(2))) {
            // A keyword such as bmv2 is promised. The name of a placeholder such as FILE is not.
            lines.add((command + " " + name + " " + value.replaceAll("^[A-Z].*", "VALUE")).strip());
          }
        }
      }
      if (command.equals("demo")) {
        matches(DEMO, help).forEach(demo -> lines.add("demo " + demo.group(1)));
      }
    }
    return lines;
  }

  private static List<MatchResult> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().toList();
  }
}
