package dev.segue.mapping.file;

import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.BfdRules;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.util.Optional;

/** Reads a policy's {@code bfd}. */
final class BfdReader {
  private final ReaderContext context;
  private final BfdRules rules;
  private final Value whole;
  private final Mapping map;
  private final Bfd written;
  private final Optional<Ip6Address> tail;
  private final boolean auto;

  BfdReader(ReaderContext context, BfdRules rules, Place policy, Value whole) {
    this.context = context;
    this.rules = rules;
    this.whole = whole;
    map =
        whole.mappingOr(
            "type",
            "'bfd'",
            "type",
            "encapsulation",
            "reverse-in",
            "interval",
            "multiplier",
            "tail",
            "remote-discriminator",
            "min-hop-limit",
            "path-consistency");
    written =
        new Bfd(
            map.get("type").keyword(Bfd.Type.class).orElse(Bfd.Type.S_BFD),
            map.get("encapsulation")
                .keyword(Bfd.Encapsulation.class)
                .orElse(Bfd.Encapsulation.TRANSPORT),
            map.get("reverse-in").keyword(Bfd.ReverseIn.class).orElse(Bfd.ReverseIn.SAME_SRH),
            CommonValues.interval(map.get("interval")).orElse(Liveness.DEFAULT.interval()),
            CommonValues.multiplier(map.get("multiplier")).orElse(Liveness.DEFAULT.multiplier()),
            CommonValues.number(map.get("remote-discriminator"), Bounds.BFD_DISCRIMINATOR)
                .orElse(0L),
            CommonValues.integer(map.get("min-hop-limit"), Bounds.HOP_LIMIT).orElse(1));
    tail = context.address(map.get("tail"));
    auto = PolicyReader.isAuto(map.get("path-consistency"));
    if (map.has("remote-discriminator")) {
      context.source.add(policy.child(Place.Kind.FIELD, "bfd"), map);
    }
  }

  boolean isAuto() {
    return auto;
  }

  Policy.Endpoint endpoint(String headend, Ip6Address address, PathReader paths) {
    return rules.endpoint(headend, address, tail, paths.lists());
  }

  Optional<Bfd> finish(Policy.Endpoint endpoint, Policy.DataPlane plane) {
    if (!whole.isPresent()) {
      return Optional.empty();
    }
    BfdRules.checkReverseIn(written, plane, context.site(map));
    // A key that could not be read, or a SID or node that was left out, already has its error.
    if (!map.has("tail") && context.source.hasAllSids()) {
      BfdRules.checkHasTail(written, endpoint, plane, context.site(whole));
    }
    if (endpoint.node().isPresent()
        || (!map.has("remote-discriminator") && context.nodes.isComplete())) {
      rules.checkHasReflector(written, endpoint, context.site(whole));
    }
    return Optional.of(rules.withRemoteDiscriminator(written, endpoint));
  }
}
