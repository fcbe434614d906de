// The address checks and the hop count that apply to every forwarded IP packet.

#ifndef SEGUE_HOP_P4
#define SEGUE_HOP_P4

#include "../checks.p4"

control CheckAddresses(in headers_t hdr, inout metadata_t meta) {
    apply {
        if (meta.kind == PROTOCOL_IPV6) {
            if (UNROUTABLE_IPV6(hdr.ipv6.source) || UNROUTABLE_IPV6(hdr.ipv6.destination)) {
                meta.drop = DropReason.BAD_ADDRESS;
            }
        } else if (meta.kind == PROTOCOL_IPV4
                && (UNROUTABLE_IPV4(hdr.ipv4.source) || hdr.ipv4.source[31:24] == IPV4_LOOPBACK
                    || UNROUTABLE_IPV4(hdr.ipv4.destination))) {
            meta.drop = DropReason.BAD_ADDRESS;
        }
    }
}

// Takes one off the hop limit or TTL, unless this node already has. Ends the pass if none is left.
control SpendHop(inout headers_t hdr, inout metadata_t meta) {
    apply {
        if (meta.hop_spent == 0) {
            meta.hop_spent = 1;
            if (meta.kind == PROTOCOL_IPV6 && hdr.ipv6.hop_limit > 1) {
                hdr.ipv6.hop_limit = hdr.ipv6.hop_limit - 1;
            } else if (meta.kind == PROTOCOL_IPV4 && hdr.ipv4.ttl > 1) {
                hdr.ipv4.ttl = hdr.ipv4.ttl - 1;
                meta.ipv4_changed = 1;
            } else if (meta.kind == PROTOCOL_IPV6 || meta.kind == PROTOCOL_IPV4) {
                meta.drop = DropReason.HOP_LIMIT;
                meta.next = Stage.DONE;
            }
        }
    }
}

#endif
