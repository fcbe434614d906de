package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Rules for one End.AS, End.AD or End.AM SID by itself. */
public final class ProxyRules {
  private final TargetRules targets;

  ProxyRules(TargetRules targets) {
    this.targets = targets;
  }

  /** Checks that the node can run the kind of proxy, and that its fields are those of its kind. */
  public void checkKind(
      String node, Proxy.Kind kind, Optional<Payload> inner, boolean hasCache, PartSite sid) {
    if (kind == Proxy.Kind.MASQUERADING) {
      sid.forbid("inner", inner.isPresent(), "End.AM sends the service the whole packet");
    }
    if (inner.equals(Optional.of(Payload.ETHERNET))) {
      targets.needs(node, TargetProfile.Feature.ETHERNET_PAYLOAD, sid.field("inner"));
    }
    if (kind == Proxy.Kind.DYNAMIC) {
      targets.needs(node, TargetProfile.Feature.DYNAMIC_PROXY, sid.field("behavior"));
    }
    if (kind != Proxy.Kind.STATIC) {
      sid.forbid("cache", hasCache, "only End.AS has a cache written in the file");
    }
  }

  /** For the NAT flavor or the caching flavor. */
  public void checkMasqueradingFlavor(
      String node, Proxy.Kind kind, TargetProfile.Feature flavor, ProblemSite at) {
    if (kind != Proxy.Kind.MASQUERADING) {
      at.error("only End.AM has this flavor; remove it");
    }
    targets.needs(node, flavor, at);
  }

  public static void checkAttached(String node, Service service, ProblemSite at) {
    if (service.attachmentsAt(node).isEmpty()) {
      at.error(
          "service "
              + service.name()
              + " has no port on node "
              + node
              + "; add one to its 'ports'");
    }
  }

  /** Reports each method that would never be tried. */
  public static void checkProtection(
      List<Protection> methods, IntFunction<ProblemSite> methodSite) {
    for (int i = 0; i < methods.size(); i++) {
      List<Protection> earlier = methods.subList(0, i);
      if (earlier.contains(new Protection.Bypass())) {
        methodSite
            .apply(i)
            .error("bypass always works, so this would never be tried; list bypass last");
      } else if (earlier.contains(methods.get(i))) {
        methodSite.apply(i).error("this method is already listed; remove it");
      }
    }
  }
}
