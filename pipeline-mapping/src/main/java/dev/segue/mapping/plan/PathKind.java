package dev.segue.mapping.plan;

import java.util.Collection;

/** The users of {@code segment_list}. Each has a range of path ids, so none renumbers another's. */
enum PathKind {
  CANDIDATE(1, 11_999_999, "candidate paths"),
  REPLY(12_000_000, 15_999_999, "reply paths"),
  PROXY(16_000_000, 16_777_215, "static caches and detours");

  private final int first;
  private final int last;
  private final String plural;

  PathKind(int first, int last, String plural) {
    this.first = first;
    this.last = last;
    this.plural = plural;
  }

  <K> Ids<K> number(Collection<K> paths) {
    return new Ids<>(paths, first, last, plural);
  }
}
