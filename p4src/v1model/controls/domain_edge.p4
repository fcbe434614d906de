// Keeps hosts outside the SR domain from using it (RFC 8754, 5.1). They cannot send labels, address
// a SID or pose as a node, and to a node they can send only what has no hold over forwarding.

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
                    || (meta.chain.upper == PROTOCOL_ICMPV6 && !ICMPV6_ERROR(hdr.transport))
                    || (meta.chain.upper == PROTOCOL_UDP && !BFD_PORTS(hdr.transport));
                if (!plain || !harmless) {
                    meta.drop = DropReason.DOMAIN_EDGE;
                }
            }
        } else if (meta.kind == PROTOCOL_MPLS || LOOPBACK_IPV4(hdr.ipv4.destination)) {
            meta.drop = DropReason.DOMAIN_EDGE;
        }
    }
}

#endif
