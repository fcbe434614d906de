package dev.segue.mapping.rules.internal.parts;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;

/** Rules for a node's address, its reflector and its switch. */
public final class NodeRules {
  private final TargetRules targets;
  private final UniqueValues<Ip6Address> addresses = new UniqueValues<>();
  private final UniqueValues<Long> discriminators = new UniqueValues<>();
  private final UniqueValues<String> devices = new UniqueValues<>();
  private final UniqueValues<Port> devicePorts = new UniqueValues<>();

  NodeRules(TargetRules targets) {
    this.targets = targets;
  }

  public static void checkCount(int nodes, ProblemSite at) {
    if (nodes == 0) {
      at.error("'nodes' needs at least one node");
    }
  }

  public boolean claimAddress(String node, Ip6Address address, ProblemSite at) {
    return FieldRules.routable(address, at)
        && addresses.claim(address, at, address.toString(), "node " + node);
  }

  /** An S-BFD discriminator is unique in its domain (RFC 7880, 4.1). */
  public void claimDiscriminator(String node, long discriminator, ProblemSite at) {
    discriminators.claim(discriminator, at, "discriminator " + discriminator, "node " + node);
  }

  public void checkPlacement(String node, Reflector.Placement placement, ProblemSite at) {
    if (placement == Reflector.Placement.SWITCH) {
      targets.needs(node, TargetProfile.Feature.SWITCH_REFLECTOR, at);
    }
  }

  public void claimDevice(String node, P4RuntimeEndpoint endpoint, ProblemSite at) {
    String device = "device " + endpoint.deviceId() + " at " + endpoint.address();
    devices.claim(device, at, device, "node " + node);
  }

  public static void checkTarget(
      Target.Pipeline pipeline, int cpuPort, boolean renumbersPorts, PartSite target) {
    ImmutableList<Integer> allowed = TargetProfile.of(pipeline).cpuPorts();
    if (!allowed.contains(cpuPort)) {
      String ports = Words.oneOf(Lists.transform(allowed, String::valueOf));
      target
          .field("cpu-port")
          .error("the " + Words.spelling(pipeline) + " pipeline's CPU port is " + ports);
    }
    if (pipeline == Target.Pipeline.BMV2) {
      target.forbid("ports", renumbersPorts, "bmv2 takes the file's own port numbers");
    }
  }

  /** Takes the switch's own number {@code devicePort} for the node's {@code port}. */
  public boolean claimDevicePort(String node, String port, int devicePort, ProblemSite at) {
    return devicePorts.claim(
        new Port(node, devicePort), at, "port " + devicePort, node + ":" + port);
  }
}
