package dev.segue.cli.internal.output;

import com.google.common.base.Stopwatch;
import com.google.common.base.Ticker;
import dev.segue.verifier.internal.result.Phrases;
import java.time.Duration;
import java.util.Locale;

/** Shows on standard error how far a long run has come. A short one prints nothing. */
public final class Progress {
  private static final Duration QUIET = Duration.ofSeconds(2);
  private static final Duration BETWEEN_UPDATES = Duration.ofMillis(200);
  private static final Duration BETWEEN_LINES = Duration.ofSeconds(5);

  private final Terminal terminal;
  private final String noun;
  private final int total;
  private final Stopwatch clock;
  private Duration next = QUIET;
  private int done;
  private int width;

  public Progress(Terminal terminal, String noun, int total, Ticker ticker) {
    this.terminal = terminal;
    this.noun = noun;
    this.total = total;
    clock = Stopwatch.createStarted(ticker);
  }

  /**
   * Counts one more as done. A terminal has one line that changes, and a log a line now and then.
   */
  public void step() {
    done++;
    Duration spent = clock.elapsed();
    if (done == total) {
      erase();
    } else if (spent.compareTo(next) >= 0) {
      long left = 1 + spent.multipliedBy(total - done).dividedBy(done).toSeconds();
      String line =
          String.format(
              Locale.ROOT,
              "%,d of %s, about %s left",
              done,
              Phrases.count(total, noun),
              left < 120 ? left + " s" : left / 60 + " min");
      erase();
      terminal.err().print(terminal.interactive() ? line : line + "\n");
      terminal.err().flush();
      width = terminal.interactive() ? line.length() : 0;
      next = spent.plus(terminal.interactive() ? BETWEEN_UPDATES : BETWEEN_LINES);
    }
  }

  /** Clears the line, before other output. */
  public void erase() {
    if (width > 0) {
      terminal.err().print("\r" + " ".repeat(width) + "\r");
      terminal.err().flush();
      width = 0;
    }
  }
}
