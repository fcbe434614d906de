package dev.segue.mapping.file;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.NameRules;
import dev.segue.mapping.rules.internal.parts.PolicyRules;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one policy's candidate paths and their segment lists. */
final class PathReader {
  private static final long DEFAULT_PREFERENCE = 100;

  private final ReaderContext context;
  private final Place policy;
  private final List<CandidatePath> paths = new ArrayList<>();
  private final Set<String> pathNames = new HashSet<>();
  private Policy.@Nullable DataPlane dataPlane;
  private boolean complete;

  PathReader(ReaderContext context, Place policy, Optional<String> headend, Value section) {
    this.context = context;
    this.policy = policy;
    List<Value> items = section.nonEmptyList();
    complete = !items.isEmpty();
    items.forEach(item -> path(headend, item));
    // Errors in an affinity are listed in the order of the best path first.
    paths.sort(CandidatePath.BEST_FIRST);
  }

  private void path(Optional<String> headend, Value item) {
    Mapping map =
        item.mapping(
            "a candidate path",
            "name",
            "preference",
            "discriminator",
            "minimum-up",
            "segment-lists");
    long preference =
        CommonValues.number(map.get("preference"), Bounds.PREFERENCE).orElse(DEFAULT_PREFERENCE);
    long discriminator =
        CommonValues.number(map.get("discriminator"), Bounds.PATH_DISCRIMINATOR).orElse(0L);
    String name = name(map.get("name"), "preference-" + preference, pathNames);
    Value section = map.require("segment-lists");
    List<Value> items = section.nonEmptyList();
    headend.ifPresent(
        node -> context.rules.policies.checkListCount(node, items.size(), context.site(section)));
    int minimum =
        CommonValues.integer(map.get("minimum-up"), Bounds.minimumUp(items.size())).orElse(1);
    Place place = policy.child(Place.Kind.CANDIDATE_PATH, name);
    Set<String> names = new HashSet<>();
    ImmutableList.Builder<SegmentList> read = ImmutableList.builder();
    for (int i = 0; i < items.size(); i++) {
      list(items.get(i), place.item(Place.Kind.LIST, i), names).ifPresent(read::add);
    }
    ImmutableList<SegmentList> lists = read.build();
    if (lists.isEmpty() || lists.size() < items.size()) {
      complete = false;
      lists = ImmutableList.of();
    }
    paths.add(new CandidatePath(name, preference, discriminator, minimum, lists));
  }

  private String name(Value written, String otherwise, Set<String> taken) {
    Optional<String> chosen = written.text();
    if (chosen.isPresent()) {
      NameRules.claimAmong(taken, chosen.get(), context.site(written));
      return chosen.get();
    }
    String name = otherwise;
    for (int n = taken.size() + 1; !taken.add(name); n++) {
      name = otherwise + "-" + n;
    }
    return name;
  }

  private Optional<SegmentList> list(Value item, Place place, Set<String> names) {
    Mapping map =
        item.mapping(
            "a segment list",
            "name",
            "segments",
            "weight",
            "path-segment",
            "reverse-segments",
            "reverse-path-segment");
    context.source.add(place, map);
    String name = name(map.get("name"), "list-" + (place.index() + 1), names);
    Optional<ImmutableList<Segment>> segments =
        CommonValues.all(map.require("segments").nonEmptyList(), this::segment);
    int weight = CommonValues.integer(map.get("weight"), Bounds.WEIGHT).orElse(1);
    Optional<Segment> path = segment(map.get("path-segment"));
    Optional<ImmutableList<Segment>> reverse =
        CommonValues.all(map.get("reverse-segments").nonEmptyList(), this::segment);
    Optional<Segment> reversePath = segment(map.get("reverse-path-segment"));
    return segments
        .filter(list -> !list.isEmpty())
        .flatMap(
            list ->
                reverse.map(back -> new SegmentList(name, list, weight, path, back, reversePath)));
  }

  /** Reads a segment, which must be of the same data plane as the policy's first. */
  Optional<Segment> segment(Value value) {
    Segment segment = context.segment(value).orElse(null);
    if (segment == null) {
      return Optional.empty();
    }
    if (dataPlane == null) {
      dataPlane = PolicyRules.dataPlaneOf(segment);
    }
    return PolicyRules.isOfDataPlane(segment, dataPlane, context.site(value))
        ? Optional.of(segment)
        : Optional.empty();
  }

  /** Rewrites each forward segment. */
  void mapSegments(Map<Segment, Segment> changes) {
    if (changes.isEmpty()) {
      return;
    }
    paths.replaceAll(
        path -> {
          ImmutableList<SegmentList> lists =
              path.lists().stream()
                  .map(
                      list ->
                          list.withSegments(
                              Lists.transform(list.segments(), s -> changes.getOrDefault(s, s))))
                  .collect(toImmutableList());
          return path.withLists(lists);
        });
  }

  /** Whether there is a path, and every list of every path could be read. */
  boolean isComplete() {
    return complete;
  }

  Policy.DataPlane dataPlane() {
    return dataPlane == null ? Policy.DataPlane.SRV6 : dataPlane;
  }

  ImmutableList<CandidatePath> paths() {
    return ImmutableList.copyOf(paths);
  }

  Stream<SegmentList> lists() {
    return paths.stream().flatMap(each -> each.lists().stream());
  }
}
