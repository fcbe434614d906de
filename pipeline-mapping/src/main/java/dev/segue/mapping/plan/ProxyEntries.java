package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MultimapBuilder;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyReturnTable;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.FallbackChain;
import dev.segue.mapping.internal.ProxyOption;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.routing.Reachability;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import p4.v1.P4RuntimeOuterClass.Entity;

/** A forwarder's proxies, with every protection method installed ahead of time. */
final class ProxyEntries {
  /** Ids below this are port numbers, which untagged attachments use. */
  private static final int FIRST_TAGGED = 512;

  private static final int LAST_TAGGED = (1 << ProxyReturnTable.ATTACHMENT_BITS) - 1;

  private sealed interface PathKey {}

  private record Cache(String service) implements PathKey {
    @Override
    public String toString() {
      return "static cache of " + service;
    }
  }

  private record Detour(ImmutableList<Ip6Address> path) implements PathKey {
    @Override
    public String toString() {
      return "detour " + path;
    }
  }

  private record Tagged(int port, int vlan) {
    @Override
    public String toString() {
      return port + "." + vlan;
    }
  }

  private final List<FallbackChain> chains = new ArrayList<>();
  private final List<Attachment> attachments = new ArrayList<>();
  private final ListMultimap<String, Proxy> byService =
      MultimapBuilder.treeKeys().arrayListValues().build();
  private final Map<String, ServiceStateEntry> words = new TreeMap<>();
  private final Map<PathKey, SegmentListTable.Action> lists = new LinkedHashMap<>();
  private final CacheOwners owners;
  private final Ids<Tagged> tagged;
  final Ids<String> ids;
  final Ids<String> services;
  final Ids<PathKey> paths;

  ProxyEntries(SharedPlan shared, Node node) {
    owners = CacheOwners.of(shared.network);
    SegmentListEntries segmentLists = new SegmentListEntries(shared, node);
    Map<String, Set<ProxyOption>> options = new TreeMap<>();
    for (Service service : shared.network.services().values()) {
      for (Attachment attachment : service.attachmentsAt(node.name())) {
        attachments.add(attachment);
        optionsOf(options, service.name()).add(new ProxyOption.Instance(attachment));
      }
    }
    for (Sid sid : node.sids()) {
      if (sid.behavior() instanceof Proxy proxy) {
        byService.put(proxy.service(), proxy);
        FallbackChain.allOf(shared.network, sid).forEach(chain -> chains.add(owners.narrow(chain)));
        proxy
            .cache()
            .ifPresent(cache -> lists.putIfAbsent(new Cache(proxy.service()), push(cache)));
      }
    }
    for (FallbackChain chain : chains) {
      Set<ProxyOption> ofService = optionsOf(options, FallbackChain.proxyOf(chain.sid()).service());
      for (FallbackChain.Handover backup : chain.backups()) {
        ofService.add(backup.option());
        if (!backup.redirects()) {
          // Best effort needs no SRH, which is what the reduced form of one segment is.
          lists.put(
              new Detour(backup.path()),
              segmentLists.segments(backup.path(), backup.path().size() == 1));
        }
      }
    }
    ids = new Ids<>(Lists.transform(chains, chain -> chain.sid().name()), 1, 0xffff, "proxy SIDs");
    services = new Ids<>(options.keySet(), 1, 0xffff, "services");
    paths = PathKind.PROXY.number(lists.keySet());
    tagged =
        new Ids<>(
            attachments.stream()
                .filter(each -> each.vlan() != 0)
                .map(each -> new Tagged(each.in().number(), each.vlan()))
                .toList(),
            FIRST_TAGGED,
            LAST_TAGGED,
            "service instances on VLANs");
    boolean keepsMarks =
        TargetProfile.of(node.target().pipeline()).has(TargetProfile.Feature.ENTRY_METADATA);
    options.forEach(
        (name, all) ->
            words.put(name, new ServiceStateEntry(name, services.of(name), all, keepsMarks)));
  }

  private static Set<ProxyOption> optionsOf(Map<String, Set<ProxyOption>> options, String service) {
    return options.computeIfAbsent(service, unused -> new LinkedHashSet<>());
  }

  private static Actions.PushSegments push(Proxy.StaticCache cache) {
    return SegmentListEntries.header(
        cache.source(), cache.destination(), cache.segmentsLeft(), cache.segments(), 0);
  }

  /** It indexes the dynamic cache, which must stay with the place where packets return. */
  int idOf(Attachment attachment) {
    int port = attachment.in().number();
    return attachment.vlan() == 0 ? port : tagged.of(new Tagged(port, attachment.vlan()));
  }

  boolean carriesFrames(String service) {
    return byService.get(service).stream()
        .anyMatch(proxy -> proxy.inner().equals(Optional.of(Payload.ETHERNET)));
  }

  Collection<ServiceStateEntry> words() {
    return words.values();
  }

  Optional<ServiceStateEntry> word(int service) {
    return services.keyOf(service).map(words::get);
  }

  MySidTable.Action action(Sid sid) {
    Proxy proxy = FallbackChain.proxyOf(sid);
    int id = ids.of(sid.name());
    int service = services.of(proxy.service());
    boolean backup = proxy.isBackup();
    return switch (proxy.kind()) {
      case STATIC ->
          new Actions.EndAs(
              id, service, inner(proxy), backup, proxy.role() == Proxy.Role.BACKUP_SF);
      case DYNAMIC -> new Actions.EndAd(id, service, inner(proxy), backup);
      case MASQUERADING -> new Actions.EndAm(id, service, proxy.caching(), backup);
    };
  }

  private static int inner(Proxy proxy) {
    return proxy.inner().orElseThrow().protocol();
  }

  void addAll(LiveState state, Reachability reachability, List<Entity> out) {
    lists.forEach((key, push) -> out.add(SegmentListEntries.entry(paths.of(key), 0, false, push)));
    for (Attachment attachment : attachments) {
      List<Proxy> users = byService.get(attachment.service());
      if (!users.isEmpty()) {
        out.add(
            entity(
                ProxyReturnTable.entry(
                    new ProxyReturnTable.Key(idOf(attachment)), onReturn(attachment, users))));
      }
    }
    words().forEach(word -> out.add(word.entry(state, reachability)));
    addChoices(state, out);
  }

  /** SIDs that share a service's return port are of one kind and have one cache. */
  private ProxyReturnTable.Action onReturn(Attachment attachment, List<Proxy> users) {
    Proxy proxy = users.get(0);
    return switch (proxy.kind()) {
      case STATIC -> new Actions.ReturnStatic(inner(proxy), paths.of(new Cache(proxy.service())));
      case DYNAMIC -> new Actions.ReturnDynamic(inner(proxy));
      case MASQUERADING ->
          new Actions.ReturnMasqueraded(
              users.stream().anyMatch(Proxy::nat),
              users.stream().anyMatch(Proxy::caching) && !owners.uncached().contains(attachment));
    };
  }

  /** These depend on the live state only for the services' learned addresses. */
  void addChoices(LiveState state, List<Entity> out) {
    for (FallbackChain chain : chains) {
      ServiceStateEntry word =
          requireNonNull(words.get(FallbackChain.proxyOf(chain.sid()).service()));
      int id = ids.of(chain.sid().name());
      out.addAll(
          new ProxyChoiceEntries(chain, id, word, each -> serve(each, state), this::handOver)
              .build(bypass(chain.proxy())));
    }
  }

  private ProxyChoiceTable.Action bypass(Proxy proxy) {
    return proxy.cache().isPresent()
        ? new Actions.BypassToCache(paths.of(new Cache(proxy.service())))
        : new Actions.Bypass();
  }

  private Actions.Serve serve(Attachment attachment, LiveState state) {
    return new Actions.Serve(
        idOf(attachment),
        attachment.out().number(),
        attachment.vlan(),
        PortEntries.macOf(attachment, attachment.out(), state));
  }

  private ProxyChoiceTable.Action handOver(FallbackChain.Handover backup) {
    return backup.redirects()
        ? new Actions.Redirect(backup.sid())
        : new Actions.Detour(paths.of(new Detour(backup.path())), backup.strips());
  }
}
