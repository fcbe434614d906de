package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.yaml.Mapping;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/**
 * A policy with the mappings that it was read from, so that later checks can point at a key.
 *
 * @param lists in the order of {@link Policy#lists}
 * @param steering in the order of {@link Policy#steering}
 */
record PolicySource(Policy policy, Mapping map, List<Mapping> lists, List<Mapping> steering) {
  void forEachList(BiConsumer<SegmentList, Mapping> action) {
    Iterator<Mapping> written = lists.iterator();
    for (CandidatePath path : policy.candidatePaths()) {
      path.lists().forEach(list -> action.accept(list, written.next()));
    }
  }

  /** With each list replaced. */
  PolicySource withLists(BiFunction<SegmentList, Mapping, SegmentList> change) {
    Iterator<Mapping> written = lists.iterator();
    ImmutableList.Builder<CandidatePath> paths = ImmutableList.builder();
    for (CandidatePath path : policy.candidatePaths()) {
      ImmutableList.Builder<SegmentList> changed = ImmutableList.builder();
      path.lists().forEach(list -> changed.add(change.apply(list, written.next())));
      paths.add(path.withLists(changed.build()));
    }
    return with(policy.dropUponInvalid(), paths.build());
  }

  PolicySource droppingUponInvalid() {
    return with(true, policy.candidatePaths());
  }

  private PolicySource with(boolean dropUponInvalid, ImmutableList<CandidatePath> paths) {
    Policy p = policy;
    return new PolicySource(
        new Policy(
            p.name(),
            p.headend(),
            p.endpoint(),
            p.color(),
            p.dataPlane(),
            p.reduced(),
            p.compressed(),
            dropUponInvalid,
            p.autoConsistent(),
            p.waitToRestore(),
            p.bfd(),
            p.steering(),
            paths),
        map,
        lists,
        steering);
  }
}
