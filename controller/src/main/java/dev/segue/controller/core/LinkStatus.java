package dev.segue.controller.core;

import dev.segue.mapping.model.Link;
import java.time.Instant;

/** Whether routes may use a link, and why. */
public record LinkStatus(Link link, boolean up, String reason, Instant since) {}
