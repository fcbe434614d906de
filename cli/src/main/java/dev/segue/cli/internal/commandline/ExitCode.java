package dev.segue.cli.internal.commandline;

/** The process's exit status. */
public enum ExitCode {
  SUCCESS(0),
  /** A difference, or a failed expectation. */
  FAILED(1),
  BAD_INPUT(2),
  /** A switch or tool cannot be reached. */
  UNREACHABLE(3),
  /** A bug in Segue: EX_SOFTWARE of sysexits.h. */
  INTERNAL_ERROR(70);

  public final int code;

  ExitCode(int code) {
    this.code = code;
  }
}
