package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** {@code segue run} in a process of its own. */
final class ControllerProcess implements AutoCloseable {
  private final Process process;
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private volatile boolean ended;

  ControllerProcess(Site site, String... flags) throws IOException {
    this(Main.class, site, flags);
  }

  ControllerProcess(Class<?> main, Site site, String... flags) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of("run", site.file.toString(), "--status", "off"));
    command.addAll(List.of(flags));
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
    site.own(this);
    Thread reader = new Thread(this::read, "controller-log");
    reader.setDaemon(true);
    reader.start();
  }

  /** The lines so far in which the pattern occurs. */
  List<String> lines(String pattern) {
    return lines.stream().filter(Pattern.compile(pattern).asPredicate()).toList();
  }

  void await(String pattern, int times) {
    try {
      Site.await(times + " x " + pattern, () -> ended || lines(pattern).size() >= times);
      assertThat(lines(pattern).size()).isAtLeast(times);
    } catch (AssertionError e) {
      throw new AssertionError("no '" + pattern + "' in:\n" + log(), e);
    }
  }

  String log() {
    return String.join("\n", lines);
  }

  void signal(String name) throws IOException, InterruptedException {
    String command = "kill -" + name + " " + process.pid();
    assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isEqualTo(0);
  }

  int terminate() throws IOException, InterruptedException {
    signal("TERM");
    return awaitExit();
  }

  void closeInput() throws IOException {
    process.getOutputStream().close();
  }

  int awaitExit() {
    Site.await("the process to end", () -> !process.isAlive());
    return process.exitValue();
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private void read() {
    try {
      process.inputReader(UTF_8).lines().forEach(lines::add);
    } catch (UncheckedIOException killed) {
      // Destroying a process closes its streams.
    } finally {
      ended = true;
    }
  }
}
