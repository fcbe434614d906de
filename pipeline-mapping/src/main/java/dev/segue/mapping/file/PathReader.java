package dev.segue.mapping.file;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.ArrayList;
import java.util.Comparator;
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

  private record Written(CandidatePath path, List<Mapping> lists) {}

  private final Scope scope;
  private final List<Written> paths = new ArrayList<>();
  private final Set<String> pathNames = new HashSet<>();
  private @Nullable Segment first;
  private boolean sound;

  PathReader(Scope scope, Optional<String> headend, Value section) {
    this.scope = scope;
    List<Value> items = section.nonEmptyList();
    sound = !items.isEmpty();
    items.forEach(item -> path(headend, item));
    // The sort is stable, so the order in the file breaks any tie that remains.
    paths.sort(Comparator.comparing(Written::path, CandidatePath.BEST_FIRST));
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
    long preference = map.get("preference").number(0, Fields.MAX_UINT32).orElse(DEFAULT_PREFERENCE);
    long discriminator = map.get("discriminator").number(0, Fields.MAX_UINT32).orElse(0L);
    String name = name(map.get("name"), "preference-" + preference, pathNames);
    Value section = map.require("segment-lists");
    List<Value> items = section.nonEmptyList();
    headend.ifPresent(
        node ->
            scope.within(
                node, items.size(), scope.profile(node).maxLists(), "segment lists", section));
    int minimum = map.get("minimum-up").integer(1, Math.max(1, items.size())).orElse(1);
    List<Mapping> maps = new ArrayList<>();
    Set<String> names = new HashSet<>();
    ImmutableList<SegmentList> lists =
        Fields.all(items, each -> list(each, maps, names)).orElse(ImmutableList.of());
    sound &= !lists.isEmpty();
    paths.add(
        new Written(new CandidatePath(name, preference, discriminator, minimum, lists), maps));
  }

  private static String name(Value written, String otherwise, Set<String> taken) {
    Optional<String> chosen = written.text();
    if (chosen.isPresent()) {
      Names.check(chosen.get(), written, "");
      if (!taken.add(chosen.get())) {
        written.error(
            "the name " + Words.quote(chosen.get()) + " is already used here; choose another");
      }
      return chosen.get();
    }
    String name = otherwise;
    for (int n = taken.size() + 1; !taken.add(name); n++) {
      name = otherwise + "-" + n;
    }
    return name;
  }

  private Optional<SegmentList> list(Value item, List<Mapping> maps, Set<String> names) {
    Mapping map =
        item.mapping(
            "a segment list",
            "name",
            "segments",
            "weight",
            "path-segment",
            "reverse-segments",
            "reverse-path-segment");
    maps.add(map);
    String name = name(map.get("name"), "list-" + maps.size(), names);
    Optional<ImmutableList<Segment>> segments =
        Fields.all(map.require("segments").nonEmptyList(), this::segment);
    int weight = map.get("weight").integer(1, 0xffff).orElse(1);
    Optional<Segment> path = segment(map.get("path-segment"));
    Optional<ImmutableList<Segment>> reverse =
        Fields.all(map.get("reverse-segments").nonEmptyList(), this::segment);
    Optional<Segment> reversePath = segment(map.get("reverse-path-segment"));
    return segments
        .filter(list -> !list.isEmpty())
        .flatMap(
            list ->
                reverse.map(back -> new SegmentList(name, list, weight, path, back, reversePath)));
  }

  /** Reads a segment, which must be of the same data plane as the policy's first. */
  Optional<Segment> segment(Value value) {
    Segment segment = scope.segment(value).orElse(null);
    if (segment == null) {
      return Optional.empty();
    } else if (first == null) {
      first = segment;
    } else if (segment instanceof Segment.Mpls != first instanceof Segment.Mpls) {
      value.error(
          segment instanceof Segment.Mpls
              ? "this is a label in a policy of SRv6 SIDs; a policy uses one or the other"
              : "this is an address in a policy of labels; a policy uses one or the other");
      return Optional.empty();
    }
    return Optional.of(segment);
  }

  /** Rewrites each forward segment. */
  void mapSegments(Map<Segment, Segment> changes) {
    if (changes.isEmpty()) {
      return;
    }
    paths.replaceAll(
        written -> {
          CandidatePath path = written.path();
          ImmutableList<SegmentList> lists =
              path.lists().stream()
                  .map(
                      list ->
                          list.withSegments(
                              Lists.transform(list.segments(), s -> changes.getOrDefault(s, s))))
                  .collect(toImmutableList());
          return new Written(path.withLists(lists), written.lists());
        });
  }

  boolean isSound() {
    return sound;
  }

  Policy.DataPlane dataPlane() {
    return first instanceof Segment.Mpls ? Policy.DataPlane.MPLS : Policy.DataPlane.SRV6;
  }

  ImmutableList<CandidatePath> paths() {
    return paths.stream().map(Written::path).collect(toImmutableList());
  }

  Stream<SegmentList> lists() {
    return paths.stream().flatMap(each -> each.path().lists().stream());
  }

  List<Mapping> listSources() {
    return paths.stream().flatMap(each -> each.lists().stream()).toList();
  }
}
