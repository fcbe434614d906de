// Keeps hosts outside the SR domain from using it (RFC 8754, 5.1). They cannot send labels, address
// a SID or use a node's source address. To a node they cannot send tunnels, BFD or ICMPv6 errors.

#ifndef SEGUE_DOMAIN_EDGE_P4
#define SEGUE_DOMAIN_EDGE_P4

#include "../../shared/tables/domain.p4"
#include "../checks.p4"

control DomainEdge(in headers_t hdr, inout metadata_t meta) {
    apply {
        if (meta.kind == PROTOCOL_IPV6) {
            DomainTables.apply(hdr, meta);
            if (meta.denied == 1) {
                meta.drop = DropReason.DOMAIN_EDGE;
            } else if (meta.to_node == 1) {
                bool plain = meta.chain.end == 40 && meta.length >= 48;
                bool harmless = meta.chain.upper == PROTOCOL_TCP
                    || (meta.chain.upper == PROTOCOL_ICMPV6
                        && hdr.transport.source_port[15:8] >= ICMPV6_FIRST_INFORMATIONAL)
                    || (meta.chain.upper == PROTOCOL_UDP && !BFD_PORTS(hdr.transport));
                if (!plain || !harmless) {
                    meta.drop = DropReason.DOMAIN_EDGE;
                }
            }
        } else if (meta.kind == PROTOCOL_MPLS || hdr.ipv4.destination[31:24] == IPV4_LOOPBACK) {
            meta.drop = DropReason.DOMAIN_EDGE;
        }
    }
}

#endif
