package dev.segue.mapping.rules.internal;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.TargetRules;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Refuses service chains that cannot work. */
final class ProxyChecks {
  private final Network network;
  private final DraftSource source;
  private final TargetRules targets;
  // For each backup SID's name, the names of the SIDs that it protects.
  private final Map<String, Set<String>> primaries = new HashMap<>();

  ProxyChecks(Network network, DraftSource source) {
    this.network = network;
    this.source = source;
    this.targets = TargetRules.of(network);
  }

  void check(List<Sid> sids) {
    // The proxy SIDs of each node and service, which share a return port.
    Map<List<String>, List<Sid>> sharing = new LinkedHashMap<>();
    for (Sid sid : sids) {
      if (sid.behavior() instanceof Proxy proxy) {
        for (int i = 0; i < proxy.protection().size(); i++) {
          if (proxy.protection().get(i) instanceof Protection.Backup backup) {
            ModelSite method = ModelSite.of(source, sid).item(Place.Kind.PROTECTION_METHOD, i);
            checkBackup(sid, proxy, backup, method.field("sid"));
            checkDetour(sid.node(), backup, method);
          }
        }
        sharing
            .computeIfAbsent(List.of(sid.node(), proxy.service()), key -> new ArrayList<>())
            .add(sid);
      }
    }
    sharing.values().forEach(this::checkReturnPort);
    for (Sid sid : Iterables.concat(sharing.values())) {
      Proxy proxy = (Proxy) sid.behavior();
      proxy.cache().ifPresent(cache -> checkStaticCache(sid, cache));
      if (proxy.learns()) {
        checkOnePipe(sid, proxy);
      }
    }
  }

  private void checkBackup(Sid sid, Proxy proxy, Protection.Backup backup, ProblemSite at) {
    ImmutableList<Sid> owners = network.sidsAt(backup.sid());
    if (owners.isEmpty() && source.hasAllSids()) {
      at.error("no node has the SID " + backup.sid() + "; name a backup proxy SID");
    }
    for (Sid target : owners) {
      primaries.computeIfAbsent(target.name(), key -> new TreeSet<>()).add(sid.name());
      refusal(sid, proxy, backup, target).ifPresent(at::error);
      if (backup instanceof Protection.BackupSff
          && target.behavior() instanceof Proxy other
          && !other.service().equals(proxy.service())) {
        at.warn(
            target.name()
                + " serves "
                + other.service()
                + ", not "
                + proxy.service()
                + "; for another service the method is backup-sf");
      }
    }
  }

  private Optional<String> refusal(Sid sid, Proxy proxy, Protection.Backup backup, Sid target) {
    String name = target.name();
    Proxy.Role role =
        backup instanceof Protection.BackupSff ? Proxy.Role.BACKUP_SFF : Proxy.Role.BACKUP_SF;
    String why = null;
    if (name.equals(sid.name())) {
      why = name + " cannot be its own backup; name another SID";
    } else if (proxy.isBackup()) {
      why =
          protects(sid, target)
              ? "this backup points back at its primary "
                  + name
                  + ", which would loop; remove the method"
              : sid.name()
                  + " is a backup, and a backup never redirects again; list "
                  + name
                  + " on the primary";
    } else if (!(target.behavior() instanceof Proxy other) || other.kind() != proxy.kind()) {
      why =
          name
              + " is "
              + target.behavior().name()
              + ", and the backup of an "
              + proxy.name()
              + " must be the same kind of proxy";
    } else if (other.role() != role) {
      why =
          (protects(sid, target)
                  ? name + " points back at its primary " + sid.name() + ", which would loop"
                  : name + " is not a " + Words.spelling(role))
              + "; give it 'role: "
              + Words.spelling(role)
              + "'";
    } else if (!other.inner().equals(proxy.inner())) {
      why = name + " takes another 'inner' type than " + sid.name() + "; make them the same";
    } else if (role == Proxy.Role.BACKUP_SFF && target.node().equals(sid.node())) {
      why = name + " is on this same forwarder; name a SID on another";
    } else if (role == Proxy.Role.BACKUP_SF
        && target.node().equals(sid.node())
        && other.service().equals(proxy.service())) {
      why =
          name
              + " uses the same service on the same forwarder, so both fail together; name another";
    }
    return Optional.ofNullable(why);
  }

  /** Whether {@code primary} lists {@code backup}. */
  private static boolean protects(Sid backup, Sid primary) {
    return primary.behavior() instanceof Proxy proxy
        && proxy.protection().stream()
            .anyMatch(
                each -> each instanceof Protection.Backup b && backup.prefix().contains(b.sid()));
  }

  private void checkDetour(String node, Protection.Backup backup, ModelSite method) {
    List<Ip6Address> via = backup.via();
    ProblemSite atVia = method.field("via");
    if (via.isEmpty() || !targets.canPush(node, via.size() + 1, atVia)) {
      return;
    }
    for (int i = 0; i < via.size(); i++) {
      ProblemSite at = method.item(Place.Kind.VIA_SEGMENT, i);
      if (network.nodeAt(via.get(i)).isPresent()) {
        at.error("a node's address cannot have segments after it; write one of its End SIDs");
      }
      for (Sid sid : network.sidsAt(via.get(i))) {
        Behavior behavior = sid.behavior();
        if (behavior.decapsulates() || behavior instanceof Proxy) {
          at.error(
              sid.name()
                  + " is "
                  + behavior.name()
                  + ", which a detour cannot pass; write an End or End.X SID");
        } else if (i == via.size() - 1 && behavior.flavors().psp()) {
          at.error(
              sid.name()
                  + " has PSP, which on the last 'via' SID removes the SRH that the backup must see; use a SID without PSP");
        } else {
          targets.within(
              sid.node(), via.size() + 1, TargetProfile::maxSrhEntries, "SRH entries", atVia);
        }
      }
    }
  }

  /** A returning packet does not show which SID sent it, so all must treat it alike. */
  private void checkReturnPort(List<Sid> sharing) {
    Sid first = sharing.get(0);
    Proxy model = (Proxy) first.behavior();
    boolean caches = model.kind() != Proxy.Kind.MASQUERADING || model.caching();
    Set<String> chain = new HashSet<>(chainOf(first));
    for (Sid sid : Iterables.skip(sharing, 1)) {
      Proxy proxy = (Proxy) sid.behavior();
      Set<String> own = chainOf(sid);
      // A backup that no primary lists yet belongs to no chain, and so conflicts with none.
      boolean sameChain = own.isEmpty() || chain.isEmpty() || !Collections.disjoint(chain, own);
      chain.addAll(own);
      if (!returnOf(proxy).equals(returnOf(model)) || (caches && !sameChain)) {
        Port port = network.service(model.service()).attachmentsAt(first.node()).get(0).in();
        ModelSite.of(source, sid)
            .field("service")
            .error(
                first.name()
                    + " and "
                    + sid.name()
                    + " would need two caches on return port "
                    + port
                    + (sameChain
                        ? "; give both the same behavior, inner type and cache"
                        : "; give each chain a service of its own, on another port or VLAN"));
      }
    }
  }

  private static List<Object> returnOf(Proxy proxy) {
    return List.of(proxy.kind(), proxy.inner(), proxy.cache(), proxy.nat(), proxy.caching());
  }

  private Set<String> chainOf(Sid sid) {
    return ((Proxy) sid.behavior()).isBackup()
        ? primaries.getOrDefault(sid.name(), Set.of())
        : Set.of(sid.name());
  }

  /** A cache that sends packets back to its own SID, or to a primary of it, makes a loop. */
  private void checkStaticCache(Sid sid, Proxy.StaticCache cache) {
    Set<String> upstream = new HashSet<>(chainOf(sid));
    upstream.add(sid.name());
    List<Ip6Address> segments = cache.segments();
    for (int left = 0; left <= cache.segmentsLeft(); left++) {
      String name =
          network.sidAt(segments.get(segments.size() - 1 - left)).map(Sid::name).orElse("");
      if (upstream.contains(name)) {
        ModelSite.of(source, sid)
            .field("cache")
            .error(
                "this cache sends packets back to "
                    + name
                    + ", so they would loop; "
                    + (left == 0
                        ? "add the segments that follow it"
                        : "write 'segments-left: " + (left - 1) + "'"));
        return;
      }
    }
  }

  /** A cache is learned where packets leave, and read where they return. */
  private void checkOnePipe(Sid sid, Proxy proxy) {
    Target target = network.node(sid.node()).target();
    int pipe = target.profile().portsPerPipe();
    for (Attachment each : network.service(proxy.service()).attachmentsAt(sid.node())) {
      if (target.devicePort(each.out().number()) / pipe
          != target.devicePort(each.in().number()) / pipe) {
        ModelSite.of(source, sid)
            .field("service")
            .error(
                each.out()
                    + " and "
                    + each.in()
                    + " are in different pipes, which cannot share a cache; move one");
      }
    }
  }
}
