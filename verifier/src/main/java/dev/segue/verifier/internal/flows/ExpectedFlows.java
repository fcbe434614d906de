package dev.segue.verifier.internal.flows;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.simulator.testbed.SimulatedHost;
import dev.segue.verifier.internal.faults.TooLargeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Works out from the file alone what traffic should arrive, and where. */
public final class ExpectedFlows {
  public static final int MAX_FLOWS = 1_000_000;

  /** For a sender or a circuit's far end that has no address: RFC 5737's, and RFC 3849's. */
  private static final IpAddress SOURCE_4 = IpAddress.parse("192.0.2.101");

  private static final IpAddress SOURCE_6 = IpAddress.parse("2001:db8:ffff:fffe::101");
  private static final IpAddress FAR_END = IpAddress.parse("192.0.2.102");

  private record Rule(Policy policy, Steering.ByPrefix match) {}

  /** One VRF on one node. */
  private record Site(String node, Vrf vrf) {}

  private final Network network;
  private final Prefixes prefixes;
  private final SampleAddresses samples;
  private final Map<Vrf, VrfAddresses> vrfs = new LinkedHashMap<>();

  /**
   * Each site's rules. Its own subnets and static routes are empty, and win where they are longer.
   */
  private final Map<Site, PrefixMap<Optional<Rule>>> steering = new HashMap<>();

  private final List<ExpectedFlow> flows = new ArrayList<>();
  private final List<String> gaps = new ArrayList<>();

  /**
   * @throws TooLargeException past {@link #MAX_FLOWS}
   */
  public ExpectedFlows(Network network) {
    this.network = network;
    prefixes = new Prefixes(network);
    samples = new SampleAddresses(network, prefixes);
    for (Vrf vrf : Iterables.concat(List.of(Vrf.GLOBAL), network.vrfs().values())) {
      vrfs.put(vrf, new VrfAddresses(network, prefixes, vrf, samples));
    }
    for (String node : network.nodes().keySet()) {
      for (Prefixes.Attached route : prefixes.attachedTo(node)) {
        tableOf(node, route.host().vrf()).put(route.prefix(), Optional.empty());
      }
    }
    List<Rule> rules = new ArrayList<>();
    for (Policy policy : network.policies().values()) {
      for (Steering each : policy.steering()) {
        Cases.<Boolean>match(
            each,
            byPrefix -> rules.add(new Rule(policy, byPrefix)),
            byPort -> addCircuit(policy, byPort));
      }
    }
    rules.forEach(
        rule ->
            tableOf(rule.policy.headend(), rule.match.vrf())
                .put(rule.match.prefix(), Optional.of(rule)));
    vrfs.forEach(this::addPairs);
    rules.forEach(this::addRule);
  }

  /** Those for one address come together, which keeps their entries in the processor's cache. */
  public List<ExpectedFlow> flows() {
    return flows;
  }

  /** What no flow covers, in words for the operator. */
  public List<String> gaps() {
    return gaps;
  }

  private PrefixMap<Optional<Rule>> tableOf(String node, Vrf vrf) {
    return steering.computeIfAbsent(new Site(node, vrf), site -> new PrefixMap<>());
  }

  private Optional<Rule> ruleFor(String node, Vrf vrf, IpAddress address) {
    return tableOf(node, vrf).covering(address.hostPrefix()).flatMap(rule -> rule);
  }

  private VrfAddresses addressesOf(Vrf vrf) {
    return requireNonNull(vrfs.get(vrf));
  }

  /** The global table is routed everywhere. A VRF's sites reach each other only through rules. */
  private void addPairs(Vrf vrf, VrfAddresses addresses) {
    List<String> unsteered = new ArrayList<>();
    int count = 0;
    for (FlowTarget target : addresses.targets()) {
      for (Host sender : addresses.hosts()) {
        String node = sender.port().node();
        if (sourceOf(sender, target.address()).isEmpty() || target.isFor(sender.name())) {
          continue;
        }
        Optional<Rule> rule = ruleFor(node, vrf, target.address());
        if (vrf.isGlobal() || rule.isPresent() || target.isAt(node)) {
          add(sender, target, rule.map(Rule::policy));
        } else if (count++ == 0) {
          unsteered.add(sender.name() + " to " + target.name() + " (" + target.address() + ")");
        }
      }
    }
    if (count > 0) {
      gaps.add(
          "In VRF %s, no rule steers %s%s, so that is taken to be meant"
              .formatted(
                  vrf.name(),
                  unsteered.get(0),
                  count == 1 ? "" : " or " + (count - 1) + " more like it"));
    }
  }

  /** Adds what a rule carries besides the pairs of its VRF. */
  private void addRule(Rule rule) {
    String headend = rule.policy.headend();
    Vrf vrf = rule.match.vrf();
    VrfAddresses own = addressesOf(vrf);
    Predicate<IpAddress> steered =
        address ->
            rule.match.prefix().contains(address)
                && ruleFor(headend, vrf, address).filter(rule::equals).isPresent();
    List<FlowTarget> paired =
        own.targets().stream().filter(each -> steered.test(each.address())).toList();
    Set<Vrf> ends = RuleEnds.vrfs(network, rule.policy, rule.match);
    List<FlowTarget> others = new ArrayList<>();
    for (Vrf end : Sets.difference(ends, Set.of(vrf))) {
      addressesOf(end).targets().stream()
          .filter(each -> steered.test(each.address()) && !own.claims(each.address()))
          .forEach(others::add);
    }
    if (paired.isEmpty() && others.isEmpty()) {
      samples
          .in(rule.match.prefix(), steered)
          .ifPresentOrElse(
              address -> others.add(unlistedTarget(rule, ends, address)),
              () ->
                  gaps.add(
                      "Policy %s steers %s, in which no address was found for a host to send to"
                          .formatted(
                              rule.policy.name(),
                              new Inflow(rule.policy.name(), Optional.of(rule.match)).describe())));
    }
    List<Host> senders =
        network.hostsOf(headend).stream()
            .filter(host -> !host.bridged() && host.vrf().equals(vrf))
            .filter(host -> sourceOf(host, rule.match.prefix().address()).isPresent())
            .toList();
    if (senders.isEmpty()) {
      Iterables.concat(paired, others).forEach(target -> addFromNode(rule, target));
    }
    for (FlowTarget target : others) {
      senders.stream()
          .filter(sender -> !target.isFor(sender.name()))
          .forEach(sender -> add(sender, target, Optional.of(rule.policy)));
    }
  }

  /** An address that no host has goes where the policy's end routes or cross-connects it. */
  private FlowTarget unlistedTarget(Rule rule, Set<Vrf> ends, IpAddress address) {
    Set<Host> receivers =
        new LinkedHashSet<>(RuleEnds.crossConnects(network, rule.policy, rule.match));
    VrfAddresses own = addressesOf(rule.match.vrf());
    if (own.claims(address)) {
      return FlowTarget.of(address, own.hostsFor(address));
    } else if (receivers.isEmpty()) {
      ends.forEach(end -> receivers.addAll(addressesOf(end).hostsFor(address)));
    }
    return new FlowTarget(
        address, ImmutableList.copyOf(receivers), RuleEnds.exits(prefixes, rule.policy));
  }

  private boolean addCircuit(Policy policy, Steering.ByPort rule) {
    Host sender = RuleEnds.hostAt(network, new Port(policy.headend(), rule.port())).orElseThrow();
    ImmutableList<Host> ends = ImmutableList.copyOf(RuleEnds.crossConnects(network, policy, rule));
    List<IpAddress> addresses =
        ends.stream()
            .limit(1)
            .flatMap(far -> far.addresses().stream().map(InterfaceAddress::address))
            .filter(address -> sourceOf(sender, address).isPresent())
            .toList();
    for (IpAddress address : addresses.isEmpty() ? List.of(FAR_END) : addresses) {
      add(
          sender,
          new FlowTarget(address, ends, RuleEnds.exits(prefixes, policy)),
          Optional.of(policy));
    }
    return true;
  }

  private static Optional<IpAddress> sourceOf(Host sender, IpAddress destination) {
    return SimulatedHost.address(sender, destination instanceof Ip6Address ? 6 : 4);
  }

  private void add(Host sender, FlowTarget target, Optional<Policy> policy) {
    IpAddress source = sourceOf(sender, target.address()).orElse(SOURCE_4);
    add(
        new ExpectedFlow(
            sender.name(),
            target.name(),
            Optional.of(sender),
            sender.port().node(),
            sender.vrf(),
            source,
            target,
            policy));
  }

  private void addFromNode(Rule rule, FlowTarget target) {
    String node = rule.policy.headend();
    IpAddress source = rule.match.prefix().isIp6() ? SOURCE_6 : SOURCE_4;
    add(
        new ExpectedFlow(
            node,
            target.name(),
            Optional.empty(),
            node,
            rule.match.vrf(),
            source,
            target,
            Optional.of(rule.policy)));
  }

  private void add(ExpectedFlow flow) {
    if (flows.size() == MAX_FLOWS) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "the network has more than %,d flows, which is the limit; verify a copy of the file"
                  + " that keeps one host for each node and VRF",
              MAX_FLOWS));
    }
    flows.add(flow);
  }
}
