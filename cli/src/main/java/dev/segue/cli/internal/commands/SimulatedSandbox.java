package dev.segue.cli.internal.commands;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Collections2;
import dev.segue.controller.status.Sandbox;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.Trace.Lookup;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Fault;
import dev.segue.simulator.testbed.IcmpError;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Message;
import dev.segue.simulator.testbed.Notation;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.SimulatedHost;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.internal.ObservationCases;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lets the status page inject faults into a simulation, and trace a packet through it. */
public record SimulatedSandbox(Simulation simulation) implements Sandbox {
  @Override
  public Set<String> faults() {
    Set<String> names =
        new HashSet<>(Collections2.transform(simulation.testbed().faults(), Fault::name));
    // The map draws no risk group, so it marks the links of one that has failed.
    for (Link link : simulation.testbed().network().links()) {
      if (!Collections.disjoint(link.srlgs(), names)) {
        names.add(link.name());
      }
    }
    return names;
  }

  @Override
  public void setFailed(String name, boolean failed) {
    boolean unused = failed ? simulation.testbed().fail(name) : simulation.testbed().restore(name);
  }

  @Override
  public Trace trace(String host, String address, int size) throws InterruptedException {
    checkArgument(
        size >= Message.SMALLEST && size <= Message.LARGEST,
        "a packet has from %s to %s bytes",
        Message.SMALLEST,
        Message.LARGEST);
    SimulatedHost sender = simulation.testbed().host(host);
    IpAddress destination = IpAddress.parse(address);
    int mtu = sender.pathMtu(destination);
    Journey journey = simulation.follow(() -> sender.send(Message.to(destination).withSize(size)));
    String note = size > mtu ? "Sent as " + mtu + " bytes, the path MTU. " : "";
    return new Trace(journey.receiver().isPresent(), note + outcome(journey), hops(journey));
  }

  private static String outcome(Journey journey) {
    String end =
        journey
            .receiver()
            .map(host -> "Delivered to " + host)
            .or(() -> journey.drop().map(drop -> "Dropped at " + drop.at() + ": " + drop.reason()))
            .orElse("No host received it");
    return end + journey.error().map(SimulatedSandbox::describeError).orElse("");
  }

  private static String describeError(IcmpError error) {
    String mtu = error.mtu() == 0 ? "" : ", MTU " + error.mtu();
    return ". The sender got " + Words.spelling(error.kind()) + mtu;
  }

  private List<Hop> hops(Journey journey) {
    Describer describer = new Notation(simulation.testbed().network()).describer();
    List<Hop> hops = new ArrayList<>();
    for (Observation observation : journey.observations()) {
      ObservationCases.dispatch(
          observation,
          crossed -> hops.add(hop(describer, crossed.from(), crossed.to(), crossed.frame(), false)),
          lost -> hops.add(hop(describer, lost.from(), lost.to(), lost.frame(), true)),
          dropped -> {},
          received -> {},
          learnedMtu -> {},
          traced -> addLookupsToLast(hops, traced),
          changed -> {});
    }
    return hops;
  }

  private static void addLookupsToLast(List<Hop> hops, Observation.Traced traced) {
    if (hops.isEmpty()) {
      return;
    }
    for (var step : traced.trace().steps()) {
      if (step instanceof Lookup lookup) {
        hops.get(hops.size() - 1).lookups().add(lookup.table() + ": " + lookup.text());
      }
    }
  }

  private Hop hop(Describer describer, End from, End to, Bytes frame, boolean lost) {
    End node = from.isNode() ? from : to;
    Port port = new Port(node.name(), node.port());
    String link =
        simulation.testbed().network().linkAt(port).map(Link::name).orElseGet(port::toString);
    return new Hop(link, from.name(), to.name(), lost, describer.frame(frame), new ArrayList<>());
  }
}
