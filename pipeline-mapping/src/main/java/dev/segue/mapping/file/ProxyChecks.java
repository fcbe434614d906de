package dev.segue.mapping.file;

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
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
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
  private final Scope scope;
  private final Network network;
  // For each backup SID's name, the names of the SIDs that it protects.
  private final Map<String, Set<String>> primaries = new HashMap<>();

  ProxyChecks(Scope scope, Network network) {
    this.scope = scope;
    this.network = network;
  }

  void check(List<SidSource> sources) {
    Map<List<String>, List<SidSource>> sharing = new LinkedHashMap<>();
    for (SidSource source : sources) {
      if (source.sid().behavior() instanceof Proxy proxy) {
        List<Value> items = source.map().get("protection").list();
        for (int i = 0; i < items.size(); i++) {
          if (proxy.protection().get(i) instanceof Protection.Backup backup) {
            Mapping method = ProxyReader.methodKeys(items.get(i));
            checkBackup(source.sid(), proxy, backup, method);
            checkDetour(source.sid().node(), backup, method.get("via"));
          }
        }
        sharing
            .computeIfAbsent(
                List.of(source.sid().node(), proxy.service()), key -> new ArrayList<>())
            .add(source);
      }
    }
    sharing.values().forEach(this::checkReturnPort);
    for (SidSource source : Iterables.concat(sharing.values())) {
      Proxy proxy = (Proxy) source.sid().behavior();
      proxy.cache().ifPresent(cache -> checkStaticCache(source, cache));
      if (proxy.learns()) {
        checkOnePipe(source, proxy);
      }
    }
  }

  private void checkBackup(Sid sid, Proxy proxy, Protection.Backup backup, Mapping method) {
    Value at = method.get("sid");
    ImmutableList<Sid> targets = network.sidsAt(backup.sid());
    if (targets.isEmpty() && scope.allSidsKnown()) {
      at.error("no node has the SID " + backup.sid() + "; name a backup proxy SID");
    }
    for (Sid target : targets) {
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

  private void checkDetour(String node, Protection.Backup backup, Value written) {
    List<Ip6Address> via = backup.via();
    List<Value> items = written.list();
    if (via.isEmpty()
        || !scope.within(
            node,
            via.size() + 1,
            scope.profile(node).maxPushedSegments(),
            "SRH entries",
            written)) {
      return;
    }
    for (int i = 0; i < via.size(); i++) {
      Value at = items.get(i);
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
          int most = scope.profile(sid.node()).maxSrhEntries();
          scope.within(sid.node(), via.size() + 1, most, "SRH entries", written);
        }
      }
    }
  }

  /** What returns from a service says nothing of the SID that sent it, so all must agree. */
  private void checkReturnPort(List<SidSource> sharing) {
    Sid first = sharing.get(0).sid();
    Proxy model = (Proxy) first.behavior();
    boolean caches = model.kind() != Proxy.Kind.MASQUERADING || model.caching();
    Set<String> chain = new HashSet<>(chainOf(first));
    for (SidSource source : Iterables.skip(sharing, 1)) {
      Proxy proxy = (Proxy) source.sid().behavior();
      Set<String> own = chainOf(source.sid());
      // An unused backup may only be waiting for its primary's 'protection'.
      boolean sameChain = own.isEmpty() || chain.isEmpty() || !Collections.disjoint(chain, own);
      chain.addAll(own);
      if (!returnOf(proxy).equals(returnOf(model)) || (caches && !sameChain)) {
        Port port = network.service(model.service()).attachmentsAt(first.node()).get(0).in();
        source
            .map()
            .get("service")
            .error(
                first.name()
                    + " and "
                    + source.sid().name()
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
  private void checkStaticCache(SidSource source, Proxy.StaticCache cache) {
    Set<String> upstream = new HashSet<>(chainOf(source.sid()));
    upstream.add(source.sid().name());
    List<Ip6Address> segments = cache.segments();
    for (int left = 0; left <= cache.segmentsLeft(); left++) {
      String name =
          network.sidAt(segments.get(segments.size() - 1 - left)).map(Sid::name).orElse("");
      if (upstream.contains(name)) {
        source
            .map()
            .get("cache")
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
  private void checkOnePipe(SidSource source, Proxy proxy) {
    Target target = network.node(source.sid().node()).target();
    int pipe = target.profile().portsPerPipe();
    for (Attachment each : network.service(proxy.service()).attachmentsAt(source.sid().node())) {
      if (target.devicePort(each.out().number()) / pipe
          != target.devicePort(each.in().number()) / pipe) {
        source
            .map()
            .get("service")
            .error(
                each.out()
                    + " and "
                    + each.in()
                    + " are in different pipes, which cannot share a cache; move one");
      }
    }
  }
}
