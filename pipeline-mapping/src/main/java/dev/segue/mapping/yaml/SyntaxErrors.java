package dev.segue.mapping.yaml;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/** Rewords the YAML library's errors for the mistakes that people make most. */
final class SyntaxErrors {
  private static final Pattern OPEN_ADDRESS =
      Pattern.compile(
          "(?<=[\\s\\[,])(?:[0-9a-fA-F]{1,4}(?::[0-9a-fA-F]{1,4}){0,6})?::(?=[\\s,\\]}]|$)");
  private static final Pattern BRACKETED = Pattern.compile("\\[[0-9a-fA-F:]{2,39}]:\\d{1,5}");

  private SyntaxErrors() {}

  static String quoteIt(String address) {
    return "YAML reads an address that ends in '::' as a key; quote it: \"" + address + "\"";
  }

  static Problem explain(String file, String text, MarkedYamlEngineException error) {
    Optional<Mark> mark = error.getProblemMark().or(error::getContextMark);
    int number = mark.map(Mark::getLine).orElse(0) + 1;
    int column = mark.map(Mark::getColumn).orElse(0) + 1;
    String whole = text.lines().skip(number - 1).findFirst().orElse("");
    String line = whole.contains(" #") ? whole.substring(0, whole.indexOf(" #")) : whole;

    Matcher address = OPEN_ADDRESS.matcher(line);
    while (address.find()) {
      if (Math.abs(address.end() - column) <= 1) {
        return new Position(file, number, address.start() + 1).error(quoteIt(address.group()));
      }
    }
    Matcher bracketed = BRACKETED.matcher(line);
    if (bracketed.find() && column > bracketed.start() && column <= bracketed.end()) {
      return new Position(file, number, bracketed.start() + 1)
          .error("YAML reads '[' as the start of a list; quote it: \"" + bracketed.group() + "\"");
    }
    Position at = new Position(file, number, column);
    if (line.startsWith("\t", column - 1) || line.startsWith("\t")) {
      return at.error("YAML does not allow a tab here; use spaces");
    }
    if (line.startsWith("```")) {
      return at.error("this is a Markdown fence; remove the line");
    }
    String context =
        error
            .getContextMark()
            .filter(start -> error.getContext() != null && start.getLine() + 1 != number)
            .map(start -> " (" + error.getContext() + " from line " + (start.getLine() + 1) + ")")
            .orElse("");
    return at.error(
        "this is not valid YAML: "
            + error.getProblem()
            + context
            + "; check the indentation, brackets and quotes");
  }
}
