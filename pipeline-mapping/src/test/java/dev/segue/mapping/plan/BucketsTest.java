package dev.segue.mapping.plan;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BucketsTest {
  private static Multiset<Integer> shares(List<Integer> weights, Set<Integer> failed) {
    Buckets buckets = Buckets.of(weights);
    Multiset<Integer> shares = HashMultiset.create();
    for (int bucket = 0; bucket < Buckets.COUNT; bucket++) {
      int rank = 0;
      while (failed.contains(buckets.member(bucket, rank))) {
        rank++;
      }
      shares.add(buckets.member(bucket, rank));
    }
    return shares;
  }

  @Test
  void bucketsFollowTheWeights() {
    Multiset<Integer> shares = shares(List.of(5, 2, 1), Set.of());
    assertThat(List.of(shares.count(0), shares.count(1), shares.count(2)))
        .containsExactly(40, 16, 8)
        .inOrder();
  }

  @Test
  void aFailedMembersBucketsFollowTheRemainingWeights() {
    Multiset<Integer> shares = shares(List.of(4, 3, 1), Set.of(0));
    assertThat(List.of(shares.count(1), shares.count(2))).containsExactly(48, 16).inOrder();
  }

  @Test
  void theLightestMemberHasABucket() {
    assertThat(shares(List.of(Integer.MAX_VALUE, 1), Set.of()).count(1)).isEqualTo(1);
  }

  @Test
  void everyBucketRanksEveryMemberOnce() {
    Random random = new Random(3);
    for (int members = 1; members <= 16; members++) {
      Buckets buckets = Buckets.of(random.ints(members, 1, 100).boxed().toList());
      for (int bucket = 0; bucket < Buckets.COUNT; bucket++) {
        Set<Integer> ranked = new HashSet<>();
        for (int rank = 0; rank < members; rank++) {
          ranked.add(buckets.member(bucket, rank));
        }
        assertThat(ranked).hasSize(members);
      }
    }
  }
}
