package dev.segue.controller.service;

import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.model.Service;
import java.time.Instant;

/**
 * An instance of a service, as one of its forwarders sees it.
 *
 * @param port the forwarder's port towards it
 * @param reason why it is not up
 * @param failures how often a probe or a health check has taken it out of use
 */
public record InstanceStatus(
    String service,
    String instance,
    String node,
    int port,
    Service.Probe probe,
    InstanceState state,
    String reason,
    Instant since,
    boolean drained,
    long sent,
    long received,
    long failures) {}
