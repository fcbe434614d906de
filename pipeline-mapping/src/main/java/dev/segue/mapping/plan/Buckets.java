package dev.segue.mapping.plan;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shares the pipeline's 64 flow buckets among weighted members.
 *
 * <p>Each bucket has a fixed ranking of all members, and uses the first that works. So a failure
 * moves only the failed member's buckets, and the outcome does not depend on the order of events.
 */
final class Buckets {
  static final int COUNT = 64;

  private static final LoadingCache<List<Integer>, Buckets> KNOWN =
      CacheBuilder.newBuilder().maximumSize(1024).build(CacheLoader.from(Buckets::new));

  private final List<Integer> weights;
  private final byte[][] ranking;

  private Buckets(List<Integer> weights) {
    this.weights = weights;
    ranking = new byte[weights.size()][COUNT];
    share(0, COUNT, IntStream.range(0, weights.size()).boxed().toList());
  }

  static Buckets of(List<Integer> weights) {
    return KNOWN.getUnchecked(weights);
  }

  /** The member that a bucket uses when its first {@code rank} choices are down. */
  int member(int bucket, int rank) {
    return ranking[rank][bucket];
  }

  /** Splits buckets by weight among the members that they have not ranked yet, recursively. */
  private void share(int start, int count, List<Integer> members) {
    if (count == 0 || members.isEmpty()) {
      return;
    }
    int rank = weights.size() - members.size();
    int[] shares = new int[members.size()];
    // However light a member is, it has a bucket: the entry then shows that it is in use.
    int least = rank == 0 ? 1 : 0;
    Arrays.fill(shares, least);
    for (int given = least * shares.length; given < count; given++) {
      shares[nextToReceive(members, shares, start + rank)]++;
    }
    int from = start;
    for (int i = 0; i < shares.length; i++) {
      Arrays.fill(ranking[rank], from, from + shares[i], members.get(i).byteValue());
      List<Integer> others = new ArrayList<>(members);
      others.remove(i);
      share(from, shares[i], others);
      from += shares[i];
    }
  }

  /** Sainte-Laguë's rule. Ties start at {@code turn}, so that remainders do not pile up on one. */
  private int nextToReceive(List<Integer> members, int[] shares, int turn) {
    int best = turn % shares.length;
    for (int step = 1; step < shares.length; step++) {
      int i = (turn + step) % shares.length;
      if (weights.get(members.get(i)) * (2L * shares[best] + 1)
          > weights.get(members.get(best)) * (2L * shares[i] + 1)) {
        best = i;
      }
    }
    return best;
  }
}
