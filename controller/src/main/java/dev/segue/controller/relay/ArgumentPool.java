package dev.segue.controller.relay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;

/**
 * The free arguments of one SID. A freed one is held down for the {@code rest} time, so that a late
 * message about its last owner does not reach the next. Taking and freeing cost the same however
 * many are in use.
 */
final class ArgumentPool {
  private record Range(long first, long last, long freedAt) {}

  private final long largest;
  private final Deque<Range> freed = new ArrayDeque<>();
  private long highestUsed;

  ArgumentPool(int bits) {
    largest = bits >= Long.SIZE - 1 ? Long.MAX_VALUE : (1L << bits) - 1;
  }

  /** An argument that has been free for {@code rest}, or else one that has never been used. */
  OptionalLong take(long now, long rest) {
    Range oldest = freed.peekFirst();
    if (oldest == null || now - oldest.freedAt < rest) {
      return highestUsed < largest ? OptionalLong.of(++highestUsed) : OptionalLong.empty();
    }
    freed.removeFirst();
    if (oldest.first < oldest.last) {
      freed.addFirst(new Range(oldest.first + 1, oldest.last, oldest.freedAt));
    }
    return OptionalLong.of(oldest.first);
  }

  void free(long argument, long now) {
    freed.addLast(new Range(argument, argument, now));
  }

  /**
   * Makes exactly these arguments, in rising order, the ones in use. The gaps count as just freed.
   */
  void reset(long[] inUse, long now) {
    freed.clear();
    long previous = 0;
    for (long argument : inUse) {
      rest(previous, argument - 1, now);
      previous = argument;
    }
    rest(previous, highestUsed, now);
    highestUsed = Math.max(highestUsed, previous);
  }

  private void rest(long after, long last, long now) {
    if (after < last) {
      freed.addLast(new Range(after + 1, last, now));
    }
  }
}
