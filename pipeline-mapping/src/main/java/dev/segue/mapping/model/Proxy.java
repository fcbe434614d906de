package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;
import java.util.Optional;

/**
 * End.AS, End.AD or End.AM. All three spellings of backup and bypass end up as {@code role} and
 * {@code protection}.
 *
 * @param inner empty for End.AM only
 * @param cache present for End.AS only
 * @param nat End.AM's NAT flavor
 * @param caching End.AM's caching flavor
 * @param protection in the order to try; a backup has at most a bypass
 */
public record Proxy(
    Kind kind,
    String service,
    Optional<Payload> inner,
    Optional<StaticCache> cache,
    boolean nat,
    boolean caching,
    Role role,
    ImmutableList<Protection> protection)
    implements Behavior {
  public enum Kind {
    STATIC,
    DYNAMIC,
    MASQUERADING
  }

  public enum Role {
    PRIMARY,
    BACKUP_SFF,
    BACKUP_SF
  }

  /**
   * The header that End.AS puts back.
   *
   * @param segments the whole SRH, first segment first
   */
  public record StaticCache(
      Ip6Address source, ImmutableList<Ip6Address> segments, int segmentsLeft) {
    /** Segment List[Segments Left]. */
    public Ip6Address destination() {
      return segments.get(segments.size() - 1 - segmentsLeft);
    }
  }

  /** Whether it caches the headers of the packets that it serves. */
  public boolean learns() {
    return kind == Kind.DYNAMIC || caching;
  }

  public boolean isBackup() {
    return role != Role.PRIMARY;
  }

  @Override
  public String name() {
    return switch (kind) {
      case STATIC -> "End.AS";
      case DYNAMIC -> "End.AD";
      case MASQUERADING -> "End.AM";
    };
  }
}
