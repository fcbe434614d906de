package dev.segue.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commands.Commands;
import dev.segue.cli.internal.output.Terminal;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The exit code and output of a command line that ran in this process. */
record Run(int exit, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("segue.root"));

  static Run segue(Object... words) {
    return withCommands(Commands.all(), words);
  }

  static Run withCommands(List<Class<? extends Command>> commands, Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Terminal terminal =
        new Terminal(
            new BufferedReader(new StringReader("")),
            new PrintStream(out, false, UTF_8),
            new PrintStream(err, true, UTF_8),
            false);
    ExitCode exit =
        new Main(commands, terminal).run(Arrays.stream(words).map(Object::toString).toList());
    return new Run(exit.code, out.toString(UTF_8), err.toString(UTF_8));
  }
}
