package dev.segue.controller.core;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Link;
import java.time.Instant;

/**
 * Whether routes may use a link, and why.
 *
 * @param known whether a probe confirms {@code up}. If not, that is only the last known state.
 * @param faults what the probes of either end have found, such as a wrong port
 */
public record LinkStatus(
    Link link,
    boolean up,
    String reason,
    Instant since,
    boolean known,
    ImmutableList<String> faults) {
  public LinkStatus(Link link, boolean up, String reason, Instant since) {
    this(link, up, reason, since, true, ImmutableList.of());
  }
}
