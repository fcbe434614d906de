package dev.segue.mapping.model;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A service function that knows nothing of SR.
 *
 * @param instances sorted by name. A service written without any has one, named as itself
 */
public record Service(
    String name,
    ImmutableList<Instance> instances,
    Probe probe,
    Liveness liveness,
    Duration waitToRestore) {
  public enum Probe {
    /** A BFD echo through the service, addressed to the forwarder. */
    BFD_ECHO,
    /** An ICMP echo to the service's own address. */
    PING,
    /** Only an outside health check or an operator marks it down. */
    NONE
  }

  /**
   * One machine of a service.
   *
   * @param number its place among the service's instances, from 1, as an {@link Affinity} names it
   * @param attachments at most one for each forwarder
   */
  public record Instance(
      String name,
      int number,
      ImmutableSet<String> attributes,
      ImmutableList<Attachment> attachments) {
    public Optional<Attachment> attachmentAt(String node) {
      return attachments.stream().filter(each -> each.node().equals(node)).findFirst();
    }
  }

  public Stream<Attachment> attachments() {
    return instances.stream().flatMap(instance -> instance.attachments().stream());
  }

  public ImmutableList<Attachment> attachmentsAt(String node) {
    return attachments().filter(each -> each.node().equals(node)).collect(toImmutableList());
  }
}
