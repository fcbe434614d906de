package dev.segue.mapping.file;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.ProxyRules;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads End.AS, End.AD and End.AM, and folds the three spellings of protection into one. */
final class ProxyReader {
  static final ImmutableList<String> KEYS =
      ImmutableList.of("service", "inner", "cache", "role", "protection");
  static final ImmutableList<String> BEHAVIORS =
      Stream.of("", "BK", "FB", "BF")
          .flatMap(suffix -> Stream.of("End.AS", "End.AD", "End.AM").map(base -> base + suffix))
          .collect(toImmutableList());

  private enum Flavor {
    BAK,
    SFBK,
    BFWD,
    NAT,
    CACHING
  }

  private enum Method {
    BACKUP_SFF,
    BACKUP_SF,
    BYPASS
  }

  private final ReaderContext context;
  private final String node;
  private final Place place;
  private final Mapping map;

  ProxyReader(ReaderContext context, String node, Place place, Mapping map) {
    this.context = context;
    this.node = node;
    this.place = place;
    this.map = map;
  }

  Optional<Proxy> read(String behavior, Optional<IpPrefix> prefix) {
    Proxy.Kind kind =
        switch (behavior.charAt("End.A".length())) {
          case 'S' -> Proxy.Kind.STATIC;
          case 'D' -> Proxy.Kind.DYNAMIC;
          default -> Proxy.Kind.MASQUERADING;
        };
    Set<Flavor> flavors = flavors(behavior, kind);
    Proxy.Role role = role(flavors);
    Optional<String> service = service();
    Optional<Payload> inner =
        kind == Proxy.Kind.MASQUERADING
            ? Optional.empty()
            : map.require("inner").keyword(Payload.class);
    Optional<Proxy.StaticCache> cache =
        kind == Proxy.Kind.STATIC ? cache(map.require("cache"), prefix) : Optional.empty();
    context.rules.proxies.checkKind(node, kind, inner, cache.isPresent(), context.site(map));
    Optional<ImmutableList<Protection>> protection = protection(flavors.contains(Flavor.BFWD));
    if (service.isEmpty()
        || protection.isEmpty()
        || (kind == Proxy.Kind.STATIC && cache.isEmpty())) {
      return Optional.empty();
    }
    boolean nat = flavors.contains(Flavor.NAT);
    boolean caching = flavors.contains(Flavor.CACHING);
    return Optional.of(
        new Proxy(kind, service.get(), inner, cache, nat, caching, role, protection.get()));
  }

  private Set<Flavor> flavors(String behavior, Proxy.Kind kind) {
    Set<Flavor> flavors = EnumSet.noneOf(Flavor.class);
    switch (behavior.substring("End.AS".length())) {
      case "BK" -> flavors.add(Flavor.BAK);
      case "FB" -> flavors.add(Flavor.SFBK);
      case "BF" -> flavors.add(Flavor.BFWD);
      default -> {}
    }
    for (Value item : map.get("flavors").list()) {
      Optional<Flavor> flavor = item.oneOf(List.of(Flavor.values()), Flavor::name);
      flavor.ifPresent(flavors::add);
      boolean nat = flavor.equals(Optional.of(Flavor.NAT));
      if (nat || flavor.equals(Optional.of(Flavor.CACHING))) {
        context.rules.proxies.checkMasqueradingFlavor(
            node,
            kind,
            nat ? TargetProfile.Feature.MASQUERADING_NAT : TargetProfile.Feature.MASQUERADING_CACHE,
            context.site(item));
      }
    }
    return flavors;
  }

  private Proxy.Role role(Set<Flavor> flavors) {
    Set<Proxy.Role> roles = EnumSet.noneOf(Proxy.Role.class);
    map.get("role").keyword(Proxy.Role.class).ifPresent(roles::add);
    if (flavors.contains(Flavor.BAK)) {
      roles.add(Proxy.Role.BACKUP_SFF);
    }
    if (flavors.contains(Flavor.SFBK)) {
      roles.add(Proxy.Role.BACKUP_SF);
    }
    if (roles.size() > 1) {
      map.get(map.has("role") ? "role" : "flavors")
          .error(
              "the behavior, flavors and role make this SID "
                  + roles.stream().map(Words::spelling).collect(joining(" and "))
                  + "; keep one");
    }
    return roles.isEmpty() ? Proxy.Role.PRIMARY : roles.iterator().next();
  }

  private Optional<String> service() {
    Value value = map.require("service");
    Optional<Service> service = context.services.lookup(value);
    service.ifPresent(each -> ProxyRules.checkAttached(node, each, context.site(value)));
    return service.map(Service::name);
  }

  private Optional<Proxy.StaticCache> cache(Value value, Optional<IpPrefix> own) {
    Mapping cache = value.mapping("a cache", "source", "segments", "segments-left");
    Optional<Ip6Address> source = context.address(cache.require("source"));
    Value written = cache.require("segments");
    ImmutableList<Ip6Address> segments =
        CommonValues.all(written.nonEmptyList(), context::sid).orElse(ImmutableList.of());
    int count = segments.size();
    if (count == 0 || !context.rules.targets.canPush(node, count, context.site(written))) {
      return Optional.empty();
    }
    int self = Iterables.indexOf(segments, each -> own.isPresent() && own.get().contains(each));
    int left =
        CommonValues.integer(cache.get("segments-left"), Bounds.segmentsLeft(count))
            .orElse(Math.max(0, count - 2 - self));
    return source.map(address -> new Proxy.StaticCache(address, segments, left));
  }

  private Optional<ImmutableList<Protection>> protection(boolean bypassFlavor) {
    List<Value> items = map.get("protection").list();
    List<Protection> methods = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      method(items.get(i), place.item(Place.Kind.PROTECTION_METHOD, i)).ifPresent(methods::add);
    }
    if (methods.size() < items.size()) {
      return Optional.empty();
    }
    ProxyRules.checkProtection(methods, i -> context.site(items.get(i)));
    if (bypassFlavor && !methods.contains(new Protection.Bypass())) {
      methods.add(new Protection.Bypass());
    }
    return Optional.of(ImmutableList.copyOf(methods));
  }

  private Optional<Protection> method(Value item, Place methodPlace) {
    Mapping body = item.mappingOr("method", "a protection method", "method", "sid", "via");
    context.source.add(methodPlace, body);
    Method method = body.require("method").keyword(Method.class).orElse(null);
    if (method == null) {
      return Optional.empty();
    } else if (method == Method.BYPASS) {
      body.forbid("bypass goes on to the packet's own next segment", "sid", "via");
      return Optional.of(new Protection.Bypass());
    }
    Optional<Ip6Address> sid = context.sid(body.require("sid"));
    return CommonValues.all(body.get("via").list(), context::sid)
        .flatMap(
            via ->
                sid.map(
                    address ->
                        method == Method.BACKUP_SFF
                            ? new Protection.BackupSff(address, via)
                            : new Protection.BackupSf(address, via)));
  }
}
