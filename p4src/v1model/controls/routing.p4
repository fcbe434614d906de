// Routes the packet as it will leave, and sorts out what turns out to be for this node.

#ifndef SEGUE_ROUTING_P4
#define SEGUE_ROUTING_P4

#include "../../shared/tables/routes.p4"
#include "../checks.p4"

control Routing(in headers_t hdr, inout metadata_t meta) {
    apply {
        // A tunnel is routed globally, but `meta.vrf` stays that of the packet inside it.
        if (hdr.pushed.ipv6.isValid()) {
            meta.destination = hdr.pushed.ipv6.destination;
        } else {
            meta.route_vrf = meta.vrf;
            meta.destination = hdr.ipv6.destination;
        }
        // A segment is a destination like any other, and a default route must not carry these.
        if (meta.readdressed == 1 && meta.kind == PROTOCOL_IPV6
                && UNROUTABLE_IPV6(meta.destination)) {
            meta.drop = DropReason.BAD_ADDRESS;
            meta.next = Stage.DONE;
            return;
        }
        RouteTables.apply(hdr, meta);

        // Recirculating would not help: IPv4 is for this node, and IPv6 has missed `my_sid`.
        if (meta.next == Stage.RECIRCULATE && meta.readdressed == 0) {
            meta.next = Stage.DONE;
            if (meta.kind != PROTOCOL_IPV4) {
                meta.drop = DropReason.NO_ROUTE;
            } else if (hdr.ipv4.destination[31:24] == IPV4_LOOPBACK) {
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
