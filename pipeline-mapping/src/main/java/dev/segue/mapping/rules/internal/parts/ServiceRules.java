package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Rules for a service's instances and their ports. */
public final class ServiceRules {
  private record TaggedPort(Port port, int vlan) {}

  private final PortRules ports;
  private final TargetRules targets;
  private final Set<Port> servicePorts = new HashSet<>();
  private final UniqueValues<TaggedPort> vlans = new UniqueValues<>();

  ServiceRules(PortRules ports, TargetRules targets) {
    this.ports = ports;
    this.targets = targets;
  }

  public static void checkInstanceCount(int instances, ProblemSite at) {
    if (instances == 0) {
      at.error("'instances' needs at least one instance");
    } else if (instances > Affinity.MAX_INSTANCE) {
      at.error("a service has at most " + Affinity.MAX_INSTANCE + " instances");
    }
  }

  /** Reports a return port on another node than the sending port, and returns false then. */
  public static boolean returnsToSender(Port out, Port in, ProblemSite atIn) {
    boolean same = in.node().equals(out.node());
    if (!same) {
      atIn.error("a service must return packets to the node that sent them, " + out.node());
    }
    return same;
  }

  /** Takes an attachment's ports. Services share a port if their VLANs differ. */
  public void claimPorts(
      Attachment attachment, ProblemSite atOut, ProblemSite atIn, ProblemSite atVlan) {
    if (attachment.vlan() != 0) {
      targets.needs(attachment.node(), TargetProfile.Feature.SERVICE_VLANS, atVlan);
    }
    claim(attachment, attachment.out(), atOut);
    if (!attachment.in().equals(attachment.out())) {
      claim(attachment, attachment.in(), atIn);
    }
  }

  private void claim(Attachment attachment, Port port, ProblemSite at) {
    String owner = "service " + attachment.service();
    int vlan = attachment.vlan();
    if (servicePorts.contains(port) || ports.claim(port, at, owner)) {
      servicePorts.add(port);
      String what = vlan == 0 ? "port " + port + " without a VLAN" : "VLAN " + vlan + " on " + port;
      vlans.claim(new TaggedPort(port, vlan), at, what, owner);
    }
  }

  /** Adds to one instance's attachments, of which each node has at most one. */
  public static void addAttachment(
      Map<String, Attachment> byNode, Attachment attachment, ProblemSite at) {
    if (byNode.put(attachment.node(), attachment) != null) {
      at.error(
          "%s already has a port on node %s; for separate ports write {out: ..., in: ...}"
              .formatted(attachment.instance(), attachment.node()));
    }
  }
}
