package dev.segue.cli.internal.commandline;

import com.beust.jcommander.Parameter;

/** The options that every command takes. */
final class CommonOptions {
  @Parameter(
      names = {"-v", "--verbose"},
      description = "Log in detail, to standard error")
  boolean verbose;

  @Parameter(
      names = {"-h", "--help"},
      description = "Show this help",
      help = true)
  boolean help;
}
