package dev.segue.verifier.internal.agreement;

import dev.segue.verifier.internal.agreement.SegmentCatalog.Encoding;
import java.util.List;

/** Writes random services, and the proxy SIDs that lead to them and protect them. */
final class RandomProxies {
  /** A primary proxy SID. */
  record ProxySid(
      String name,
      String node,
      String service,
      String inner,
      boolean isStatic,
      boolean hasInstances) {}

  private final Dice dice;
  private final YamlMap file;
  private final RandomTopology topology;
  private final SegmentCatalog segments;

  RandomProxies(Dice dice, YamlMap file, RandomTopology topology, SegmentCatalog segments) {
    this.dice = dice;
    this.file = file;
    this.topology = topology;
    this.segments = segments;
  }

  /** A static proxy's cache has {@code headend} as its source, and leads to {@code lastSid}. */
  ProxySid add(String inner, String headend, String lastSid) {
    String node = dice.percent(90) ? topology.otherThan(headend) : headend;
    String second = topology.otherThan(node);
    boolean hasBackupSff = dice.percent(35);
    boolean hasStandby = dice.percent(20);
    int instances = dice.percent(30) ? dice.between(2, 3) : 1;
    String service =
        addService(
            hasBackupSff || hasStandby ? List.of(node, second) : List.of(node), instances, inner);

    String kind =
        dice.oneOf(
            inner.equals("ethernet")
                ? List.of("End.AS", "End.AD")
                : List.of("End.AS", "End.AD", "End.AM"));
    YamlMap common =
        YamlMap.of("behavior", kind)
            .put("service", service)
            .putIf(!kind.equals("End.AM"), "inner", inner)
            .putIf(
                kind.equals("End.AM") && dice.percent(30),
                "flavors",
                List.of(dice.oneOf(List.of("NAT", "CACHING"))))
            .putIf(
                kind.equals("End.AS"),
                "cache",
                YamlMap.of("source", headend).append("segments", lastSid));

    YamlMap primary = common.copy();
    if (hasBackupSff) {
      primary.append("protection", backup("backup-sff", second, service, common.copy()));
    }
    if (dice.percent(35)) {
      String third = dice.oneOf(topology.nodes);
      String spare = addService(List.of(third), 1, inner);
      primary.append(
          "protection", backup("backup-sf", third, spare, common.copy().put("service", spare)));
    }
    if (dice.percent(30)) {
      primary.append("protection", "bypass");
    }
    String name = segments.sidWithArgument(node, service, primary);
    if (hasStandby) {
      // An anycast SID lies in no node's locator.
      String address = "fc00:0:5f::%x:0/112".formatted(file.child("services").size());
      primary.put("sid", address);
      segments.sids(second).put(name, common.copy().put("sid", address).put("standby", true));
    }
    return new ProxySid(name, node, service, inner, kind.equals("End.AS"), instances > 1);
  }

  private YamlMap backup(String method, String node, String service, YamlMap body) {
    YamlMap backup =
        YamlMap.of("method", method)
            .put(
                "sid",
                segments.sidWithArgument(node, service + "-backup", body.put("role", method)));
    return dice.percent(40)
        ? backup.append("via", segments.node(Encoding.SRV6, dice.oneOf(topology.nodes)))
        : backup;
  }

  private String addService(List<String> forwarders, int instances, String inner) {
    String name = "SF" + (file.child("services").size() + 1);
    YamlMap service =
        file.child("services")
            .child(name)
            .put("wait-to-restore", "0s")
            .putIf(dice.percent(25), "probe", dice.oneOf(List.of("ping", "none")));
    for (int i = 1; i <= instances; i++) {
      YamlMap instance = instances == 1 ? service : service.child("instances").child("i" + i);
      for (String node : forwarders) {
        YamlMap ports =
            inner.equals("ethernet") || dice.percent(20)
                ? YamlMap.of("out", topology.newPort(node)).put("in", topology.newPort(node))
                : YamlMap.of("port", topology.newPort(node)).putIf(dice.percent(20), "vlan", 10);
        instance.append("ports", ports.putIf(dice.percent(85), "mtu", 2000));
      }
    }
    return name;
  }
}
