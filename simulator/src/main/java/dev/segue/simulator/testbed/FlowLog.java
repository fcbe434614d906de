package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/** When each packet of a flow left, and whether it arrived. Not thread-safe. */
final class FlowLog {
  private final BitSet arrived = new BitSet();
  private final BitSet duplicated = new BitSet();
  private final Map<String, BitSet> misdeliveredTo = new TreeMap<>();
  private long[] departures = new long[1024];
  private int sent;

  int sent() {
    return sent;
  }

  /** Returns the packet's number. */
  int depart(long nanos) {
    if (sent == departures.length) {
      departures = Arrays.copyOf(departures, 2 * sent);
    }
    departures[sent] = nanos;
    return sent++;
  }

  void arrive(int number) {
    if (number >= 0 && number < sent) {
      (arrived.get(number) ? duplicated : arrived).set(number);
    }
  }

  /** A host that the packet was not meant for has accepted it. */
  void misdeliver(int number, String host) {
    if (number >= 0 && number < sent) {
      misdeliveredTo.computeIfAbsent(host, key -> new BitSet()).set(number);
    }
  }

  /** See {@link Flow#report}. An outage that has not ended counts up to the last departure. */
  Flow.Report report(int from, int to) {
    long longest = 0;
    for (int lost = arrived.nextClearBit(from); lost < to; ) {
      int next = arrived.nextSetBit(lost);
      int end = next < 0 ? sent - 1 : next;
      longest = Math.max(longest, Math.max(1, departures[end] - departures[lost]));
      lost = next < 0 ? to : arrived.nextClearBit(next);
    }
    Map<String, Integer> misdelivered =
        Maps.transformValues(misdeliveredTo, each -> each.get(from, to).cardinality());
    return new Flow.Report(
        to - from,
        to - from - arrived.get(from, to).cardinality(),
        duplicated.get(from, to).cardinality(),
        Duration.ofNanos(longest),
        ImmutableMap.copyOf(Maps.filterValues(misdelivered, count -> count > 0)));
  }
}
