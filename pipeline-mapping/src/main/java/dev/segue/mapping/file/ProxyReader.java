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

  private final Scope scope;
  private final String node;
  private final Mapping map;

  ProxyReader(Scope scope, String node, Mapping map) {
    this.scope = scope;
    this.node = node;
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
    Optional<Payload> inner = Optional.empty();
    if (kind == Proxy.Kind.MASQUERADING) {
      map.forbid("End.AM sends the service the whole packet", "inner");
    } else {
      inner = map.require("inner").keyword(Payload.class);
    }
    if (inner.equals(Optional.of(Payload.ETHERNET))) {
      scope.needs(node, TargetProfile.Feature.ETHERNET_PAYLOAD, map.get("inner"));
    }
    if (kind == Proxy.Kind.DYNAMIC) {
      scope.needs(node, TargetProfile.Feature.DYNAMIC_PROXY, map.get("behavior"));
    }
    Optional<Proxy.StaticCache> cache = Optional.empty();
    if (kind == Proxy.Kind.STATIC) {
      cache = cache(map.require("cache"), prefix);
    } else {
      map.forbid("only End.AS has a cache written in the file", "cache");
    }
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
        if (kind != Proxy.Kind.MASQUERADING) {
          item.error("only End.AM has this flavor; remove it");
        }
        scope.needs(
            node,
            nat ? TargetProfile.Feature.MASQUERADING_NAT : TargetProfile.Feature.MASQUERADING_CACHE,
            item);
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
    Optional<Service> service = scope.services.lookup(value);
    if (service.isPresent() && service.get().attachmentsAt(node).isEmpty()) {
      value.error(
          "service "
              + service.get().name()
              + " has no port on node "
              + node
              + "; add one to its 'ports'");
    }
    return service.map(Service::name);
  }

  private Optional<Proxy.StaticCache> cache(Value value, Optional<IpPrefix> own) {
    Mapping cache = value.mapping("a cache", "source", "segments", "segments-left");
    Optional<Ip6Address> source = scope.address(cache.require("source"));
    Value written = cache.require("segments");
    ImmutableList<Ip6Address> segments =
        Fields.all(written.nonEmptyList(), scope::sid).orElse(ImmutableList.of());
    int count = segments.size();
    if (count == 0
        || !scope.within(
            node, count, scope.profile(node).maxPushedSegments(), "SRH entries", written)) {
      return Optional.empty();
    }
    int self = Iterables.indexOf(segments, each -> own.isPresent() && own.get().contains(each));
    int left =
        cache.get("segments-left").integer(0, count - 1).orElse(Math.max(0, count - 2 - self));
    return source.map(address -> new Proxy.StaticCache(address, segments, left));
  }

  private Optional<ImmutableList<Protection>> protection(boolean bypassFlavor) {
    List<Value> items = map.get("protection").list();
    Optional<ImmutableList<Protection>> written = Fields.all(items, this::method);
    List<Protection> methods = new ArrayList<>();
    for (Protection method : written.orElse(ImmutableList.of())) {
      if (methods.contains(new Protection.Bypass())) {
        items
            .get(methods.size())
            .error("bypass always works, so this would never be tried; list bypass last");
      } else if (methods.contains(method)) {
        items.get(methods.size()).error("this method is already listed; remove it");
      }
      methods.add(method);
    }
    if (bypassFlavor && !methods.contains(new Protection.Bypass())) {
      methods.add(new Protection.Bypass());
    }
    return written.map(each -> ImmutableList.copyOf(methods));
  }

  /** The keys of one item of {@code protection}. */
  static Mapping methodKeys(Value item) {
    return item.mappingOr("method", "a protection method", "method", "sid", "via");
  }

  private Optional<Protection> method(Value item) {
    Mapping body = methodKeys(item);
    Method method = body.require("method").keyword(Method.class).orElse(null);
    if (method == null) {
      return Optional.empty();
    } else if (method == Method.BYPASS) {
      body.forbid("bypass goes on to the packet's own next segment", "sid", "via");
      return Optional.of(new Protection.Bypass());
    }
    Optional<Ip6Address> sid = scope.sid(body.require("sid"));
    return Fields.all(body.get("via").list(), scope::sid)
        .flatMap(
            via ->
                sid.map(
                    address ->
                        method == Method.BACKUP_SFF
                            ? new Protection.BackupSff(address, via)
                            : new Protection.BackupSf(address, via)));
  }
}
