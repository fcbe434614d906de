package dev.segue.mapping.file;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.PolicyRules;
import dev.segue.mapping.rules.internal.parts.SidRules;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads each node's SIDs: first all their addresses, since behaviors refer to other SIDs. */
final class SidReader {
  /** A SID whose behavior has not been read yet. Its prefix is empty if that had an error. */
  private record Declared(String name, String node, Mapping map, Optional<IpPrefix> prefix) {}

  private final ReaderContext context;
  private final Map<Sid, PartSite> sites = new LinkedHashMap<>();
  private final ListMultimap<String, Sid> byNode = ArrayListMultimap.create();

  SidReader(ReaderContext context) {
    this.context = context;
    List<Declared> declared = new ArrayList<>();
    context.nodeBodies.forEach(
        (node, body) ->
            body.get("sids").entries().forEach(entry -> declared.add(declare(node, entry))));
    declared.forEach(this::read);
    SidRules.checkAnycast(sites, context.source.hasAllSids());
  }

  private Declared declare(String node, Value.Entry entry) {
    String name = entry.name();
    Mapping map = entry.value().mapping("a SID", BehaviorReader.keys());
    Value value = map.require("sid");
    ProblemSite at = context.site(value);
    Optional<IpPrefix> written =
        CommonValues.prefix(value).filter(each -> FieldRules.sid(each, at));
    String text = written.flatMap(each -> value.text()).orElse("");
    boolean firstOwner = !context.rules.sids.isDeclared(name);
    Optional<IpPrefix> prefix =
        context.rules.sids.declare(
            new SidRules.Declaration(name, node, written, text), context.site(entry.key()), at);
    context.segments.declare(entry);
    if (firstOwner && prefix.isPresent()) {
      context.segments.define(name, new Segment.Srv6((Ip6Address) prefix.get().address()));
    }
    return new Declared(name, node, map, prefix);
  }

  private void read(Declared declared) {
    String node = declared.node();
    Mapping map = declared.map();
    Place place = Place.of(Place.Kind.NODE, node).child(Place.Kind.SID, declared.name());
    Optional<Behavior> behavior =
        context.unlessErrors(
            () -> new BehaviorReader(context, node, place, map, declared.prefix()).read());
    boolean standby = map.get("standby").bool().orElse(false);
    if (behavior.isEmpty() || declared.prefix().isEmpty() || context.nodes.get(node).isEmpty()) {
      context.source.markSidMissing();
      return;
    }
    Sid sid = new Sid(declared.name(), node, declared.prefix().get(), behavior.get(), standby);
    context.source.add(place, map);
    sites.put(sid, context.site(map));
    byNode.put(node, sid);
  }

  List<Sid> of(String node) {
    return byNode.get(node);
  }

  /** Checks binding SIDs against their policies, once those are read. */
  void checkBindings() {
    sites.forEach((sid, at) -> PolicyRules.checkBinding(sid, context.policies::get, at));
  }
}
