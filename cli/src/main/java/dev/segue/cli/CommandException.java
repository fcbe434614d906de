package dev.segue.cli;

/** Ends a command with a message for the user, and no stack trace. */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final Exit exit;

  private CommandException(Exit exit, String message) {
    super(message);
    this.exit = exit;
  }

  static CommandException badInput(String message) {
    return new CommandException(Exit.BAD_INPUT, message);
  }

  static CommandException unreachable(String message) {
    return new CommandException(Exit.UNREACHABLE, message);
  }
}
