package dev.segue.verifier.internal.agreement;

import static com.google.common.collect.Iterables.filter;

import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Vrf;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/** Names the features that a network uses. It reads the model, so it sees what the file means. */
final class NetworkTraits {
  private final Network network;
  private final Set<String> traits = new TreeSet<>();

  private NetworkTraits(Network network) {
    this.network = network;
  }

  static Set<String> of(RandomNetwork random) {
    Network network = random.network();
    NetworkTraits found = new NetworkTraits(network);
    found.traits.add(random.file().warnings().isEmpty() ? "no warning" : "warning");
    found.addLinks();
    network.hosts().values().forEach(found::add);
    network.nodes().values().forEach(found::add);
    network.services().values().forEach(found::add);
    network.policies().values().forEach(found::add);
    return found.traits;
  }

  private void addIf(boolean present, String trait) {
    if (present) {
      traits.add(trait);
    }
  }

  private void addLinks() {
    Set<Set<String>> joined = new HashSet<>();
    for (Link link : network.links()) {
      addIf(!joined.add(Set.of(link.a().node(), link.b().node())), "parallel links");
      addIf(link.mtu() < 1500, "narrow link");
      addIf(link.liveness().isEmpty(), "unprobed link");
      addIf(!link.srlgs().isEmpty(), "risk group");
    }
  }

  private void add(Host host) {
    addIf(host.addresses().size() == 2, "dual stack");
    addIf(!host.vrf().equals(Vrf.GLOBAL), "VRF");
    addIf(host.bridged(), "layer 2 circuit");
    addIf(!host.sids().isEmpty(), "SR-aware host");
  }

  private void add(Node node) {
    addIf(node.routes().stream().anyMatch(route -> route.via().sids().isEmpty()), "static route");
    addIf(
        node.labels().stream().anyMatch(label -> label.action() instanceof Label.Binding),
        "binding label");
    for (Sid sid : node.sids()) {
      traits.add(sid.behavior().name());
      addIf(sid.standby(), "standby SID");
    }
    for (Proxy proxy : filter(Lists.transform(node.sids(), Sid::behavior), Proxy.class)) {
      addIf(proxy.isBackup(), Words.spelling(proxy.role()));
      addIf(proxy.protection().contains(new Protection.Bypass()), "bypass");
      filter(proxy.protection(), Protection.Backup.class)
          .forEach(backup -> addIf(!backup.via().isEmpty(), "backup with via"));
    }
  }

  private void add(Service service) {
    addIf(service.instances().size() > 1, "instances");
    traits.add("service probe " + Words.spelling(service.probe()));
  }

  private void add(Policy policy) {
    traits.add(Words.spelling(policy.dataPlane()));
    addIf(policy.reduced(), "reduced");
    addIf(policy.compressed(), "NEXT-CSID");
    addIf(policy.candidatePaths().size() > 1, "backup path");
    addIf(policy.lists().anyMatch(list -> list.weight() > 1), "weighted lists");
    traits.add(policy.dropUponInvalid() ? "drop upon invalid" : "route upon invalid");
    addIf(policy.bfd().isEmpty(), "no BFD");
    policy.bfd().ifPresent(bfd -> add(policy, bfd));
  }

  private void add(Policy policy, Bfd bfd) {
    String form =
        policy.dataPlane() == Policy.DataPlane.MPLS ? "mpls" : Words.spelling(bfd.encapsulation());
    traits.add(
        Words.spelling(bfd.type()) + " " + form + (policy.autoConsistent() ? " consistent" : ""));
    addIf(bfd.reverseIn() == Bfd.ReverseIn.SECOND_SRH, "second SRH");
    if (bfd.type() == Bfd.Type.S_BFD) {
      Node tail = network.node(policy.endpoint().node().orElseThrow());
      traits.add("reflector in " + Words.spelling(tail.reflector().orElseThrow().placement()));
    }
  }
}
