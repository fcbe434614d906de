package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import com.beust.jcommander.Parameter;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.commands.Commands;
import dev.segue.cli.internal.output.Terminal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
  @Help(
      name = "greet",
      arguments = {"NAME", "[PLACE]"},
      summary = "Says hello",
      examples = "segue greet Ada")
  static final class Greet implements Command {
    @Parameter(names = "--times", placeholder = "N", description = "How often")
    int times = 1;

    @Override
    public ExitCode run(List<String> arguments, Terminal terminal) {
      switch (arguments.get(0)) {
        case "nobody" -> throw CommandException.unreachable("nobody answers");
        case "bug" -> throw new IllegalStateException("oops");
        default -> terminal.out().print(times + " " + arguments);
      }
      return ExitCode.SUCCESS;
    }
  }

  private static Run run(String line) {
    return Run.withCommands(List.of(Greet.class), (Object[]) line.split(" "));
  }

  @Test
  void optionsGoAnywhereAndArgumentsStayAsTyped() {
    assertThat(run("greet @a,b --times 2 \"c\"")).isEqualTo(new Run(0, "2 [@a,b, \"c\"]", ""));
    assertThat(run("greet --times=3 -- --help")).isEqualTo(new Run(0, "3 [--help]", ""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "gret|there is no command 'gret'; did you mean 'greet'?",
        "greet|NAME is missing, as in: segue greet Ada",
        "greet a b c|'c' is one argument too many",
        "greet a --tmies 2|there is no option '--tmies'; did you mean '--times'?",
        "greet a --times|--times needs a value",
        "greet a --times --verbose|--times needs a value",
        "greet a --times x|\"--times\": couldn't convert \"x\" to an integer",
        "greet a --help=no|--help takes no value",
      })
  void aBadCommandLineIsExplainedInOneLine(String line, String message) {
    assertThat(run(line)).isEqualTo(new Run(2, "", "segue: " + message + "\n"));
  }

  @Test
  void onlyAnInternalErrorHasAStackTrace() {
    assertThat(run("greet nobody")).isEqualTo(new Run(3, "", "segue: nobody answers\n"));
    assertThat(run("greet bug").exit()).isEqualTo(70);
    assertThat(run("greet bug").err()).contains("IllegalStateException: oops");
  }

  @Test
  void helpHasTheOptionsAndAnExample() {
    assertThat(run("help greet").out())
        .isEqualTo(
            """
            Usage: segue greet NAME [PLACE] [OPTIONS]

            Says hello.

            Options:
              --times N      How often
              -h, --help     Show this help
              -v, --verbose  Log in detail, to standard error

            Example:
              segue greet Ada
            """);
  }

  @Test
  void everyCommandIsListedAndItsHelpHasAnExample() {
    for (Class<? extends Command> command : Commands.all()) {
      String name = command.getAnnotation(Help.class).name();
      assertThat(Run.segue("--help").out()).contains("\n  " + name + " ");
      assertThat(Run.segue(name, "--help").out()).containsMatch("Examples?:\n  .*segue " + name);
    }
  }
}
