package dev.segue.simulator.testbed;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Port;

/**
 * One end of a link.
 *
 * @param name a node, a host or a service instance
 * @param port the node's port, or 0 for anything else
 */
public record End(String name, int port) {
  static End of(Port port) {
    return new End(port.node(), port.number());
  }

  static End of(String machine) {
    return new End(machine, 0);
  }

  /** The service's name, and for one of several instances {@code service/instance}. */
  public static End of(Attachment attachment) {
    String service = attachment.service();
    return of(
        attachment.instance().equals(service) ? service : service + "/" + attachment.instance());
  }

  public boolean isNode() {
    return port != 0;
  }

  @Override
  public String toString() {
    return isNode() ? name + ":" + port : name;
  }
}
