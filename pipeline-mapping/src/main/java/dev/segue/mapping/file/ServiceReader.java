package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Macs;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.NameRules;
import dev.segue.mapping.rules.internal.parts.ServiceRules;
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

/** Reads the services, their instances and their ports. */
final class ServiceReader {
  // Default addresses: a /30 of RFC 2544's 198.18.0.0/15, and a /64 of a unique local prefix.
  private static final int IPV4_BASE = 0xc612_0000;
  private static final long IPV6_BASE = 0xfd53_6567_7565_0000L;
  private static final int SUBNETS = 1 << 15;

  private final ReaderContext context;
  private final Optional<Liveness> inherited;

  private final Set<Integer> subnets = new HashSet<>();

  ServiceReader(ReaderContext context, Optional<Liveness> inherited) {
    this.context = context;
    this.inherited = inherited;
  }

  void read(Value section) {
    for (Value.Entry entry : byName(section)) {
      context.services.declare(entry);
      context.rules.names.claimService(entry.name(), context.site(entry.key()));
      context
          .unlessErrors(() -> service(entry))
          .ifPresent(service -> context.services.define(service.name(), service));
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
        NameRules.checkInstance(instance.name(), context.site(instance.key()));
        Mapping body = instance.value().mapping("an instance", "ports", "attributes");
        instances.add(instance(name, instance.name(), instances.size() + 1, body));
      }
      ServiceRules.checkInstanceCount(instances.size(), context.site(map.get("instances")));
    } else {
      instances.add(instance(name, name, 1, map));
    }
    Optional<Liveness> liveness = CommonValues.liveness(map.get("liveness"), inherited);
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
            CommonValues.waitToRestore(map.get("wait-to-restore")));

    return Optional.of(service)
        .filter(s -> s.attachments().allMatch(each -> context.nodes.get(each.node()).isPresent()));
  }

  private Service.Instance instance(String service, String name, int number, Mapping map) {
    Map<String, Attachment> byNode = new TreeMap<>();
    for (Value item : map.require("ports").nonEmptyList()) {
      attachment(service, name, item)
          .ifPresent(each -> ServiceRules.addAttachment(byNode, each, context.site(item)));
    }
    List<String> attributes = new ArrayList<>();
    for (Value item : map.get("attributes").list()) {
      item.text().ifPresent(attributes::add);
      item.text().ifPresent(text -> NameRules.checkAttribute(text, context.site(item)));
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
    Optional<Port> out = context.port(outValue);
    Optional<Port> in = pair ? context.port(inValue) : out;
    int vlan = CommonValues.integer(map.get("vlan"), Bounds.VLAN).orElse(0);
    int mtu = CommonValues.mtu(map.get("mtu"));
    Optional<MacAddress> mac = context.mac(map.get("mac"));
    Map<Integer, InterfaceAddress> addresses = addresses(map.get("addresses"));
    if (out.isEmpty()
        || in.isEmpty()
        || !ServiceRules.returnsToSender(out.get(), in.get(), context.site(inValue))) {
      return Optional.empty();
    }
    String key = out.get() + "." + vlan;
    int subnet = (int) (Macs.of(key).value() % SUBNETS);
    while (!subnets.add(subnet) && subnets.size() < SUBNETS) {
      subnet = (subnet + 1) % SUBNETS;
    }
    Attachment attachment =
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
                128, new InterfaceAddress(new Ip6Address(IPV6_BASE + subnet, 2), 64)));
    context.rules.services.claimPorts(
        attachment, context.site(outValue), context.site(inValue), context.site(map.get("vlan")));
    return Optional.of(attachment);
  }

  /** By their length in bits. */
  private Map<Integer, InterfaceAddress> addresses(Value value) {
    Map<Integer, InterfaceAddress> addresses = new HashMap<>();
    for (Value item : value.list()) {
      Optional<InterfaceAddress> address =
          item.parse(InterfaceAddress::parse)
              .filter(each -> FieldRules.serviceAddress(each, context.site(item)));
      if (address.isPresent()
          && addresses.put(address.get().address().bitLength(), address.get()) != null) {
        item.error("a service's port takes one IPv4 and one IPv6 address; remove this one");
      }
    }
    return addresses;
  }
}
