package dev.segue.mapping.model;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ListMultimap;
import dev.segue.packets.address.MacAddress;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Works out each port's peer from the links, hosts and services. */
final class Interfaces {
  private Interfaces() {}

  static ImmutableSortedMap<Port, Interface> of(
      Collection<Link> links,
      Collection<Host> hosts,
      Collection<Service> services,
      Map<Port, MacAddress> macs) {
    Function<Port, MacAddress> mac = port -> macs.getOrDefault(port, Macs.of(port));
    Map<Port, Interface> all = new HashMap<>();
    for (Link link : links) {
      for (Port end : List.of(link.a(), link.b())) {
        Port far = link.other(end);
        Peer peer = new Peer.OfLink(link, far);
        all.put(end, new Interface(end, mac.apply(end), mac.apply(far), link.mtu(), peer));
      }
    }
    for (Host host : hosts) {
      Port port = host.port();
      Peer peer = new Peer.OfHost(host);
      all.put(port, new Interface(port, mac.apply(port), host.mac(), host.mtu(), peer));
    }
    ListMultimap<Port, Attachment> attached = ArrayListMultimap.create();
    for (Service service : services) {
      for (Attachment attachment : service.attachments().toList()) {
        for (Port port : ImmutableSet.of(attachment.out(), attachment.in())) {
          attached.put(port, attachment);
        }
      }
    }
    for (Port port : attached.keySet()) {
      ImmutableList<Attachment> here = ImmutableList.copyOf(attached.get(port));
      int mtu = here.stream().mapToInt(Attachment::mtu).min().orElseThrow();
      Peer peer = new Peer.OfService(here);
      all.put(port, new Interface(port, mac.apply(port), here.get(0).mac(), mtu, peer));
    }
    return ImmutableSortedMap.copyOf(all);
  }
}
