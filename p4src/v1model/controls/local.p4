// Upper-layer processing (RFC 8986, 4.1.1): sorts what ends at this node by who answers it, so that
// each kind has a punt budget of its own. A SID accepts ICMPv6 and UDP (RFC 9259) and no more.

#ifndef SEGUE_LOCAL_P4
#define SEGUE_LOCAL_P4

#include "../checks.p4"

control Local(in headers_t hdr, inout metadata_t meta) {
    apply {
        meta.next = Stage.DONE;
        bool is_gateway = meta.sid.behavior == Behavior.GATEWAY_ADDRESS;
        if (meta.chain.upper == PROTOCOL_UDP || meta.chain.upper == PROTOCOL_ICMPV6) {
            meta.punt = PuntReason.LOCAL;
            if (meta.chain.end + 8 > meta.length) {
                meta.punt = PuntReason.NONE;
                meta.drop = DropReason.MALFORMED;
            } else if (meta.chain.upper == PROTOCOL_ICMPV6) {
                if (NEIGHBOUR_DISCOVERY(hdr.transport)) {
                    meta.punt = PuntReason.NEIGHBOUR;
                } else if (!is_gateway
                        && hdr.transport.source_port[15:8] < ICMPV6_FIRST_INFORMATIONAL) {
                    meta.punt = PuntReason.TUNNEL_ERROR;
                }
            } else if (!is_gateway) {
                if (hdr.transport.destination_port == UDP_PORT_SBFD) {
                    meta.punt = PuntReason.NONE;
                    meta.next = Stage.REFLECT;
                } else if (BFD_PORTS(hdr.transport)) {
                    meta.punt = PuntReason.BFD;
                }
            }
        } else if (meta.chain.upper == PROTOCOL_FRAGMENT) {
            meta.drop = DropReason.FRAGMENT;
        } else if (meta.chain.upper == PROTOCOL_NONE) {
            meta.drop = DropReason.NO_PAYLOAD;
        } else if (is_gateway || meta.sid.behavior == Behavior.NODE_ADDRESS) {
            meta.punt = PuntReason.LOCAL;
        } else {
            meta.drop = DropReason.UPPER_LAYER;
            meta.value = meta.chain.end;
        }
    }
}

#endif
