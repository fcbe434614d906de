package dev.segue.mapping.file;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads each node's SIDs: first all their addresses, since behaviors refer to other SIDs. */
final class SidReader {
  private record Draft(String name, String node, Mapping map, Optional<IpPrefix> prefix) {}

  private final Scope scope;
  private final List<SidSource> sources = new ArrayList<>();
  private final ListMultimap<String, Sid> byNode = ArrayListMultimap.create();
  private final Map<String, Draft> firstOwners = new HashMap<>();
  private final Claims<IpPrefix> prefixes = new Claims<>();

  SidReader(Scope scope) {
    this.scope = scope;
    List<Draft> drafts = new ArrayList<>();
    scope.nodeBodies.forEach(
        (node, body) ->
            body.get("sids").entries().forEach(entry -> drafts.add(draft(node, entry))));
    for (Draft draft : drafts) {
      Optional<Behavior> behavior =
          scope.soundly(
              () -> new BehaviorReader(scope, draft.node(), draft.map(), draft.prefix()).read());
      boolean standby = draft.map().get("standby").bool().orElse(false);
      if (behavior.isPresent()
          && draft.prefix().isPresent()
          && scope.nodes.get(draft.node()).isPresent()) {
        Sid sid =
            new Sid(draft.name(), draft.node(), draft.prefix().get(), behavior.get(), standby);
        sources.add(new SidSource(sid, draft.map()));
        byNode.put(sid.node(), sid);
      } else {
        scope.missedSids();
      }
    }
    Multimaps.index(sources, source -> source.sid().name())
        .asMap()
        .values()
        .forEach(this::checkAnycast);
  }

  private Draft draft(String node, Value.Entry entry) {
    String name = entry.name();
    Mapping map = entry.value().mapping("a SID", BehaviorReader.keys());
    Value at = map.require("sid");
    Optional<IpPrefix> prefix =
        Fields.ip6Prefix(at).filter(each -> Fields.routable(each.address(), at));
    Draft first = firstOwners.get(name);
    if (first == null) {
      boolean unique = scope.declareUniqueSegment(entry);
      prefix =
          prefix.filter(
              each -> unique && prefixes.claim(each, at, each.address().toString(), "SID " + name));
      prefix.ifPresent(
          each -> scope.segments.define(name, new Segment.Srv6((Ip6Address) each.address())));
    } else if (prefix.isPresent() && first.prefix().isPresent() && !prefix.equals(first.prefix())) {
      at.error(
          name
              + " is "
              + first.map().get("sid").text().orElse("")
              + " on node "
              + first.node()
              + "; write the same here for an anycast SID, or choose another name");
      prefix = Optional.empty();
    }
    Draft draft = new Draft(name, node, map, prefix);
    firstOwners.putIfAbsent(name, draft);
    return draft;
  }

  private void checkAnycast(Collection<SidSource> owners) {
    SidSource first = owners.iterator().next();
    Behavior model = first.sid().behavior();
    for (SidSource other : Iterables.skip(owners, 1)) {
      Behavior behavior = other.sid().behavior();
      String there = first.sid().name() + " on node " + first.sid().node();
      if (!behavior.name().equals(model.name())) {
        other
            .map()
            .get("behavior")
            .error(there + " is " + model.name() + "; an anycast SID has one behavior");
      } else if (behavior.flavors().blockBits() != model.flavors().blockBits()) {
        other
            .map()
            .get("flavors")
            .error(there + " differs in NEXT-CSID; an anycast SID is compressed one way");
      } else if (behavior instanceof Behavior.Binding binding && binding.relay().isPresent()) {
        other
            .map()
            .get("sid")
            .error(
                "a relay SID cannot be anycast, since an error must return to the node that gave the argument; choose another SID");
      }
    }
    if (scope.allSidsKnown() && owners.stream().allMatch(each -> each.sid().standby())) {
      first
          .map()
          .get("standby")
          .error(
              "no node has "
                  + first.sid().name()
                  + " as its active SID; add one, or remove 'standby'");
    }
  }

  List<Sid> of(String node) {
    return byNode.get(node);
  }

  List<SidSource> sources() {
    return sources;
  }

  /** Checks binding SIDs against their policies, once those are read. */
  void checkBindings() {
    for (SidSource source : sources) {
      if (source.sid().behavior() instanceof Behavior.Binding binding) {
        scope.checkBinding(
            source.sid().node(),
            binding.policy(),
            Policy.DataPlane.SRV6,
            source.map().get("policy"));
      }
    }
  }
}
