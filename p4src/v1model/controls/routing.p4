// Longest-prefix routing. Routes point at a group, usually one for each destination node, so a failed
// link changes a few groups and no route.

#ifndef SEGUE_ROUTING_P4
#define SEGUE_ROUTING_P4

#include "../checks.p4"

control Routing(in headers_t hdr, inout metadata_t meta) {
    vrf_t table_vrf = 0;
    ipv6_address_t destination = 0;

    @name(".route_ipv4_counter") direct_counter(CounterType.packets) route_ipv4_counter;
    @name(".route_ipv6_counter") direct_counter(CounterType.packets) route_ipv6_counter;

    @name(".to_port")
    action to_port(port_t port) {
        meta.port = port;
        meta.next = Stage.SEND;
    }

    @name(".to_group")
    action to_group(group_t group) {
        meta.group = group;
        meta.next = Stage.GROUP;
    }

    // This node's locator, SIDs and addresses.
    @name(".to_self")
    action to_self() {
        meta.next = Stage.RECIRCULATE;
    }

    @name(".unreachable")
    action unreachable() {
        meta.drop = DropReason.NO_ROUTE;
        meta.next = Stage.DONE;
    }

    @name(".route_ipv4")
    table route_ipv4 {
        key = {
            meta.vrf: exact @name("vrf");
            hdr.ipv4.destination: lpm @name("destination") @format(IPV4_ADDRESS);
        }
        actions = { to_port; to_group; to_self; unreachable; }
        const default_action = unreachable;
        counters = route_ipv4_counter;
        size = ROUTE_TABLE_SIZE;
    }

    @name(".route_ipv6")
    table route_ipv6 {
        key = {
            table_vrf: exact @name("vrf");
            destination: lpm @name("destination") @format(IPV6_ADDRESS);
        }
        actions = { to_port; to_group; to_self; unreachable; }
        const default_action = unreachable;
        counters = route_ipv6_counter;
        size = ROUTE_TABLE_SIZE;
    }

    apply {
        if (meta.kind == PROTOCOL_IPV4) {
            route_ipv4.apply();
        } else {
            // A tunnel is routed globally, but `meta.vrf` stays that of the packet inside it.
            if (hdr.pushed.ipv6.isValid()) {
                destination = hdr.pushed.ipv6.destination;
            } else {
                table_vrf = meta.vrf;
                destination = hdr.ipv6.destination;
            }
            route_ipv6.apply();
        }

        // Another pass would find nothing new: IPv4 has arrived, and IPv6 has missed `my_sid`.
        if (meta.next == Stage.RECIRCULATE && meta.readdressed == 0) {
            meta.next = Stage.DONE;
            if (meta.kind != PROTOCOL_IPV4) {
                meta.drop = DropReason.NO_ROUTE;
            } else if (loopback_ipv4(hdr.ipv4.destination)) {
                // RFC 7881, 5.1: a probe that came under labels.
                meta.punt = PuntReason.SBFD_REQUEST;
                meta.address = meta.path_segment;
                meta.value = (bit<16>) meta.path_flags;
            } else {
                meta.punt = PuntReason.LOCAL;
            }
        }
    }
}

#endif
