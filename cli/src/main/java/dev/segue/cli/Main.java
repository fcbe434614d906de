package dev.segue.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.CommandLine;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.commandline.HelpPrinter;
import dev.segue.cli.internal.commandline.Logging;
import dev.segue.cli.internal.commands.Commands;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.session.SwitchException;
import dev.segue.simulator.switches.SwitchLaunchException;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@code segue} command: finds the command, runs it, and turns failures into exit codes. */
public final class Main {
  private final List<Class<? extends Command>> commands;
  private final Terminal terminal;

  Main(List<Class<? extends Command>> commands, Terminal terminal) {
    this.commands = commands;
    this.terminal = terminal;
  }

  @SuppressWarnings("SystemConsoleNull") // Without -Djdk.console, null still means no terminal.
  public static void main(String[] words) {
    Terminal terminal =
        new Terminal(
            new BufferedReader(new InputStreamReader(System.in, UTF_8)),
            new PrintStream(
                new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16),
                false,
                UTF_8),
            new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
            System.console() != null);
    System.exit(new Main(Commands.all(), terminal).run(List.of(words)).code);
  }

  ExitCode run(List<String> words) {
    try {
      return dispatch(words);
    } catch (InvalidFileException e) {
      terminal.err().println(e.getMessage());
      return ExitCode.BAD_INPUT;
    } catch (CommandException e) {
      return fail(e.exit, e.getMessage());
    } catch (InvalidPathException e) {
      return fail(ExitCode.BAD_INPUT, e.getMessage());
    } catch (IOException e) {
      return fail(ExitCode.BAD_INPUT, explain(e));
    } catch (UncheckedIOException e) {
      return fail(ExitCode.BAD_INPUT, explain(Objects.requireNonNull(e.getCause())));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return fail(ExitCode.FAILED, "interrupted");
    } catch (RuntimeException | Error e) {
      return reportUnexpected(e);
    } finally {
      terminal.out().flush();
    }
  }

  private ExitCode reportUnexpected(Throwable e) {
    if (e instanceof SwitchException || e instanceof SwitchLaunchException) {
      return fail(ExitCode.UNREACHABLE, e.getMessage());
    }
    ExitCode exit =
        fail(ExitCode.INTERNAL_ERROR, "internal error; please report it with this trace");
    e.printStackTrace(terminal.err());
    return exit;
  }

  private ExitCode dispatch(List<String> words)
      throws InvalidFileException, IOException, InterruptedException {
    if (words.isEmpty()) {
      HelpPrinter.printOverview(commands, terminal.err());
      return ExitCode.BAD_INPUT;
    }
    List<String> rest = words.subList(1, words.size());
    switch (words.get(0)) {
      case "--version" -> {
        String version = Main.class.getPackage().getImplementationVersion();
        terminal.out().println("segue " + Objects.requireNonNullElse(version, "(unpackaged)"));
        return ExitCode.SUCCESS;
      }
      case "help", "--help", "-h" -> {
        if (!rest.isEmpty()) {
          return execute(find(rest.get(0)), List.of("--help"));
        }
        HelpPrinter.printOverview(commands, terminal.out());
        return ExitCode.SUCCESS;
      }
      default -> {
        return execute(find(words.get(0)), rest);
      }
    }
  }

  private Class<? extends Command> find(String name) {
    List<String> names = new ArrayList<>();
    for (Class<? extends Command> command : commands) {
      String commandName = command.getAnnotation(Help.class).name();
      if (commandName.equals(name)) {
        return command;
      }
      names.add(commandName);
    }
    String hint =
        Words.closest(name, names)
            .map(closest -> "did you mean '" + closest + "'?")
            .orElse("'segue --help' lists them");
    throw CommandException.badInput("there is no command '" + name + "'; " + hint);
  }

  private ExitCode execute(Class<? extends Command> type, List<String> words)
      throws InvalidFileException, IOException, InterruptedException {
    // Done before the command is created, because a logger's level is fixed when it is created.
    boolean verbose = words.contains("--verbose") || words.contains("-v");
    Logging.configure(verbose);
    Command command;
    try {
      Constructor<? extends Command> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true); // Commands are package-private.
      command = constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot make " + type, e);
    }
    CommandLine line = new CommandLine(command);
    List<String> arguments = line.parse(words);
    if (line.asksForHelp()) {
      HelpPrinter.print(line, terminal.out());
      return ExitCode.SUCCESS;
    }
    if (!command.isOffline()) {
      Logging.configureGrpc(verbose);
    }
    return command.run(arguments, terminal);
  }

  private ExitCode fail(ExitCode exit, @Nullable String message) {
    terminal.out().flush();
    terminal.err().println("segue: " + message);
    return exit;
  }

  private static String explain(IOException e) {
    if (e instanceof NoSuchFileException) {
      return e.getMessage() + ": there is no such file or folder";
    }
    return e instanceof AccessDeniedException
        ? e.getMessage() + ": permission is denied"
        : String.valueOf(e.getMessage());
  }
}
