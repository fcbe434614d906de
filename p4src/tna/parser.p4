// Parses a frame as far as an SRv6 endpoint needs. The chip cannot index a header stack, so the
// walk along the Segment List copies out the next segment and the current one as it passes them.

#ifndef SEGUE_PARSER_P4
#define SEGUE_PARSER_P4

// The states in which List[i] comes before the next segment, is the next segment, or is the current
// one. Each names its own header and P4 cannot repeat a state, so a macro does.
#define SEGMENT_STATES(i, i_plus_1, i_plus_2) \
    state before##i { \
        packet.extract(hdr.segment##i); \
        transition select(hdr.srh.last_entry, hdr.srh.segments_left) { \
            (i, _): after_srh; (_, i_plus_2): next##i_plus_1; default: before##i_plus_1; \
        } \
    } \
    state next##i { \
        meta.destination = packet.lookahead<ipv6_address_t>(); \
        packet.extract(hdr.segment##i); \
        transition select(hdr.srh.last_entry) { i: after_srh; default: current##i_plus_1; } \
    } \
    state current##i { \
        meta.current = packet.lookahead<ipv6_address_t>(); \
        packet.extract(hdr.segment##i); \
        transition select(hdr.srh.last_entry) { i: after_srh; default: after##i_plus_1; } \
    }

parser Frame(packet_in packet, inout headers_t hdr, inout metadata_t meta) {
    state start {
        packet.extract(hdr.ethernet);
        transition select(hdr.ethernet.ether_type) {
            ETHERTYPE_IPV6: ipv6;
            ETHERTYPE_IPV4: outer_ipv4;
            ETHERTYPE_VLAN: vlan;
            ETHERTYPE_LINK_PROBE: link_probe;
            default: accept;
        }
    }

    state vlan {
        packet.extract(hdr.vlan);
        meta.vlan = hdr.vlan.id;
        transition select(hdr.vlan.ether_type) {
            ETHERTYPE_IPV6: ipv6;
            ETHERTYPE_IPV4: outer_ipv4;
            default: accept;
        }
    }

    state link_probe {
        packet.extract(hdr.link_probe);
        transition accept;
    }

    state ipv6 {
        packet.extract(hdr.ipv6);
        transition select(hdr.ipv6.next_header) {
            PROTOCOL_ROUTING: routing;
            PROTOCOL_IPV4: inner_ipv4;
            PROTOCOL_IPV6: inner_ipv6;
            PROTOCOL_UDP: transport;
            PROTOCOL_TCP: transport;
            PROTOCOL_ICMPV6: transport;
            default: accept;
        }
    }

    state routing {
        transition select(packet.lookahead<srh_t>().routing_type) {
            ROUTING_TYPE_SRH: srh;
            default: accept;
        }
    }

    state srh {
        packet.extract(hdr.srh);
        transition select(hdr.srh.last_entry, hdr.srh.segments_left) {
            (0 .. MAX_SEGMENTS - 1, 0): current0;
            (0 .. MAX_SEGMENTS - 1, 1): next0;
            (0 .. MAX_SEGMENTS - 1, _): before0;
            default: accept;
        }
    }

    SEGMENT_STATES(0, 1, 2)
    SEGMENT_STATES(1, 2, 3)
    SEGMENT_STATES(2, 3, 4)
    SEGMENT_STATES(3, 4, 5)
    SEGMENT_STATES(4, 5, 6)

    state after1 {
        packet.extract(hdr.segment1);
        transition select(hdr.srh.last_entry) { 1: after_srh; default: after2; }
    }

    state after2 {
        packet.extract(hdr.segment2);
        transition select(hdr.srh.last_entry) { 2: after_srh; default: after3; }
    }

    state after3 {
        packet.extract(hdr.segment3);
        transition select(hdr.srh.last_entry) { 3: after_srh; default: after4; }
    }

    state after4 {
        packet.extract(hdr.segment4);
        transition select(hdr.srh.last_entry) { 4: after_srh; default: after5; }
    }

    state before5 {
        transition after5;
    }

    state next5 {
        meta.destination = packet.lookahead<ipv6_address_t>();
        transition after5;
    }

    state current5 {
        meta.current = packet.lookahead<ipv6_address_t>();
        transition after5;
    }

    state after5 {
        packet.extract(hdr.segment5);
        transition after_srh;
    }

    // TLVs would be taken for the payload here. `srh_shape` keeps any stage from trusting that.
    state after_srh {
        transition select(hdr.srh.next_header) {
            PROTOCOL_IPV4: inner_ipv4;
            PROTOCOL_IPV6: inner_ipv6;
            PROTOCOL_UDP: transport;
            PROTOCOL_ICMPV6: transport;
            default: accept;
        }
    }

    state inner_ipv6 {
        packet.extract(hdr.inner_ipv6);
        transition select(hdr.inner_ipv6.next_header) {
            PROTOCOL_UDP: transport;
            default: accept;
        }
    }

    state inner_ipv4 {
        packet.extract(hdr.ipv4);
        transition accept;
    }

    state outer_ipv4 {
        CheckedIpv4.apply(packet, hdr.ipv4, meta.bad_checksum);
        transition select(hdr.ipv4.header_words, hdr.ipv4.more_fragments, hdr.ipv4.fragment_offset,
                          hdr.ipv4.protocol) {
            (5, 0, 0, PROTOCOL_UDP): transport;
            (5, 0, 0, PROTOCOL_TCP): transport;
            default: accept;
        }
    }

    state transport {
        packet.extract(hdr.transport);
        transition accept;
    }
}

#endif
