package dev.segue.verifier.internal.report;

import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.RunScope;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Puts an incident into words, and suggests a change to the network file that would end it. */
final class Diagnoser {
  private static final String SEE_WARNINGS = "'segue check' may name the line.";

  private final Network network;
  private final Function<Link, String> linkNames;
  private final boolean frozen;
  private final FaultSet faults;
  private final Incident incident;
  private final Harm harm;
  private final ExpectedFlow flow;
  private final Optional<Policy> policy;

  Diagnoser(RunScope scope, FaultSet faults, Incident incident) {
    this.faults = faults;
    this.incident = incident;
    network = scope.network();
    linkNames = scope.linkNames();
    frozen = scope.frozen() && !faults.isHealthy();
    harm = incident.example().harm();
    flow = incident.example().flow();
    policy = harm.policy().map(network::policy);
  }

  Diagnosis diagnose() {
    if (harm.reason().equals(Harm.SHARED_CACHE) && incident.example().rival().isEmpty()) {
      return new Diagnosis(
          "BFD packets overwrite the proxy's one cache for %s, so a packet of %s can return with their segments."
              .formatted(harm.at(), flow),
          "Keep the probes and their replies out of the prefixes that are steered through the service, or use End.AM.");
    } else if (harm.reason().equals(Harm.SHARED_CACHE)) {
      return new Diagnosis(
          "The flows %s and %s share the proxy's one cache for %s, so a packet of one can return with the other's segments."
              .formatted(flow, incident.example().rival().orElseThrow(), harm.at()),
          "Give each chain a service of its own on another port or VLAN, or an exclusive instance, or use End.AM.");
    }
    return switch (harm.outcome()) {
      case MISDELIVERED -> misdelivered();
      case SKIPPED_SERVICE -> skipped();
      case FALSE_UP -> falseUp();
      case LOOPED ->
          new Diagnosis(
              "Packets go round in a loop, through " + harm.at() + ".",
              policy.isPresent()
                  ? "End the policy where the destination is, or narrow the rule that steers the traffic back. 'drop-upon-invalid: true' stops a loop through an invalid policy."
                  : "Look at the routes for "
                      + flow.destination()
                      + " on the nodes of the example.");
      case DROPPED -> dropped();
      case TOO_BIG -> tooBig();
      case UNSTABLE ->
          new Diagnosis(
              "The policy's choice decides whether its own probes are answered, so it never settles.",
              "Keep the probes and their replies out of the steered prefixes, as 'path-consistency: auto' does for replies.");
      case FALSE_DOWN -> falseDown();
    };
  }

  private ListName session() {
    return incident.session().orElseThrow();
  }

  private Diagnosis misdelivered() {
    Host host = network.host(harm.at());
    String meant = flow.target().receivers().isEmpty() ? flow.destination().toString() : flow.to();
    return switch (harm.reason()) {
      case Harm.WRONG_VRF ->
          new Diagnosis(
              "Packets for %s leave to %s, in VRF %s."
                  .formatted(meant, host.name(), host.vrf().name()),
              "End each of the policy's lists, and the rule's 'service-sid', in a SID or label of the right VRF.");
      case Harm.STILL_TUNNELLED ->
          new Diagnosis(
              "Packets leave to %s with their tunnel's headers still on.".formatted(host.name()),
              "A segment leads out of the domain: correct it, or end the list in a decapsulating SID. "
                  + SEE_WARNINGS);
      default ->
          new Diagnosis(
              "Packets for %s leave to %s.".formatted(meant, host.name()),
              "Narrow the steering rule, or end its lists where " + meant + " is.");
    };
  }

  private Diagnosis skipped() {
    String what = "Packets arrive without passing " + harm.at() + ", which has no bypass.";
    if (incident.controllerView().startsWith("no path is valid")) {
      return new Diagnosis(
          what, "Set 'drop-upon-invalid: true', or add a candidate path through another service.");
    } else if (flow.policy().isEmpty()) {
      return new Diagnosis(
          what,
          "Not every route passes the policy's headend, so steer the traffic where it enters, at "
              + flow.node()
              + ".");
    }
    return new Diagnosis(
        what,
        "Put the service on every list, with a proxy whose 'inner' is this traffic's type. If going around it is meant, list 'bypass' in the proxy's 'protection'.");
  }

  private Diagnosis dropped() {
    String at = harm.at();
    return switch (harm.reason()) {
      case Harm.LINK_DOWN -> linkDown();
      case Harm.SERVICE_LOST ->
          new Diagnosis(
              "Packets are still sent to " + at + ", which returns none.",
              frozen
                  ? onlyTheController()
                  : "Nothing tells the controller: give the service a 'probe', or mark it down from a health check.");
      case "service-down" ->
          new Diagnosis(
              at + " drops the packets, since their service is down and no protection works.",
              "Give the proxy a 'protection' method that survives this, or the service another instance, or the policy a candidate path through another service.");
      case "policy-invalid" ->
          new Diagnosis(
              at + " drops the packets, since the policy has no list that they may take.",
              faults.isHealthy() ? "Make one of its lists valid. " + SEE_WARNINGS : anotherPath());
      case "no-route" ->
          new Diagnosis(
              at + " has no route for the packets.",
              faults.isHealthy() || policy.isEmpty()
                  ? "Check the segments, the rule's 'service-sid', and the routes of the VRF that they lead to. "
                      + SEE_WARNINGS
                  : anotherPath());
      case Harm.STILL_TUNNELLED ->
          new Diagnosis(
              at + " gets the packets with their tunnel's headers still on.",
              "End the list in a decapsulating SID, or give the rule a 'service-sid'.");
      case Harm.HOP_LIMIT ->
          new Diagnosis(
              "The way is longer than the 64 hops that hosts and tunnels start with, and ends at "
                  + at
                  + ".",
              "Change the metrics or the segments so that it has fewer hops, or carry part of it in a policy, whose tunnel counts as one.");
      case Harm.CONSUMED ->
          new Diagnosis(
              "The packets end at " + at + ", which does not send them on.",
              "End the list in a decapsulating SID, or give the rule a 'service-sid'.");
      default ->
          new Diagnosis(
              at + " drops the packets as " + harm.reason() + ".",
              "docs/pipeline.md explains that reason, and 'segue simulate --tables' shows the entries that the packet matches. "
                  + SEE_WARNINGS);
    };
  }

  private Diagnosis linkDown() {
    Optional<Link> link =
        network.links().stream().filter(each -> linkNames.apply(each).equals(harm.at())).findAny();
    String what =
        "Packets are still sent "
            + (link.isPresent() ? "over " : "to ")
            + harm.at()
            + ", which loses them.";
    if (frozen) {
      return new Diagnosis(what, onlyTheController());
    } else if (link.isPresent() && link.get().liveness().isEmpty()) {
      return new Diagnosis(
          what,
          "The link has 'liveness: off', so routes keep it. Turn that on"
              + (policy.filter(each -> each.bfd().isEmpty()).isPresent()
                  ? ", or give the policy 'bfd' and a candidate path that avoids " + faults + "."
                  : "."));
    } else if (link.isEmpty()) {
      return new Diagnosis(
          what,
          "No probe watches a host"
              + (policy.isPresent()
                  ? ", unless it is on a list with 'bfd'. " + anotherPath()
                  : ", so its routes stay."));
    }
    return new Diagnosis(what, anotherPath());
  }

  private Diagnosis tooBig() {
    Optional<Interface> narrow = incident.example().narrowPort().flatMap(network::interfaceAt);
    String where = narrow.map(this::nameBeyond).orElse("what is beyond " + harm.at());
    int size = incident.example().size();
    String what =
        "Packets of %d bytes, with any headers added, are too big for %s%s, and %s is told no size that fits."
                .formatted(
                    size,
                    where,
                    narrow.map(port -> " (MTU " + port.mtu() + ")").orElse(""),
                    flow.from())
            + (harm.reason().equals(Harm.STRAY_ERROR)
                ? " The error, which quotes the packet, leaves to another host."
                : "");
    String widen = "Raise the 'mtu' of " + where;
    if (flow.payload() == Payload.ETHERNET) {
      return new Diagnosis(
          what,
          widen
              + ", or lower that of "
              + flow.from()
              + ". A layer 2 circuit carries no ICMP errors.");
    } else if (flow.ip() == 6 && size <= Ip6Packet.MINIMUM_MTU) {
      return new Diagnosis(
          what, widen + " to 1280 plus the headers, since an IPv6 sender goes no lower.");
    } else if (isBehindPlainBinding()) {
      return new Diagnosis(
          what,
          widen
              + ", or make the binding SID an End.B6.Encaps.Relay, so that errors do not stop there.");
    }
    return new Diagnosis(what, widen + ", or give errors a way back to " + flow.from() + ".");
  }

  private String nameBeyond(Interface port) {
    return Cases.match(
        port.peer(),
        far -> "link " + linkNames.apply(far.link()),
        host -> "host " + host.host().name(),
        service -> "the service at " + port.port());
  }

  private boolean isBehindPlainBinding() {
    return !flow.policy().equals(policy)
        && policy.stream()
            .flatMap(bound -> network.node(bound.headend()).sids().stream())
            .flatMap(sid -> Behaviors.binding(sid.behavior()).stream())
            .anyMatch(
                binding ->
                    binding.relay().isEmpty()
                        && harm.policy().equals(Optional.of(binding.policy())));
  }

  private Diagnosis falseUp() {
    String what =
        "Session %s is Up, but its list's traffic is lost at %s (%s)."
            .formatted(session(), harm.at(), harm.reason());
    if (harm.reason().equals(Harm.HOP_LIMIT)) {
      return new Diagnosis(
          what,
          "Probes have a higher hop limit than the traffic. Shorten the list's way, with waypoints nearer to its ends.");
    } else if (new Connectivity(network, faults).cutsOff(flow)) {
      return new Diagnosis(
          what,
          "No path is left for the traffic, so the probes are answered short of where it goes. End the list at the policy's endpoint.");
    }
    return new Diagnosis(
        what,
        "A probe takes one of several equal-cost paths, and enters no service. Pin the list with End.X SIDs, or probe every link with 'liveness'.");
  }

  private Diagnosis falseDown() {
    String what = "Session %s is Down, though its list delivers the traffic.".formatted(session());
    if (followsAnotherCache()) {
      return new Diagnosis(
          what,
          "After a static proxy the traffic follows its 'cache', and the probes follow the list. Give both the same segments.");
    } else if (faults.isHealthy()) {
      return new Diagnosis(
          what,
          "Its probes or their replies do not get through: check the reflector and the reverse list. "
              + SEE_WARNINGS);
    }
    return new Diagnosis(
        what,
        policy.orElseThrow().autoConsistent()
            ? "The probes or their replies need what has failed, and the traffic does not. Let the list end at the policy's endpoint, and pin it with End.X SIDs."
            : "The replies come back another way than the probes go. Set 'path-consistency: auto', or write reverse lists that retrace the path.");
  }

  /** Whether a static proxy's cache leaves out a segment of the session's list. */
  private boolean followsAnotherCache() {
    List<Segment> segments = session().in(network).segments();
    return !Itinerary.of(network, segments, flow.payload()).containsAll(segments);
  }

  private String anotherPath() {
    return "Give the policy a candidate path that avoids " + faults + ".";
  }

  private static String onlyTheController() {
    return "Only the controller moves this traffic. Run a standby controller, and shorten 'liveness' and 'bfd' to shorten the loss.";
  }
}
