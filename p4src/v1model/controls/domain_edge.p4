// Keeps hosts outside the SR domain from using it (RFC 8754, 5.1). They cannot send labels, address
// a SID or pose as a node, and to a node they can send only what has no hold over forwarding.

#ifndef SEGUE_DOMAIN_EDGE_P4
#define SEGUE_DOMAIN_EDGE_P4

#include "../checks.p4"

control DomainEdge(in headers_t hdr, inout metadata_t meta) {
    bit<1> to_node = 0;

    @name(".domain_destination_counter") direct_counter(CounterType.packets) destination_counter;
    @name(".domain_source_counter") direct_counter(CounterType.packets) source_counter;

    @name(".deny")
    action deny() {
        meta.drop = DropReason.DOMAIN_EDGE;
    }

    @name(".guard_node")
    action guard_node() {
        to_node = 1;
    }

    // For a host's subnet that lies inside a denied prefix.
    @name(".permit")
    action permit() {}

    @name(".domain_destination")
    table domain_destination {
        key = { hdr.ipv6.destination: lpm @name("destination") @format(IPV6_ADDRESS); }
        actions = { deny; guard_node; permit; }
        const default_action = permit;
        counters = destination_counter;
        size = DOMAIN_TABLE_SIZE;
    }

    @name(".domain_source")
    table domain_source {
        key = { hdr.ipv6.source: lpm @name("source") @format(IPV6_ADDRESS); }
        actions = { deny; permit; }
        const default_action = permit;
        counters = source_counter;
        size = DOMAIN_TABLE_SIZE;
    }

    apply {
        if (meta.kind == PROTOCOL_IPV6) {
            domain_destination.apply();
            domain_source.apply();
            if (to_node == 1) {
                bool plain = meta.chain.end == 40 && meta.length >= 48;
                bool harmless = meta.chain.upper == PROTOCOL_TCP
                    || (meta.chain.upper == PROTOCOL_ICMPV6
                        && !icmpv6_error(hdr.transport.source_port))
                    || (meta.chain.upper == PROTOCOL_UDP
                        && !bfd_ports(hdr.transport.source_port, hdr.transport.destination_port));
                if (!plain || !harmless) {
                    meta.drop = DropReason.DOMAIN_EDGE;
                }
            }
        } else if (meta.kind == PROTOCOL_MPLS || loopback_ipv4(hdr.ipv4.destination)) {
            meta.drop = DropReason.DOMAIN_EDGE;
        }
    }
}

#endif
