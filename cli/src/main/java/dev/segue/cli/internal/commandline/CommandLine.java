package dev.segue.cli.internal.commandline;

import static dev.segue.cli.internal.commandline.CommandException.badInput;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.ParameterDescription;
import com.beust.jcommander.ParameterException;
import dev.segue.mapping.internal.text.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Parses one command's words. JCommander gets only the options: it would treat a misspelt option as
 * an argument, and split a file name at its commas.
 */
public final class CommandLine {
  final Help help;

  private final CommonOptions common = new CommonOptions();
  private final JCommander parser = new JCommander();
  private final Map<String, ParameterDescription> byName = new HashMap<>();

  public CommandLine(Command command) {
    help = command.getClass().getAnnotation(Help.class);
    parser.setExpandAtSign(false);
    parser.addObject(command);
    parser.addObject(common);
    parser.createDescriptions();
    for (ParameterDescription option : parser.getParameters()) {
      for (String name : option.getParameter().names()) {
        byName.put(name, option);
      }
    }
  }

  static boolean takesValue(ParameterDescription option) {
    Class<?> type = option.getParameterized().getType();
    return type != boolean.class && type != Boolean.class;
  }

  List<ParameterDescription> options() {
    return parser.getParameters();
  }

  /** Sets the command's options, and returns its arguments. */
  public List<String> parse(List<String> words) {
    List<String> options = new ArrayList<>();
    List<String> arguments = new ArrayList<>();
    Deque<String> rest = new ArrayDeque<>(words);
    while (!rest.isEmpty()) {
      String word = rest.remove();
      if (word.equals("--")) {
        arguments.addAll(rest);
        rest.clear();
      } else if (word.startsWith("-") && word.length() > 1) {
        options.addAll(option(word, rest));
      } else {
        arguments.add(word);
      }
    }
    try {
      parser.parse(options.toArray(String[]::new));
    } catch (ParameterException e) {
      throw badInput(String.valueOf(e.getMessage()));
    }
    if (!common.help) {
      checkCount(arguments);
    }
    return arguments;
  }

  /** Whether the parsed words include {@code --help}. */
  public boolean asksForHelp() {
    return common.help;
  }

  private List<String> option(String word, Deque<String> rest) {
    int equals = word.indexOf('=');
    String name = equals < 0 ? word : word.substring(0, equals);
    ParameterDescription option = byName.get(name);
    if (option == null) {
      throw badInput("there is no option '" + name + "'" + Words.hint(name, byName.keySet()));
    }
    if (!takesValue(option)) {
      if (equals >= 0) {
        throw badInput(name + " takes no value");
      }
      return List.of(name);
    }
    String value = equals >= 0 ? word.substring(equals + 1) : rest.poll();
    if (value == null || value.isBlank() || byName.containsKey(value)) {
      throw badInput(name + " needs a value");
    }
    return List.of(name, value);
  }

  private void checkCount(List<String> arguments) {
    String[] wanted = help.arguments();
    int given = arguments.size();
    if (given < wanted.length && !wanted[given].startsWith("[")) {
      throw badInput(wanted[given] + " is missing, as in: " + help.examples()[0]);
    }
    boolean repeats = wanted.length > 0 && wanted[wanted.length - 1].contains("...");
    if (given > wanted.length && !repeats) {
      throw badInput("'" + arguments.get(wanted.length) + "' is one argument too many");
    }
  }
}
