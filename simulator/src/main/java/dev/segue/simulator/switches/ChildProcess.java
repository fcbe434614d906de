package dev.segue.simulator.switches;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.EvictingQueue;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * A child process that always ends when the JVM does. It runs under a shell, which kills it when
 * the shell's standard input closes. The kernel closes that pipe however the JVM exits, whereas a
 * shutdown hook does not run on SIGKILL.
 */
final class ChildProcess implements AutoCloseable {
  private static final String SUPERVISOR_SCRIPT =
      """
      exec 3<&0
      "$@" 3<&- &
      child=$!
      (trap '' HUP TERM; read -r line <&3; kill -9 $child) >/dev/null 2>&1 &
      watcher=$!
      wait $child
      status=$?
      kill -9 $watcher 2>/dev/null
      wait
      exit $status
      """;
  private static final int LINES_KEPT = 8;

  private final Process shell;
  private final Thread reader;
  private final Queue<String> lastLines = EvictingQueue.create(LINES_KEPT);

  ChildProcess(List<String> command) throws IOException {
    List<String> words =
        new ArrayList<>(List.of("/bin/sh", "-c", SUPERVISOR_SCRIPT, "segue-tether"));
    words.addAll(command);
    shell = new ProcessBuilder(words).redirectErrorStream(true).start();
    reader = new Thread(this::keepLastLines, "output-" + shell.pid());
    reader.setDaemon(true);
    reader.start();
  }

  private void keepLastLines() {
    try (BufferedReader lines = shell.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        keep(line);
      }
    } catch (IOException e) {
      keep("(the rest of its output is lost: " + e.getMessage() + ")");
    }
  }

  private synchronized void keep(String line) {
    lastLines.add(line);
  }

  boolean isAlive() {
    return shell.isAlive();
  }

  /** The exit status and last lines of output. Call it only after the process has exited. */
  String exitReport() {
    Uninterruptibles.joinUninterruptibly(reader, Duration.ofSeconds(2));
    synchronized (this) {
      StringBuilder text = new StringBuilder("exited with status " + shell.exitValue());
      lastLines.forEach(line -> text.append("\n  ").append(line));
      return text.toString();
    }
  }

  /** Kills the process, and waits until it has exited. */
  @Override
  public void close() {
    try {
      shell.getOutputStream().close();
    } catch (IOException e) {
      shell.descendants().forEach(ProcessHandle::destroyForcibly);
    }
    shell.onExit().join();
  }
}
