// Keeps hosts outside the SR domain from using it (RFC 8754, 5.1). This runs beside the stages that
// follow admission, not before them: the verdict honours `meta.denied`, and so does the cache.

#ifndef SEGUE_DOMAIN_EDGE_P4
#define SEGUE_DOMAIN_EDGE_P4

#include "../../shared/tables/domain.p4"

control DomainEdge(in headers_t hdr, inout metadata_t meta) {
    action harmful() {
        meta.denied = 1;
    }

    @hidden
    table sent_to_node {
        key = {
            hdr.ipv6.next_header: ternary;
            hdr.transport.source_port: ternary;
            hdr.transport.destination_port: ternary;
        }
        actions = { harmful; NoAction; }
        const default_action = harmful;
        const entries = {
            (PROTOCOL_TCP, _, _): NoAction();
            (PROTOCOL_ICMPV6, ICMPV6_INFORMATIONAL, _): NoAction();
            (PROTOCOL_UDP, UDP_PORT_SBFD, _): harmful();
            (PROTOCOL_UDP, _, UDP_PORT_SBFD): harmful();
            (PROTOCOL_UDP, _, UDP_PORT_BFD_ECHO): harmful();
            (PROTOCOL_UDP, _, _): NoAction();
        }
    }

    apply {
        DomainTables.apply(hdr, meta);
        if (meta.to_node == 1) {
            sent_to_node.apply();
        }
    }
}

#endif
