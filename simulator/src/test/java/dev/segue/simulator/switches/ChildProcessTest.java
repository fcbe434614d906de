package dev.segue.simulator.switches;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class ChildProcessTest {
  /** Starts a child, prints its id, and waits to be killed. */
  static final class Parent {
    private Parent() {}

    public static void main(String[] arguments) throws IOException {
      try (ChildProcess unused = new ChildProcess(List.of("sleep", "600"))) {
        List<ProcessHandle> sleeping = List.of();
        while (sleeping.isEmpty()) {
          sleeping =
              ProcessHandle.current()
                  .descendants()
                  .filter(each -> each.info().command().orElse("").endsWith("/sleep"))
                  .toList();
        }
        System.out.println(sleeping.get(0).pid());
        System.in.read();
      }
    }
  }

  @Test
  void theChildEndsWhenItsParentGetsSigkill() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process parent =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), Parent.class.getName())
            .start();
    try {
      long pid = Long.parseLong(parent.inputReader(UTF_8).readLine());
      ProcessHandle child = ProcessHandle.of(pid).orElseThrow();
      parent.toHandle().destroyForcibly();
      assertThat(child.onExit().get(60, SECONDS).isAlive()).isFalse();
    } finally {
      parent.destroyForcibly();
    }
  }

  @Test
  void aChildThatExitsIsReportedWithItsStatusAndLastOutput() throws Exception {
    try (ChildProcess child = new ChildProcess(List.of("sh", "-c", "echo oh >&2; exit 5"))) {
      while (child.isAlive() && !Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(Duration.ofMillis(5).toNanos());
      }
      assertThat(child.exitReport()).isEqualTo("exited with status 5\n  oh");
    }
  }
}
