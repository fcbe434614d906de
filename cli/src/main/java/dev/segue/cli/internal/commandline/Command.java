package dev.segue.cli.internal.commandline;

import dev.segue.cli.internal.output.Terminal;
import dev.segue.mapping.yaml.InvalidFileException;
import java.io.IOException;
import java.util.List;

/**
 * One command of {@code segue}. It has a {@link Help}, a constructor without parameters, and a
 * JCommander {@code @Parameter} field for each option.
 */
public interface Command {
  /**
   * Called after the options are set. {@code Main} prints any exception, and maps it to an exit
   * code.
   *
   * @param arguments as many as {@link Help#arguments} allows
   */
  ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException;

  /** Whether it only reads files. If so, start-up skips the set-up of gRPC's logging. */
  default boolean isOffline() {
    return false;
  }
}
