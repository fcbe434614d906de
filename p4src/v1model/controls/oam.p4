// Recognises OAM, which passes a proxy without entering its service or touching its cache.

#ifndef SEGUE_OAM_P4
#define SEGUE_OAM_P4

#include "../checks.p4"

// The bit of the O-flag (RFC 9259, 2.1). It also marks customers' packets for sampling, and those
// must be served, so it counts only on a ping or a traceroute.
const int O_FLAG = 5;

control Oam(in headers_t hdr, inout metadata_t meta) {
    apply {
        bit<16> room = meta.length - meta.chain.end;
        bit<8> protocol = meta.chain.upper;
        // Only a node can tunnel a probe of its own: the domain's edge drops a node's source.
        if (protocol == PROTOCOL_IPV6 && room >= 40 && hdr.inner_ipv6.source == hdr.ipv6.source) {
            protocol = hdr.inner_ipv6.next_header;
            room = room - 40;
        }
        if (HAS_OAM_TAG(hdr, meta)
                || (room >= 8 && protocol == PROTOCOL_ICMPV6
                    && hdr.srh.isValid() && hdr.srh.flags[O_FLAG:O_FLAG] == 1)
                || (room >= 8 && protocol == PROTOCOL_UDP && hdr.transport.isValid()
                    && (BFD_PORTS(hdr.transport)
                        || (hdr.srh.isValid() && hdr.srh.flags[O_FLAG:O_FLAG] == 1
                            && hdr.transport.destination_port >= FIRST_TRACEROUTE_PORT
                            && hdr.transport.destination_port <= LAST_TRACEROUTE_PORT)))) {
            meta.is_oam = 1;
        }
    }
}

#endif
