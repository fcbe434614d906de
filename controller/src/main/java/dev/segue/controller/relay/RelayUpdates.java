package dev.segue.controller.relay;

import dev.segue.p4rt.entries.Updates;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.Update;

/** The changes to the relay's tables that have yet to be written to the switch. */
final class RelayUpdates {
  private final Map<RelayMapping, Duration> added = new LinkedHashMap<>();
  private final List<Update> deletions = new ArrayList<>();

  void add(RelayMapping mapping, Duration idle) {
    added.put(mapping, idle);
  }

  void remove(RelayMapping mapping) {
    if (added.remove(mapping) == null) {
      deletions.add(Updates.delete(mapping.sourceEntry(Duration.ZERO)));
      deletions.add(Updates.delete(mapping.argumentEntry()));
    }
  }

  /** The stages of a write. Deletions go first, since an insertion may reuse a key or its room. */
  List<List<Update>> drain() {
    List<Update> insertions = new ArrayList<>();
    added.forEach(
        (mapping, idle) -> {
          insertions.add(Updates.insert(mapping.argumentEntry()));
          insertions.add(Updates.insert(mapping.sourceEntry(idle)));
        });
    List<List<Update>> stages = stages(List.copyOf(deletions), insertions);
    added.clear();
    deletions.clear();
    return stages;
  }

  static List<List<Update>> stages(List<Update> first, List<Update> second) {
    return List.of(first, second).stream().filter(stage -> !stage.isEmpty()).toList();
  }
}
