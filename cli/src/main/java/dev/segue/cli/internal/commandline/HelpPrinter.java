package dev.segue.cli.internal.commandline;

import com.beust.jcommander.ParameterDescription;
import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import dev.segue.cli.internal.output.WordWrap;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Prints the text of {@code --help}. */
public final class HelpPrinter {
  private HelpPrinter() {}

  public static void printOverview(List<Class<? extends Command>> commands, PrintStream out) {
    out.println("Segue keeps SRv6 traffic flowing on P4 switches.");
    out.println("\nUsage: segue COMMAND [OPTIONS]\n\nCommands:");
    Map<String, String> rows = new LinkedHashMap<>();
    for (Class<? extends Command> command : commands) {
      Help help = command.getAnnotation(Help.class);
      rows.put(synopsis(help), help.summary());
    }
    printColumns(rows, out);
    out.println("\nStart with 'segue demo'. 'segue COMMAND --help' has options and examples.");
  }

  public static void print(CommandLine line, PrintStream out) {
    Help help = line.help;
    out.println("Usage: segue " + synopsis(help) + " [OPTIONS]\n\n" + help.summary() + ".");
    for (String paragraph : Splitter.on('\n').omitEmptyStrings().split(help.details())) {
      out.println("\n" + WordWrap.wrap(paragraph, 0));
    }
    out.println("\nOptions:");
    Map<String, String> rows = new LinkedHashMap<>();
    line.options().stream()
        .filter(option -> !option.getParameter().hidden())
        .sorted(
            Comparator.comparing(
                    (ParameterDescription option) -> option.getObject() instanceof CommonOptions)
                .thenComparing(ParameterDescription::getLongestName))
        .forEach(option -> rows.put(option.getNames() + value(option), option.getDescription()));
    printColumns(rows, out);
    out.println(help.examples().length == 1 ? "\nExample:" : "\nExamples:");
    for (String example : help.examples()) {
      out.println("  " + example);
    }
  }

  private static String synopsis(Help help) {
    return (help.name() + " " + String.join(" ", help.arguments())).strip();
  }

  private static String value(ParameterDescription option) {
    if (!CommandLine.takesValue(option)) {
      return "";
    }
    String placeholder = option.getParameterAnnotation().placeholder();
    if (!placeholder.isEmpty()) {
      return " " + placeholder;
    }
    Object[] choices = option.getParameterized().getType().getEnumConstants();
    return choices == null
        ? " VALUE"
        : Arrays.stream(choices)
            .map(choice -> Ascii.toLowerCase(choice.toString()))
            .collect(Collectors.joining("|", " ", ""));
  }

  private static void printColumns(Map<String, String> rows, PrintStream out) {
    int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    rows.forEach(
        (left, right) ->
            out.println(
                "  " + left + " ".repeat(width - left.length()) + WordWrap.wrap(right, width + 2)));
  }
}
