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
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.SidRules;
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

  private final ReaderContext context;
  private final String node;
  private final Place place;
  private final Mapping map;
  private final Optional<IpPrefix> prefix;

  BehaviorReader(
      ReaderContext context, String node, Place place, Mapping map, Optional<IpPrefix> prefix) {
    this.context = context;
    this.node = node;
    this.place = place;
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
        yield context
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
        Optional<Relay> relay = RelayReader.read(context, node, map, prefix);
        yield binding(map.get("reduced").bool().orElse(false), relay)
            .filter(each -> relay.isPresent());
      }
      default -> {
        takes(
            name, ImmutableList.<String>builder().add("flavors").addAll(ProxyReader.KEYS).build());
        yield new ProxyReader(context, node, place, map).read(name, prefix);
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
    Optional<Vrf> vrf = context.vrf(value);
    vrf.ifPresent(table -> context.rules.targets.needsVrf(node, table, context.site(value)));
    return vrf;
  }

  private Optional<Behavior> crossConnect(String name, Payload payload) {
    takes(name, List.of("port"));
    Optional<Host> host = context.hostOn(node, map.require("port"));
    return context.rules.sids.crossConnect(node, payload, host, context.site(map));
  }

  private Optional<Behavior> binding(boolean reduced, Optional<Relay> relay) {
    return context
        .policies
        .name(map.require("policy"))
        .map(
            policy ->
                new Behavior.Binding(
                    policy, reduced || context.reducedPolicies.contains(policy), relay));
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
                context.rules.targets.needs(node, flavor, context.site(item));
              });
    }
    int block = 0;
    int csid = 0;
    if (chosen.contains(TargetProfile.Feature.NEXT_CSID)) {
      block = CommonValues.integer(map.get("block-length"), Bounds.BLOCK_LENGTH).orElse(32);
      if (prefix.isPresent()) {
        SidRules.checkCsid(prefix.get(), block, context.site(map.get("sid")));
        csid = prefix.get().length() - block;
      }
    } else {
      SidRules.forbidBlock(map.has("block-length"), context.site(map));
    }
    return new Flavors(
        chosen.contains(TargetProfile.Feature.PSP),
        chosen.contains(TargetProfile.Feature.USP),
        chosen.contains(TargetProfile.Feature.USD),
        block,
        csid);
  }
}
