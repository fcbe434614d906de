// Parses as far as an SRv6 endpoint needs, and rejects nothing: a transit node must forward what it
// cannot read. Whatever stops the walk is noted in `meta.chain`, for an endpoint to act on.
//
// `chain.end` moves past a header before the header is read. So a chain is cut short exactly when
// `chain.end` exceeds the packet's length, whether or not padding follows the packet.

#ifndef SEGUE_PARSER_P4
#define SEGUE_PARSER_P4

#include "packet.p4"

#define TOO_LONG (MAX_EXTENSION_LENGTH + 1) .. 255
// The two high bits of an option's type, which lies where an SRH has its routing type.
#define OPTION_SKIP 0x00 &&& 0xc0
#define OPTION_DISCARD 0x40 &&& 0xc0

// The first 8 bytes of an extension header, read as if it were an SRH.
struct peek_t {
    bit<8> next_header;
    bit<8> length;
    bit<8> routing_type;
    bit<8> segments_left;
    bit<8> last_entry;
    bit<24> rest;
}

parser SegueParser(packet_in packet, out headers_t hdr, inout metadata_t meta,
                   inout standard_metadata_t standard) {
    // The extension header at `start_of`.
    peek_t peek;
    bit<16> start_of = 0;
    bit<8> carried = 0;
    bit<8> remaining = 0;

    state start {
        transition select(standard.ingress_port, meta.has_packet_out) {
            (CPU_PORT, _): packet_out_header;
            (_, 1): packet_out_header;
            default: ethernet;
        }
    }

    state packet_out_header {
        meta.has_packet_out = 1;
        packet.extract(hdr.packet_out);
        transition ethernet;
    }

    state ethernet {
        packet.extract(hdr.ethernet);
        meta.ether_type = hdr.ethernet.ether_type;
        transition select(hdr.ethernet.ether_type) {
            ETHERTYPE_IPV6: ipv6;
            ETHERTYPE_VLAN: vlan;
            default: network;
        }
    }

    state vlan {
        packet.extract(hdr.vlan);
        meta.ether_type = hdr.vlan.ether_type;
        transition network;
    }

    state network {
        transition select(meta.ether_type) {
            ETHERTYPE_IPV6: ipv6;
            ETHERTYPE_IPV4: ipv4;
            ETHERTYPE_MPLS: mpls;
            ETHERTYPE_LINK_PROBE: link_probe;
            default: accept;
        }
    }

    state link_probe {
        packet.extract(hdr.link_probe);
        transition accept;
    }

    state mpls {
        packet.extract(hdr.mpls);
        meta.chain.end = 4;
        transition select(hdr.mpls.bottom) {
            0: next_mpls;
            default: under_labels;
        }
    }

    state next_mpls {
        packet.extract(hdr.next_mpls);
        transition accept;
    }

    state under_labels {
        transition select(packet.lookahead<bit<4>>()) {
            4: ipv4_under_labels;
            6: ipv6_under_labels;
            default: accept;
        }
    }

    state ipv4_under_labels {
        meta.chain.upper = PROTOCOL_IPV4;
        transition ipv4;
    }

    state ipv6_under_labels {
        meta.chain.upper = PROTOCOL_IPV6;
        transition inner_ipv6;
    }

    state ipv6 {
        packet.extract(hdr.ipv6);
        meta.chain.upper = hdr.ipv6.next_header;
        meta.chain.end = 40;
        transition select(hdr.ipv6.next_header) {
            PROTOCOL_HOP_BY_HOP: peek_before;
            PROTOCOL_ROUTING: peek_before;
            PROTOCOL_DESTINATION_OPTIONS: peek_before;
            default: payload;
        }
    }

    // Only a Destination Options header's first option is read. Its two high bits say what a node
    // that does not know it must do (RFC 8200, 4.2), and Segue knows none but those it may skip.
    state peek_before {
        start_of = meta.chain.end;
        meta.chain.end = start_of + 8;
        peek = packet.lookahead<peek_t>();
        meta.chain.end = meta.chain.end + ((bit<16>) peek.length << 3);
        transition select(meta.chain.upper, peek.routing_type, peek.segments_left,
                          peek.next_header) {
            (PROTOCOL_ROUTING, ROUTING_TYPE_SRH, 0, PROTOCOL_ROUTING): check_spent_srh;
            (PROTOCOL_ROUTING, ROUTING_TYPE_SRH, _, _): check_srh;
            (PROTOCOL_ROUTING, _, 0, _): check_before;
            (PROTOCOL_ROUTING, _, _, _): other_routing_type;
            (PROTOCOL_HOP_BY_HOP, _, _, _): check_before;
            (_, OPTION_SKIP, _, _): check_before;
            (_, OPTION_DISCARD, _, _): discard_option;
            default: unknown_option;
        }
    }

    state check_before {
        transition select(peek.length, carried) {
            (TOO_LONG, _): header_too_big;
            (_, MAX_HEADERS_BEFORE): too_many_headers;
            default: carry_before;
        }
    }

    state carry_before {
        packet.extract(hdr.before.next, (bit<32>) peek.length << 6);
        carried = carried + 1;
        meta.chain.upper = peek.next_header;
        transition select(peek.next_header) {
            PROTOCOL_ROUTING: peek_before;
            PROTOCOL_DESTINATION_OPTIONS: peek_before;
            default: payload;
        }
    }

    state check_spent_srh {
        transition select(peek.length) {
            TOO_LONG: header_too_big;
            default: spent_srh;
        }
    }

    state spent_srh {
        packet.extract(hdr.spent_srh, (bit<32>) peek.length << 6);
        start_of = meta.chain.end;
        meta.chain.end = start_of + 8;
        peek = packet.lookahead<peek_t>();
        meta.chain.end = meta.chain.end + ((bit<16>) peek.length << 3);
        carried = 0;
        transition select(peek.routing_type) {
            ROUTING_TYPE_SRH: check_srh;
            default: classify_after;
        }
    }

    // RFC 8754, 4.3.1.1. An SRH with no segment left is not validated, so a bad one is carried.
    state check_srh {
        meta.chain.srh_offset = start_of;
        meta.chain.segments_left = peek.segments_left;
        carried = 0;
        bit<16> entries = (bit<16>) peek.last_entry + 1;
        bit<16> words = (bit<16>) peek.length;
        bool wrong = entries * 2 > words || (bit<16>) peek.segments_left > entries;
        bool too_big = entries > MAX_SEGMENTS || words > entries * 2 + (bit<16>) MAX_TLV_WORDS;
        transition select(wrong, too_big, peek.segments_left) {
            (false, false, _): srh;
            (_, _, 0): check_after;
            (true, _, _): bad_srh;
            default: header_too_big;
        }
    }

    state srh {
        packet.extract(hdr.srh);
        meta.chain.upper = hdr.srh.next_header;
        remaining = hdr.srh.last_entry + 1;
        transition segment;
    }

    state segment {
        packet.extract(hdr.segments.next);
        remaining = remaining - 1;
        transition select(remaining) {
            0: end_of_segments;
            default: segment;
        }
    }

    state end_of_segments {
        remaining = hdr.srh.length - ((hdr.srh.last_entry + 1) << 1);
        transition select(remaining) {
            0: next_after;
            default: tlv_word;
        }
    }

    state tlv_word {
        packet.extract(hdr.tlvs.next);
        meta.chain.tlvs = (meta.chain.tlvs << 64) | (bit<512>) hdr.tlvs.last.bytes;
        remaining = remaining - 1;
        carried = carried + 1;
        transition select(remaining, carried) {
            (0, _): end_of_tlvs;
            (_, CACHED_TLV_WORDS): long_tlvs;
            default: tlv_word;
        }
    }

    state long_tlvs {
        packet.extract(hdr.long_tlvs, (bit<32>) remaining << 6);
        transition end_of_tlvs;
    }

    state end_of_tlvs {
        carried = 0;
        transition next_after;
    }

    state next_after {
        transition select(meta.chain.upper) {
            PROTOCOL_ROUTING: peek_after;
            PROTOCOL_DESTINATION_OPTIONS: peek_after;
            default: payload;
        }
    }

    state peek_after {
        start_of = meta.chain.end;
        meta.chain.end = start_of + 8;
        peek = packet.lookahead<peek_t>();
        meta.chain.end = meta.chain.end + ((bit<16>) peek.length << 3);
        transition classify_after;
    }

    // What follows an SRH that still has segments left is for a later node to check.
    state classify_after {
        transition select(meta.chain.segments_left, meta.chain.upper, peek.routing_type,
                          peek.segments_left) {
            (1 .. 255, _, _, _): check_after;
            (_, PROTOCOL_ROUTING, _, 0): check_after;
            (_, PROTOCOL_ROUTING, ROUTING_TYPE_SRH, _): too_many_headers;
            (_, PROTOCOL_ROUTING, _, _): other_routing_type;
            (_, _, OPTION_SKIP, _): check_after;
            (_, _, OPTION_DISCARD, _): discard_option;
            default: unknown_option;
        }
    }

    state check_after {
        transition select(peek.length, carried) {
            (TOO_LONG, _): header_too_big;
            (_, MAX_HEADERS_AFTER): too_many_headers;
            default: carry_after;
        }
    }

    state carry_after {
        packet.extract(hdr.after.next, (bit<32>) peek.length << 6);
        carried = carried + 1;
        meta.chain.upper = peek.next_header;
        transition next_after;
    }

    state bad_srh {
        meta.chain.problem = DropReason.BAD_SRH;
        meta.chain.pointer = start_of + 3;
        transition accept;
    }

    state other_routing_type {
        meta.chain.problem = DropReason.ROUTING_TYPE;
        meta.chain.pointer = start_of + 2;
        transition accept;
    }

    state unknown_option {
        meta.chain.problem = DropReason.UNKNOWN_OPTION;
        meta.chain.pointer = start_of + 2;
        transition accept;
    }

    state discard_option {
        meta.chain.problem = DropReason.DISCARD_OPTION;
        transition accept;
    }

    state header_too_big {
        meta.chain.problem = DropReason.HEADER_TOO_BIG;
        meta.chain.pointer = start_of;
        transition accept;
    }

    state too_many_headers {
        meta.chain.problem = DropReason.TOO_MANY_HEADERS;
        meta.chain.pointer = start_of;
        transition accept;
    }

    state payload {
        transition select(meta.chain.upper) {
            PROTOCOL_IPV4: ipv4;
            PROTOCOL_IPV6: inner_ipv6;
            PROTOCOL_ETHERNET: inner_ethernet;
            PROTOCOL_UDP: udp;
            PROTOCOL_TCP: transport;
            PROTOCOL_ICMPV6: transport;
            default: accept;
        }
    }

    state inner_ethernet {
        packet.extract(hdr.inner_ethernet);
        transition accept;
    }

    state inner_ipv6 {
        packet.extract(hdr.inner_ipv6);
        transition select(hdr.inner_ipv6.next_header) {
            PROTOCOL_UDP: transport;
            PROTOCOL_TCP: transport;
            default: accept;
        }
    }

    state ipv4 {
        packet.extract(hdr.ipv4);
        transition select(hdr.ipv4.header_words) {
            0 .. 4: accept;
            default: ipv4_options;
        }
    }

    // Extracted even when empty, so that the checksum always has the same fields.
    state ipv4_options {
        packet.extract(hdr.ipv4_options, (bit<32>) (hdr.ipv4.header_words - 5) << 5);
        transition select(hdr.ipv4.more_fragments, hdr.ipv4.fragment_offset, hdr.ipv4.protocol) {
            (0, 0, PROTOCOL_UDP): transport;
            (0, 0, PROTOCOL_TCP): transport;
            default: accept;
        }
    }

    state transport {
        packet.extract(hdr.transport);
        transition accept;
    }

    state udp {
        packet.extract(hdr.transport);
        transition select(hdr.transport.destination_port) {
            UDP_PORT_SBFD: bfd;
            default: accept;
        }
    }

    state bfd {
        packet.extract(hdr.bfd);
        transition accept;
    }
}

control SegueDeparser(packet_out packet, in headers_t hdr) {
    apply {
        packet.emit(hdr);
    }
}

#endif
