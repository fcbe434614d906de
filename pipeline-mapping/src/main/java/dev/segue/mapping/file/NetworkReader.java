package dev.segue.mapping.file;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.NetworkDraft;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Position;
import dev.segue.mapping.yaml.Value;
import dev.segue.mapping.yaml.YamlDocument;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads the sections in the order in which they depend on each other. A part with an error is left
 * out and the rest goes on, so that one run finds every error and none of their consequences.
 */
final class NetworkReader {
  /** All that is kept of the reading. The rest can be freed before a large network is validated. */
  record Result(
      NetworkDraft draft,
      FileSource source,
      ImmutableMap<Place, Position> positions,
      ImmutableSet<Port> firstEnds) {}

  private NetworkReader() {}

  static Result read(YamlDocument document) throws InvalidFileException {
    ReaderContext context = new ReaderContext(document);
    Mapping file =
        document
            .root()
            .mapping(
                "a network file",
                "version",
                "nodes",
                "links",
                "hosts",
                "services",
                "policies",
                "vrfs",
                "liveness",
                "path-segment-flag",
                "templates");
    checkVersion(file.require("version"));
    NetworkDraft draft = new NetworkDraft();
    Value flag = file.get("path-segment-flag");
    CommonValues.integer(flag, Bounds.PATH_SEGMENT_FLAG)
        .filter(bit -> FieldRules.pathSegmentFlag(bit, context.site(flag)))
        .ifPresent(draft::setPathSegmentFlag);
    Optional<Liveness> liveness =
        CommonValues.liveness(file.get("liveness"), Optional.of(Liveness.DEFAULT));
    readVrfs(context, file.get("vrfs"));
    Map<String, Mapping> policyEntries = PolicyReader.declare(context, file.get("policies"));
    NodeReader nodes = new NodeReader(context, file.require("nodes"));
    List<Link> links = LinkReader.read(context, file.get("links"), liveness);
    HostReader hosts = new HostReader(context, file.get("hosts"));
    new ServiceReader(context, liveness).read(file.get("services"));
    SidReader sids = new SidReader(context);
    LabelReader labels = new LabelReader(context);
    context.source.endTopology();

    // The policies need the topology, and decide in turn which hosts are bridged.
    Network topology =
        new Network(
            nodes.finish(sids, labels),
            links,
            context.hosts.values(),
            context.services.values(),
            context.vrfs.values(),
            List.of(),
            nodes.macs(),
            draft.pathSegmentFlag());
    new PolicyReader(context, topology).read(policyEntries, draft);
    hosts.finish();
    sids.checkBindings();
    labels.checkBindings();

    context.vrfs.values().forEach(draft::add);
    nodes.finish(sids, labels).forEach(draft::add);
    nodes.macs().forEach(draft::setMac);
    links.forEach(draft::add);
    context.hosts.values().forEach(draft::add);
    context.services.values().forEach(draft::add);
    return new Result(
        draft,
        context.source,
        context.source.positionsOfNamedParts(),
        links.stream().map(Link::a).collect(toImmutableSet()));
  }

  private static void checkVersion(Value value) throws InvalidFileException {
    if (value.integer(1, Integer.MAX_VALUE).orElse(1) > NetworkFile.VERSION) {
      // Any other error might be something that the newer format allows.
      String message =
          "this Segue reads files up to version " + NetworkFile.VERSION + "; upgrade it";
      throw new InvalidFileException(List.of(value.position().error(message)));
    }
  }

  private static void readVrfs(ReaderContext context, Value section) {
    for (Value.Entry entry : section.entries()) {
      context.vrfs.declare(entry);
      context.rules.names.claimVrf(entry.name(), context.site(entry.key()));
      Value id = entry.value().mapping("a VRF", "id").require("id");
      CommonValues.integer(id, Bounds.VRF_ID)
          .map(number -> new Vrf(entry.name(), number))
          .filter(vrf -> context.rules.vrfs.claimId(vrf, context.site(id)))
          .ifPresent(vrf -> context.vrfs.define(vrf.name(), vrf));
    }
  }
}
