package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code segue} command in a JVM of its own, run from this JVM's class path. */
final class SegueProcess implements AutoCloseable {
  /** These could make the status API ask for a token, or choose a second collector. */
  private static final List<String> OVERRIDING_VARIABLES =
      List.of("SEGUE_TOKEN", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

  private final String commandLine;
  private final Path out = Files.createTempFile("segue", ".out");
  private final Path err = Files.createTempFile("segue", ".err");
  private final Process process;

  SegueProcess(Object... words) throws IOException {
    List<String> arguments = Arrays.stream(words).map(Object::toString).toList();
    commandLine = "segue " + String.join(" ", arguments);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeAll(OVERRIDING_VARIABLES);
    process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  /** Runs a command that must end with this exit code, and returns its standard output. */
  static String run(int exitCode, Object... words) throws Exception {
    try (SegueProcess segue = new SegueProcess(words)) {
      return segue.awaitExit(exitCode);
    }
  }

  /** Returns the standard output. */
  String awaitExit(int exitCode) throws Exception {
    Polling.until(commandLine + " to end", () -> !process.isAlive());
    assertWithMessage("the exit code of %s, which printed:\n%s", commandLine, output())
        .that(process.exitValue())
        .isEqualTo(exitCode);
    return Files.readString(out);
  }

  /** Waits until the output has a match, and returns the match's first group. */
  String awaitOutput(String regex) throws Exception {
    Pattern pattern = Pattern.compile(regex);
    Polling.until(
        commandLine + " to print " + regex,
        () -> !process.isAlive() || pattern.matcher(output()).find());
    Matcher match = pattern.matcher(output());
    assertWithMessage("%s ended, and printed:\n%s", commandLine, output())
        .that(match.find())
        .isTrue();
    return match.group(1);
  }

  /** Standard error and standard output, so far. */
  String output() throws IOException {
    return Files.readString(err) + Files.readString(out);
  }

  /** Sends SIGTERM, as an operator would. */
  void stop() throws Exception {
    process.destroy();
    awaitExit(0);
  }

  @Override
  public void close() throws IOException {
    process.destroyForcibly().onExit().join();
    Files.delete(out);
    Files.delete(err);
  }
}
