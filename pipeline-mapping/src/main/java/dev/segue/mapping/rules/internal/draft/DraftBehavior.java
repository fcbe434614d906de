package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Flavors;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.PartRules;
import dev.segue.mapping.rules.internal.parts.ProxyRules;
import dev.segue.mapping.rules.internal.parts.SidRules;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.IpPrefix;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Checks the behavior of one SID of a draft. */
final class DraftBehavior {
  private final DraftContext context;
  private final PartRules rules;
  private final String node;
  private final Optional<IpPrefix> prefix;
  private final ModelSite at;

  /** {@code prefix} is empty if it had an error. */
  DraftBehavior(DraftContext context, String node, Optional<IpPrefix> prefix, ModelSite at) {
    this.context = context;
    this.rules = context.rules;
    this.node = node;
    this.prefix = prefix;
    this.at = at;
  }

  /** The behavior with its derived fields. */
  Behavior complete(Behavior behavior) {
    checkFlavors(behavior.flavors());
    return Cases.match(
        behavior,
        end -> end,
        this::endX,
        this::endT,
        this::endDt,
        this::endDx,
        this::binding,
        this::proxy);
  }

  private void checkFlavors(Flavors flavors) {
    needsIf(flavors.psp(), TargetProfile.Feature.PSP);
    needsIf(flavors.usp(), TargetProfile.Feature.USP);
    needsIf(flavors.usd(), TargetProfile.Feature.USD);
    needsIf(flavors.nextCsid(), TargetProfile.Feature.NEXT_CSID);
    if (!flavors.nextCsid()) {
      SidRules.forbidBlock(flavors.blockBits() != 0, at);
    } else if (Bounds.BLOCK_LENGTH.check(flavors.blockBits(), at.field("block-length"))
        && prefix.isPresent()) {
      if (flavors.blockBits() + flavors.csidBits() == prefix.get().length()) {
        SidRules.checkCsid(prefix.get(), flavors.blockBits(), at.field("sid"));
      } else {
        at.field("flavors")
            .error(
                "the lengths of the block and the CSID must add up to the SID's, "
                    + prefix.get().length());
      }
    }
  }

  private void needsIf(boolean used, TargetProfile.Feature flavor) {
    if (used) {
      rules.targets.needs(node, flavor, at.field("flavors"));
    }
  }

  private Behavior endX(Behavior.EndX endX) {
    rules.ports.isWired(new Port(node, endX.port()), at.field("port"));
    return endX;
  }

  private Behavior endT(Behavior.EndT endT) {
    checkVrf(endT.vrf());
    return endT;
  }

  private Behavior endDt(Behavior.EndDt endDt) {
    if (!endDt.ipv4() && !endDt.ipv6()) {
      at.field("behavior").error("End.DT must take IPv4, IPv6 or both");
    }
    checkVrf(endDt.vrf());
    return endDt;
  }

  private void checkVrf(Vrf vrf) {
    if (context.isVrf(vrf, at.field("vrf"))) {
      rules.targets.needsVrf(node, vrf, at.field("vrf"));
    }
  }

  private Behavior endDx(Behavior.EndDx endDx) {
    Optional<Host> host = context.hostOn(node, endDx.port(), at.field("port"));
    return rules.sids.crossConnect(node, endDx.payload(), host, at).orElse(endDx);
  }

  private Behavior binding(Behavior.Binding binding) {
    binding.relay().ifPresent(this::checkRelay);
    boolean policyIsReduced =
        context.policy(binding.policy(), at.field("policy")).map(Policy::reduced).orElse(false);
    return new Behavior.Binding(
        binding.policy(), binding.reduced() || policyIsReduced, binding.relay());
  }

  private void checkRelay(Relay relay) {
    FieldRules.routable(relay.source(), at.field("source"));
    TimeBounds.RELAY_IDLE_TIMEOUT.check(relay.idleTimeout(), at.field("idle-timeout"));
    if (SidRules.relayMappings(prefix, at.field("sid"))
        .check(relay.maxMappings(), at.field("max-mappings"))) {
      rules.sids.checkRelayRoom(node, relay.maxMappings(), at.field("max-mappings"));
    }
    TimeBounds.RELAY_REST.check(relay.rest(), at.field("rest"));
    relay.icmpTypes().forEach(type -> Bounds.ICMP_TYPE.check(type, at.field("icmp-types")));
    relay.udpPorts().forEach(port -> Bounds.TRANSPORT_PORT.check(port, at.field("udp-ports")));
    DraftValues.checkRate(relay.rateLimit(), at.field("rate-limit"));
  }

  private Behavior proxy(Proxy proxy) {
    Proxy.Kind kind = proxy.kind();
    if (proxy.nat()) {
      rules.proxies.checkMasqueradingFlavor(
          node, kind, TargetProfile.Feature.MASQUERADING_NAT, at.field("flavors"));
    }
    if (proxy.caching()) {
      rules.proxies.checkMasqueradingFlavor(
          node, kind, TargetProfile.Feature.MASQUERADING_CACHE, at.field("flavors"));
    }
    context
        .service(proxy.service(), at.field("service"))
        .ifPresent(service -> ProxyRules.checkAttached(node, service, at.field("service")));
    rules.proxies.checkKind(node, kind, proxy.inner(), proxy.cache().isPresent(), at);
    if (kind != Proxy.Kind.MASQUERADING && proxy.inner().isEmpty()) {
      at.error(proxy.name() + " needs 'inner'");
    }
    if (kind == Proxy.Kind.STATIC) {
      proxy.cache().ifPresentOrElse(this::checkCache, () -> at.error("End.AS needs 'cache'"));
    }
    checkProtection(proxy.protection());
    return proxy;
  }

  private void checkCache(Proxy.StaticCache cache) {
    ModelSite atCache = at.field("cache");
    ModelSite segments = atCache.field("segments");
    int count = cache.segments().size();
    FieldRules.routable(cache.source(), atCache.field("source"));
    cache.segments().forEach(segment -> FieldRules.routable(segment, segments));
    if (DraftValues.hasItems(cache.segments(), segments)
        && rules.targets.canPush(node, count, segments)) {
      Bounds.segmentsLeft(count).check(cache.segmentsLeft(), atCache.field("segments-left"));
    }
  }

  private void checkProtection(List<Protection> methods) {
    IntFunction<ProblemSite> methodSite = i -> at.item(Place.Kind.PROTECTION_METHOD, i);
    ProxyRules.checkProtection(methods, methodSite);
    for (int i = 0; i < methods.size(); i++) {
      if (methods.get(i) instanceof Protection.Backup backup) {
        ProblemSite method = methodSite.apply(i);
        FieldRules.routable(backup.sid(), method);
        backup.via().forEach(segment -> FieldRules.routable(segment, method));
      }
    }
  }
}
