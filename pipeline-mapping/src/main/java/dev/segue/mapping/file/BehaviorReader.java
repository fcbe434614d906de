package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Flavors;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.IpPrefix;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads one SID's behavior, with the keys and flavors that go with it. */
final class BehaviorReader {
  private static final ImmutableList<String> COMMON =
      ImmutableList.of("sid", "behavior", "standby");
  private static final ImmutableList<String> OWN =
      ImmutableList.<String>builder()
          .add("flavors", "block-length", "port", "vrf", "policy", "reduced")
          .addAll(RelayReader.KEYS)
          .addAll(ProxyReader.KEYS)
          .build();
  private static final ImmutableList<String> BEHAVIORS =
      ImmutableList.<String>builder()
          .add("End", "End.X", "End.T", "End.DT4", "End.DT6", "End.DT46")
          .add("End.DX2", "End.DX4", "End.DX6")
          .add("End.B6.Encaps", "End.B6.Encaps.Red", "End.B6.Encaps.Relay")
          .addAll(ProxyReader.BEHAVIORS)
          .build();

  private final Scope scope;
  private final String node;
  private final Mapping map;
  private final Optional<IpPrefix> prefix;

  BehaviorReader(Scope scope, String node, Mapping map, Optional<IpPrefix> prefix) {
    this.scope = scope;
    this.node = node;
    this.map = map;
    this.prefix = prefix;
  }

  static String[] keys() {
    return Iterables.toArray(Iterables.concat(COMMON, OWN), String.class);
  }

  Optional<Behavior> read() {
    return map.require("behavior").oneOf(BEHAVIORS, name -> name).flatMap(this::read);
  }

  private Optional<? extends Behavior> read(String name) {
    return switch (name) {
      case "End" -> {
        takes(name, List.of("flavors", "block-length"));
        yield Optional.of(new Behavior.End(flavors()));
      }
      case "End.X" -> {
        takes(name, List.of("flavors", "block-length", "port"));
        Flavors flavors = flavors();
        yield scope
            .wiredPort(node, map.require("port"))
            .map(port -> new Behavior.EndX(port, flavors));
      }
      case "End.T" -> {
        takes(name, List.of("flavors", "block-length", "vrf"));
        Flavors flavors = flavors();
        yield vrf(map.require("vrf")).map(vrf -> new Behavior.EndT(vrf, flavors));
      }
      case "End.DT4", "End.DT6", "End.DT46" -> {
        takes(name, List.of("vrf"));
        yield vrf(map.get("vrf"))
            .map(vrf -> new Behavior.EndDt(name.contains("4"), name.contains("6"), vrf));
      }
      case "End.DX2" -> crossConnect(name, Payload.ETHERNET);
      case "End.DX4" -> crossConnect(name, Payload.IPV4);
      case "End.DX6" -> crossConnect(name, Payload.IPV6);
      case "End.B6.Encaps", "End.B6.Encaps.Red" -> {
        takes(name, List.of("policy"));
        yield binding(name.endsWith(".Red"), Optional.empty());
      }
      case "End.B6.Encaps.Relay" -> {
        takes(
            name,
            ImmutableList.<String>builder()
                .add("policy", "reduced")
                .addAll(RelayReader.KEYS)
                .build());
        Optional<Relay> relay = RelayReader.read(scope, node, map, prefix);
        yield binding(map.get("reduced").bool().orElse(false), relay)
            .filter(each -> relay.isPresent());
      }
      default -> {
        takes(
            name, ImmutableList.<String>builder().add("flavors").addAll(ProxyReader.KEYS).build());
        yield new ProxyReader(scope, node, map).read(name, prefix);
      }
    };
  }

  private void takes(String behavior, List<String> keys) {
    for (String key : OWN) {
      if (map.has(key) && !keys.contains(key)) {
        map.forbid(behavior + " does not take it", key);
      }
    }
  }

  private Optional<Vrf> vrf(Value value) {
    Optional<Vrf> vrf = scope.vrf(value);
    if (vrf.isPresent() && !vrf.get().isGlobal()) {
      scope.needs(node, TargetProfile.Feature.VRFS, value);
    }
    return vrf;
  }

  private Optional<Behavior> crossConnect(String name, Payload payload) {
    takes(name, List.of("port"));
    Optional<Host> host = scope.hostOn(node, map.require("port"));
    if (payload == Payload.ETHERNET) {
      scope.needs(node, TargetProfile.Feature.ETHERNET_PAYLOAD, map.get("behavior"));
      host.ifPresent(each -> scope.bridgedPorts.add(each.port()));
    }
    return host.map(each -> new Behavior.EndDx(payload, each.port().number(), each.vrf()));
  }

  private Optional<Behavior> binding(boolean reduced, Optional<Relay> relay) {
    return scope
        .policies
        .name(map.require("policy"))
        .map(
            policy ->
                new Behavior.Binding(
                    policy, reduced || scope.reducedPolicies.contains(policy), relay));
  }

  private Flavors flavors() {
    List<TargetProfile.Feature> all =
        List.of(
            TargetProfile.Feature.PSP,
            TargetProfile.Feature.USP,
            TargetProfile.Feature.USD,
            TargetProfile.Feature.NEXT_CSID);
    Set<TargetProfile.Feature> chosen = EnumSet.noneOf(TargetProfile.Feature.class);
    for (Value item : map.get("flavors").list()) {
      item.oneOf(all, flavor -> flavor.name().replace('_', '-'))
          .ifPresent(
              flavor -> {
                chosen.add(flavor);
                scope.needs(node, flavor, item);
              });
    }
    int block = 0;
    int csid = 0;
    if (chosen.contains(TargetProfile.Feature.NEXT_CSID)) {
      block = map.get("block-length").integer(8, 112).orElse(32);
      int length = prefix.map(IpPrefix::length).orElse(block + 1);
      csid = length - block;
      if (csid <= 0 || length == 128) {
        map.get("sid")
            .error(
                "NEXT-CSID needs the SID's length, which is the "
                    + block
                    + "-bit block plus the CSID, as in fc00:0:1::/48");
      } else if (prefix.isPresent()
          && prefix.get().address().equals(prefix.get().address().mask(block))) {
        map.get("sid").error("a CSID of 0 marks the end of a container; choose another");
      }
    } else {
      map.forbid("only the NEXT-CSID flavor has a block", "block-length");
    }
    return new Flavors(
        chosen.contains(TargetProfile.Feature.PSP),
        chosen.contains(TargetProfile.Feature.USP),
        chosen.contains(TargetProfile.Feature.USD),
        block,
        csid);
  }
}
