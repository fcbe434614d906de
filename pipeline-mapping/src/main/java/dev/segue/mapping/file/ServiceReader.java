package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Macs;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads the services, their instances and the ports that they hang on. */
final class ServiceReader {
  // Default addresses: a /30 of RFC 2544's 198.18.0.0/15, and a /64 of a unique local prefix.
  private static final int IPV4_BASE = 0xc612_0000;
  private static final long IPV6_BASE = 0xfd53_6567_7565_0000L;
  private static final int SUBNETS = 1 << 15;

  private final Scope scope;
  private final Optional<Liveness> inherited;
  private final Set<Port> servicePorts = new HashSet<>();
  private final Claims<List<Object>> tags = new Claims<>();
  private final Set<Integer> subnets = new HashSet<>();

  ServiceReader(Scope scope, Optional<Liveness> inherited) {
    this.scope = scope;
    this.inherited = inherited;
  }

  void read(Value section) {
    for (Value.Entry entry : byName(section)) {
      scope.declareMachine(scope.services, entry, "a service");
      scope
          .soundly(() -> service(entry))
          .ifPresent(service -> scope.services.define(service.name(), service));
    }
  }

  /** Numbers and default addresses are handed out in this order, never in the file's. */
  private static List<Value.Entry> byName(Value section) {
    return ImmutableList.sortedCopyOf(Comparator.comparing(Value.Entry::name), section.entries());
  }

  private Optional<Service> service(Value.Entry entry) {
    String name = entry.name();
    Mapping map =
        entry
            .value()
            .mapping("a service", "ports", "instances", "probe", "liveness", "wait-to-restore");
    List<Service.Instance> instances = new ArrayList<>();
    if (map.has("instances")) {
      map.forbid("each of a service's instances has its own", "ports");
      for (Value.Entry instance : byName(map.get("instances"))) {
        Names.check(instance.name(), instance.key(), ":/");
        Mapping body = instance.value().mapping("an instance", "ports", "attributes");
        instances.add(instance(name, instance.name(), instances.size() + 1, body));
      }
      if (instances.isEmpty()) {
        map.get("instances").error("'instances' needs at least one instance");
      }
    } else {
      instances.add(instance(name, name, 1, map));
    }
    Optional<Liveness> liveness = Fields.liveness(map.get("liveness"), inherited);
    if (liveness.isEmpty() && map.has("liveness")) {
      map.forbid("liveness is off", "probe");
    }
    Service service =
        new Service(
            name,
            ImmutableList.copyOf(instances),
            map.get("probe")
                .keyword(Service.Probe.class)
                .orElse(liveness.isPresent() ? Service.Probe.BFD_ECHO : Service.Probe.NONE),
            liveness.orElse(Liveness.DEFAULT),
            Fields.waitToRestore(map.get("wait-to-restore")));
    if (instances.size() > Affinity.MAX_INSTANCE) {
      map.get("instances").error("a service has at most " + Affinity.MAX_INSTANCE + " instances");
    }
    return Optional.of(service)
        .filter(s -> s.attachments().allMatch(each -> scope.nodes.get(each.node()).isPresent()));
  }

  private Service.Instance instance(String service, String name, int number, Mapping map) {
    Map<String, Attachment> byNode = new TreeMap<>();
    for (Value item : map.require("ports").nonEmptyList()) {
      Optional<Attachment> attachment = attachment(service, name, item);
      if (attachment.isPresent() && byNode.put(attachment.get().node(), attachment.get()) != null) {
        item.error(
            name
                + " already has a port on node "
                + attachment.get().node()
                + "; for separate ports write {out: ..., in: ...}");
      }
    }
    List<String> attributes = new ArrayList<>();
    for (Value item : map.get("attributes").list()) {
      item.text().ifPresent(attributes::add);
      item.text().ifPresent(text -> Names.check(text, item, ""));
    }
    return new Service.Instance(
        name, number, ImmutableSortedSet.copyOf(attributes), ImmutableList.copyOf(byNode.values()));
  }

  private Optional<Attachment> attachment(String service, String instance, Value item) {
    Mapping map =
        item.mappingOr(
            "port", "a service's port", "port", "out", "in", "vlan", "mtu", "mac", "addresses");
    boolean pair = map.has("out") || map.has("in");
    if (pair) {
      map.forbid("'out' and 'in' take its place", "port");
    }
    Value outValue = map.require(pair ? "out" : "port");
    Value inValue = pair ? map.require("in") : outValue;
    Optional<Port> out = scope.port(outValue);
    Optional<Port> in = pair ? scope.port(inValue) : out;
    int vlan = map.get("vlan").integer(1, 4094).orElse(0);
    int mtu = Fields.mtu(map.get("mtu"));
    Optional<MacAddress> mac = Fields.mac(map.get("mac"));
    Map<Integer, InterfaceAddress> addresses = addresses(map.get("addresses"));
    if (out.isEmpty() || in.isEmpty()) {
      return Optional.empty();
    }
    if (!in.get().node().equals(out.get().node())) {
      inValue.error(
          "a service must return packets to the node that sent them, " + out.get().node());
      return Optional.empty();
    }
    if (vlan != 0) {
      scope.needs(out.get().node(), TargetProfile.Feature.SERVICE_VLANS, map.get("vlan"));
    }
    claim(out.get(), vlan, outValue, service);
    if (!in.equals(out)) {
      claim(in.get(), vlan, inValue, service);
    }
    String key = out.get() + "." + vlan;
    int subnet = (int) (Macs.of(key).value() % SUBNETS);
    while (!subnets.add(subnet) && subnets.size() < SUBNETS) {
      subnet = (subnet + 1) % SUBNETS;
    }
    return Optional.of(
        new Attachment(
            service,
            instance,
            out.get(),
            in.get(),
            vlan,
            mtu,
            mac.orElseGet(() -> Macs.of(key)),
            mac.isPresent(),
            addresses.getOrDefault(
                32, new InterfaceAddress(new Ip4Address(IPV4_BASE + subnet * 4 + 2), 30)),
            addresses.getOrDefault(
                128, new InterfaceAddress(new Ip6Address(IPV6_BASE + subnet, 2), 64))));
  }

  /** By their length in bits. */
  private static Map<Integer, InterfaceAddress> addresses(Value value) {
    Map<Integer, InterfaceAddress> addresses = new HashMap<>();
    for (Value item : value.list()) {
      Optional<InterfaceAddress> address =
          item.parse(InterfaceAddress::parse)
              .filter(
                  each ->
                      Fields.routable(each.address(), item) && Fields.leavesGateway(each, item));
      if (address.isPresent()
          && addresses.put(address.get().address().bitLength(), address.get()) != null) {
        item.error("a service's port takes one IPv4 and one IPv6 address; remove this one");
      }
    }
    return addresses;
  }

  private void claim(Port port, int vlan, Value at, String service) {
    String owner = "service " + service;
    if (servicePorts.contains(port) || scope.claim(port, at, owner)) {
      servicePorts.add(port);
      String what = vlan == 0 ? "port " + port + " without a VLAN" : "VLAN " + vlan + " on " + port;
      tags.claim(List.of(port, vlan), at, what, owner);
    }
  }
}
