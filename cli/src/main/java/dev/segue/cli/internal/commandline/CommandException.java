package dev.segue.cli.internal.commandline;

/** Ends a command with a message for the user, and no stack trace. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final ExitCode exit;

  private CommandException(ExitCode exit, String message) {
    super(message);
    this.exit = exit;
  }

  public static CommandException badInput(String message) {
    return new CommandException(ExitCode.BAD_INPUT, message);
  }

  public static CommandException unreachable(String message) {
    return new CommandException(ExitCode.UNREACHABLE, message);
  }
}
